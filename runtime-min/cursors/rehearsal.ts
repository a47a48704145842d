import { isFault, SetupFault } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { expectsMore } from "../core/progress.js";
import type { Resumable } from "./resumable.js";
import { restoreSnapshot, snapshotOf } from "./snapshot.js";

/*
 * Where an array of records may end, a cursor must know whether what follows would parse. A
 * generator cannot go back, so the cursor rehearses that with a second one and undoes its effects.
 */

/** A rehearsal gives this if what follows parses, and NOTHING if it does not. */
export const FITS = 0;
/** It parses, but only by discarding data that is left in the enclosing length. */
export const UNREAD = -2;

/**
 * Runs a parser and leaves the state as it was. One that has started a further block has done
 * enough at the first boundary of a record that is beyond `state.recordEnd`.
 */
export function* rehearse(state: ParseState, parser: Resumable): Resumable {
  const before = snapshotOf(state);
  const { stopAtFailure } = state;
  state.aborted = false;
  // No failure has this number, and a parser that is to stop at one gives no warnings.
  state.stopAtFailure = Infinity;
  try {
    let step = parser.next();
    while (!step.done) {
      const { value } = step;
      if (value === undefined) step = parser.next(yield);
      else if (state.recordEnd > before.recordEnd) return FITS;
      else step = parser.next(typeof value === "function" ? state.recordEnd : NOTHING);
    }
    // The length of an element that is still open is not known to a rehearsal.
    return state.aborted && state.found instanceof SetupFault ? FITS : step.value;
  } catch (thrown) {
    if (isFault(thrown)) return NOTHING;
    throw thrown;
  } finally {
    restoreSnapshot(state, before);
    state.stopAtFailure = stopAtFailure;
  }
}

/** Whether no data is left in scope. Without `lengthInBits`, the rest of a last byte is padding. */
export function* endsInput(state: ParseState, position: number): Resumable {
  const slackInBits = state.box < 0 && state.options.lengthInBits === undefined ? 7 : 0;
  while (position + slackInBits >= state.limit && expectsMore(state)) yield;
  return position + slackInBits >= state.limit ? FITS : NOTHING;
}
