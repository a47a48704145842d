import { DfdlError } from "./errors.js";
import type { MaybePosition } from "./maybe.js";
import type { Outcome, RunOptions } from "./options.js";
import { ParseState, StraightState } from "./parse-state.js";
import type { Processor } from "./processor.js";
import { errorOfFailure, furthestError, lastError, type Wording } from "./report.js";

/** How a parser keeps its failures, and finds the cause among them. */
interface Manner {
  readonly State: typeof ParseState;
  errorOf(state: ParseState, end: number, parser: Parser<unknown>, data: Uint8Array): DfdlError;
}

export interface Parser<Root> extends Processor {
  readonly manner: Manner;
  readonly wording: Wording;
  parse(state: ParseState, position: number, document: { root: Root }): MaybePosition;
}

export function startParse(
  processor: Processor,
  data: Uint8Array,
  options: RunOptions<object>,
): ParseState {
  return startIn(ParseState, processor, data, options);
}

function startIn(
  State: typeof ParseState,
  processor: Processor,
  data: Uint8Array,
  options: RunOptions<object>,
): ParseState {
  const state = new State(processor.sites, data, options);
  processor.startVariables(state, options.variables);
  return state;
}

const atStart = { bitPosition: 0 };

export const backtracking: Manner = {
  State: ParseState,
  errorOf: (state, end, parser, data) =>
    furthestError(state, end, atStart, parser.wording, (stopAtFailure) => {
      const again = startParse(parser, data, state.options as RunOptions<object>);
      again.stopAtFailure = stopAtFailure;
      parser.parse(again, 0, {} as { root: unknown });
      return again;
    }),
};

/** For a schema in which the first failure is the last. */
export const straightThrough: Manner = {
  State: StraightState,
  errorOf: (state, end, parser) => lastError(state, end, atStart, parser.wording),
};

/** For one in which a failure can only end an array that nothing follows. */
export const untilFailure: Manner = {
  State: StraightState,
  errorOf(state, end, parser, data) {
    if (end < 0 || state.depth === 0) return lastError(state, end, atStart, parser.wording);
    // A second run that may not end the array gives the whole path.
    const again = startIn(StraightState, parser, data, state.options as RunOptions<object>);
    again.aborted = true;
    parser.parse(again, 0, {} as { root: unknown });
    return errorOfFailure(again, atStart, true, parser.wording);
  },
};

export function runParser<Root>(
  parser: Parser<Root>,
  data: Uint8Array,
  options: RunOptions<object> = {},
): Outcome<{ readonly value: Root }> {
  const document = {} as { root: Root };
  let state, end;
  try {
    state = startIn(parser.manner.State, parser, data, options);
  } catch (error) {
    if (error instanceof DfdlError) return { ok: false, error };
    throw error;
  }
  try {
    end = parser.parse(state, 0, document);
  } catch (thrown) {
    end = state.failWith(0, state.failedAt, thrown);
  }
  // Without `lengthInBits`, the rest of a last byte that is partly used is padding.
  const slackInBits = options.lengthInBits === undefined ? 7 : 0;
  if (end < 0 || end + slackInBits < state.available) {
    return { ok: false, error: parser.manner.errorOf(state, end, parser, data) };
  }
  const value = document.root;
  const invalid = (options.validate && parser.validate?.(value as never)) || [];
  return {
    ok: true,
    value,
    validationErrors: state.notes?.errorsOf(state, atStart).concat(invalid) ?? invalid,
  };
}

/** The result of an outcome. If the caller asked for validation, an invalid one is thrown too. */
export function orThrow<Result>(outcome: Outcome<Result>, options?: RunOptions<object>): Result {
  if (outcome.ok === false) throw outcome.error;
  if (options?.validate && outcome.validationErrors[0]) throw outcome.validationErrors[0];
  return outcome;
}
