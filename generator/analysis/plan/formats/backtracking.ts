import type { Term } from "../../../terms/term.js";
import { anywhereWithin } from "../../../terms/traits.js";

/** Whether a term has just one way to be read, so that nothing in it is tried and given up. */
function isCertain(term: Term): boolean {
  if (term.framing.initiator || term.framing.terminator) return false;
  switch (term.kind) {
    case "sequence":
      return !term.separator && !term.unordered && !term.layer;
    case "choice":
      return term.dispatch !== undefined;
    case "element": {
      const { occurs, nillable, nullIfBad, defaultValue } = term;
      const isCounted = ["once", "fixed", "expression"].includes(occurs.kind);
      return isCounted && !nillable && !nullIfBad && defaultValue === undefined;
    }
  }
}

const canBacktrack = anywhereWithin((term) => !isCertain(term));

/** How a parser keeps its failures. See core/run-parser.ts in the runtime. */
export type Manner = "straightThrough" | "backtracking";

export function mannerOf(root: Term): Manner {
  return canBacktrack(root) ? "backtracking" : "straightThrough";
}
