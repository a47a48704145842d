import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { CursorParser, Resumable } from "../cursors/resumable.js";

/*
 * A converter is a cursor whose plain parser writes each record straight to an output. The first
 * record, and one that the resumable parser reads, come as reused objects instead.
 */

export interface DirectOutput {
  /**
   * Takes back all that was written since the last record was accepted, and clears `isWritten`.
   * False if the next record must come as an object.
   */
  restart(): boolean;
  /** Whether the record that the cursor has just found is in the output. */
  isWritten: boolean;
}

/** Makes the parser that writes to an output. */
export type DirectParser<Output extends DirectOutput> = (output: Output) => CursorParser;

/** Runs a resumable parser in the place of a plain one. */
export function parseAtOnce(state: ParseState, parser: Resumable): MaybePosition {
  const step = parser.next();
  if (step.done) return step.value;
  state.starved = true;
  return NOTHING;
}

/** Notes that the plain parser has written a message, if it got to `end`. */
export function written(output: DirectOutput, end: MaybePosition): MaybePosition {
  output.isWritten = end >= 0;
  return end;
}

/** Notes that a message comes from the resumable parser after all. */
export function unwritten(output: DirectOutput, parser: Resumable): Resumable {
  output.restart();
  return parser;
}
