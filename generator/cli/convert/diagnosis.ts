import { DfdlError } from "../../../runtime-min/core/errors.js";
import { NOTHING, type MaybePosition } from "../../../runtime-min/core/maybe.js";
import type { RunOptions } from "../../../runtime-min/core/options.js";
import {
  endStarving,
  forgetProgress,
  isWorthRetrying,
} from "../../../runtime-min/core/progress.js";
import { Feed } from "../../../runtime-min/cursors/feed.js";
import { describeData, markHint, parseError } from "../../../runtime-min/core/report.js";
import type { CursorParser } from "../../../runtime-min/cursors/resumable.js";
import { startParse } from "../../../runtime-min/core/run-parser.js";
import type { ParseState } from "../../../runtime-min/core/parse-state.js";
import { chunkBytes } from "../files.js";
import type { DataWindow } from "../data-window.js";

/*
 * The error that `parse` gives for a document, found in flat memory. A cursor's own may differ: it
 * forgets the failures inside a record once that is delivered, although one may be the cause, and
 * it says less of the data, since what follows may not have arrived.
 */

/** A cursor has kept within these already, and they are measured by the bytes at hand. */
const budgets = ["maxFailuresPerByte", "maxRereads", "maxLayerRatio", "maxEmptyOccurrences"];

/** The resumable parser alone, which counts failures from the start of the document. */
class Run {
  readonly state: ParseState;
  readonly feed: Feed;
  readonly end: MaybePosition;
  readonly #data: DataWindow;
  #pushedBytes = 0;
  #position = 0;

  constructor(parser: CursorParser, data: DataWindow, options: RunOptions, stopAtFailure = 0) {
    const state = (this.state = startParse(parser, new Uint8Array(0), options));
    this.feed = new Feed(state, false);
    this.#data = data;
    state.stopAtFailure = stopAtFailure;
    try {
      this.end = this.#parse(parser);
    } catch (thrown) {
      if (thrown instanceof Error && !(thrown instanceof RangeError)) throw thrown;
      this.end = state.failWith(0, state.failedAt, thrown);
    }
    while (this.end >= 0 && !this.isLeftOver && !state.ended) this.#extend();
  }

  get isLeftOver(): boolean {
    return this.end + 7 < this.state.available;
  }

  #parse(parser: CursorParser): MaybePosition {
    const { state } = this;
    const document = parser.open().resume(state, 0);
    state.record = undefined;
    for (let step = document.next(); ;) {
      if (step.done) return step.value;
      if (step.value === undefined) this.#extend();
      else if (typeof step.value === "function") this.#moveOn();
      step = document.next(typeof step.value === "function" ? this.#position : 1);
    }
  }

  #extend(): void {
    const { state, feed } = this;
    do {
      const start = this.#pushedBytes;
      if (start < this.#data.length)
        feed.push(this.#data.subarray(start, start + chunkBytes).slice());
      if ((this.#pushedBytes += chunkBytes) >= this.#data.length) feed.close();
      for (let had = NOTHING; state.available > had && !state.ended; feed.extend(this.#position))
        had = state.available;
    } while (!isWorthRetrying(state));
    endStarving(state);
  }

  /** Drops the bytes before a boundary, once the parser cannot go back into the header. */
  #moveOn(): void {
    const { state, feed } = this;
    feed.pinned = true;
    this.#position = state.record === undefined ? state.recordEnd : feed.release(state.recordEnd);
    const shift = state.recordEnd - this.#position;
    state.furthestPosition = Math.max(state.furthestPosition - shift, NOTHING);
    if (state.progress) forgetProgress(state.progress);
    state.notes = undefined;
  }
}

/** Adds what the error could not say of the data. */
function completed(error: DfdlError, data: DataWindow): DfdlError {
  const { kind, byteOffset = 0, bitOffset = 0, expected = "" } = error;
  const hint = kind === "parse" ? markHint(data.subarray(0, 3)) : "";
  const rest = data.subarray(byteOffset, byteOffset + 16);
  const found = describeData(rest, bitOffset, (data.length - byteOffset) * 8);
  let reason = error.reason.replace(hint, "");
  if (error.found?.startsWith("data starting") && reason.endsWith(error.found)) {
    reason = reason.slice(0, -error.found.length) + found;
  } else if (reason.endsWith(`expected ${expected}`) && !expected.endsWith("} to hold")) {
    reason += `, found ${found}`;
  }
  // Data that is only left over is not blamed on a mark.
  if (error.schemaLine !== undefined) reason += hint;
  return new DfdlError(kind, reason, { ...error, bitPosition: byteOffset * 8 + bitOffset });
}

/** Undefined if the document has no error. */
export function diagnose(
  parser: CursorParser,
  data: DataWindow,
  given: RunOptions,
): DfdlError | undefined {
  const lifted = Object.fromEntries(budgets.map((name) => [name, Infinity]));
  const options = { ...given, limits: { ...given.limits, ...lifted } };
  const first = new Run(parser, data, options);
  if (first.end >= 0 && !first.isLeftOver) return undefined;
  const place = { bitPosition: first.feed.droppedBits, isOpenEnded: true };
  const error = parseError(first.state, first.end, place, (stopAtFailure) => {
    const again = new Run(parser, data, options, stopAtFailure);
    place.bitPosition = again.feed.droppedBits;
    return again.state;
  });
  return completed(error, data);
}
