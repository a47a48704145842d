import { Fault } from "../core/errors.js";
import type { ParseState } from "../core/parse-state.js";

/**
 * Fails a choice whose last branch has just failed, and keeps a message that the branch gave. Schemas
 * often end a choice with a branch that only asserts, to say in their own words what is wrong.
 */
export function failAfterLastBranch(
  state: ParseState,
  site: number,
  position: number,
  expected: string,
): number {
  const { found } = state;
  if (!(found instanceof Fault)) return state.fail(site, position, expected);
  const message = `expected ${expected}; the last one failed: ${found.message}`;
  return state.fail(site, position, expected, new Fault(message));
}
