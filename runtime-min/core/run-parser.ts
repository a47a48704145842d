import { DfdlError } from "./errors.js";
import type { MaybePosition } from "./maybe.js";
import type { Outcome, RunOptions } from "./options.js";
import { ParseState } from "./parse-state.js";
import { startVariables, type Processor } from "./processor.js";
import { parseError, recoverableErrors } from "./report.js";

export interface Parser<Root> extends Processor {
  parse(state: ParseState, position: number, document: { root: Root }): MaybePosition;
}

export function startParse(
  processor: Processor,
  data: Uint8Array,
  options: RunOptions<object>,
): ParseState {
  const state = new ParseState(processor.sites, data, options);
  startVariables(processor, state, options.variables);
  return state;
}

export function runParser<Root>(
  parser: Parser<Root>,
  data: Uint8Array,
  options: RunOptions<object> = {},
): Outcome<{ readonly value: Root }> {
  const document = {} as { root: Root };
  let state, end;
  try {
    state = startParse(parser, data, options);
  } catch (error) {
    if (error instanceof DfdlError) return { ok: false, error };
    throw error;
  }
  try {
    end = parser.parse(state, 0, document);
  } catch (thrown) {
    end = state.failWith(0, state.failedAt, thrown);
  }
  const place = { bitPosition: 0 };
  // Without `lengthInBits`, the rest of a last byte that is partly used is padding.
  const slackInBits = options.lengthInBits === undefined ? 7 : 0;
  if (end < 0 || end + slackInBits < state.available) {
    const error = parseError(state, end, place, (stopAtFailure) => {
      const again = startParse(parser, data, options);
      again.stopAtFailure = stopAtFailure;
      parser.parse(again, 0, {} as { root: Root });
      return again;
    });
    return { ok: false, error };
  }
  const value = document.root;
  const invalid = (options.validate && parser.validate?.(value as never)) || [];
  return { ok: true, value, validationErrors: recoverableErrors(state, place).concat(invalid) };
}

/** The result of an outcome. If the caller asked for validation, an invalid one is thrown too. */
export function orThrow<Result>(outcome: Outcome<Result>, options?: RunOptions<object>): Result {
  if (outcome.ok === false) throw outcome.error;
  if (options?.validate && outcome.validationErrors[0]) throw outcome.validationErrors[0];
  return outcome;
}
