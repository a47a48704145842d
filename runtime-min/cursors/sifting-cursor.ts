import type { DfdlError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { endsJob, endWithinData } from "./bad-records.js";
import { OccurrenceCursor } from "./occurrence-cursor.js";
import type { Waiting } from "./record-cursor.js";
import { errorInside, GOES_ON, IS_IN_CHOICE, judgeStop, surplusError } from "./recovery.js";
import { FITS, rehearse, UNREAD } from "./rehearsal.js";
import type { ArrayStop, BlocksStop, RecordStep } from "./resumable.js";
import { restoreSnapshot, snapshotOf, type Snapshot } from "./snapshot.js";

/** A cursor over the occurrences in one document that hands the bad ones to `onBadRecord`. */
export class SiftingCursor extends OccurrenceCursor {
  /** The state before the record at hand. */
  #boundary: Snapshot | undefined;
  #hasPassedOver = false;
  /** Whether the first record was let fail, for the sake of another branch of a choice. */
  #firstRecord: "untried" | "spared" | "bad" = "untried";

  override reset(bytes: Uint8Array): void {
    super.reset(bytes);
    this.#hasPassedOver = false;
    this.#firstRecord = "untried";
  }

  protected override *parseOn(): Waiting<RecordStep | MaybePosition | undefined> {
    this.#boundary = snapshotOf(this.state);
    let outcome = yield* this.proceed(this.position);
    while (typeof outcome === "object") {
      const recovery =
        outcome.reason === "blocks" ? this.#recoverBlock(outcome) : this.#recover(outcome);
      if (yield* recovery) return undefined;
      outcome = yield* this.proceed(NOTHING);
    }
    return outcome;
  }

  /** If no other branch has fitted, the document is parsed again with its first record as bad. */
  protected override failAt(end: MaybePosition): void {
    if (this.count > 0 || this.#firstRecord !== "spared") return super.failAt(end);
    this.#firstRecord = "bad";
    this.restart(this.feed.source);
  }

  /** A second run would not pass over the same records, so its failures would be other ones. */
  protected override replay(stopAtFailure: number): ParseState {
    return this.#hasPassedOver ? this.state : super.replay(stopAtFailure);
  }

  /** Passes over the record at which the array stopped, unless the parser can go on without. */
  *#recover(stop: ArrayStop): Waiting<boolean> {
    const { state } = this;
    const [stopped, boundary] = [snapshotOf(state), this.#boundary!];
    if (endsJob(state, boundary.variables)) return false;
    restoreSnapshot(state, boundary);
    let verdict = yield* this.complete(judgeStop(state, this.position, stop, stopped.aborted));
    if (verdict === IS_IN_CHOICE && (this.count > 0 || this.#firstRecord !== "bad")) {
      this.#firstRecord = "spared";
      verdict = GOES_ON;
    }
    if (verdict === GOES_ON) {
      restoreSnapshot(state, stopped);
      return false;
    }
    const error = yield* this.#errorOfRecord(stop, stopped);
    restoreSnapshot(state, boundary);
    const start = this.position;
    const end = yield* this.endOfBadRecord(start, stop.findEnd);
    if (end < start || (end === start && !stop.mayBeEmpty)) throw error;
    stop.passOver();
    this.#commitTo(error, start, end, stopped);
    return true;
  }

  /** The failure that got furthest is the cause, and one that was suppressed must be replayed. */
  *#errorOfRecord(stop: ArrayStop, stopped: Snapshot): Waiting<DfdlError> {
    const { state } = this;
    const { failures } = this.#boundary!;
    const place = { ...this.place(), isOpenEnded: !stopped.reachedEnd };
    if (stopped.failures === failures) return surplusError(state, this.position, place);
    const { aborted, furthestFailure } = stopped;
    if (aborted || furthestFailure <= failures || furthestFailure === stopped.failures) {
      return errorInside(state, stopped, place, stop);
    }
    state.stopAtFailure = furthestFailure;
    const again = yield* this.proceed(this.position);
    state.stopAtFailure = 0;
    // A user's function that gives another result the second time leaves the parser astray.
    if (typeof again !== "object") throw errorInside(state, stopped, place, stop);
    return errorInside(state, snapshotOf(state), place, stop);
  }

  /** A block that fails before its first record is one bad record, if its end is known. */
  *#recoverBlock(stop: BlocksStop): Waiting<boolean> {
    const { state } = this;
    const { recordEnd: start, failures, failedAt, unresolved } = state;
    const [failure, place] = [snapshotOf(state), this.place()];
    const verdict = yield* this.complete(rehearse(state, stop.rest));
    const isSkippable = stop.findEnd !== undefined && unresolved === 0;
    if (verdict === FITS || (verdict !== UNREAD && !isSkippable)) return false;
    // Without `findEnd`, this is what the parser is about to discard.
    const end = yield* this.complete(rehearse(state, endWithinData(state, start, stop.findEnd)));
    if (end <= start) return false;
    const error =
      failures > 0 && failedAt >= start
        ? errorInside(state, failure, place, stop)
        : surplusError(state, start, place);
    this.#commitTo(error, start, end, failure);
    return stop.findEnd !== undefined;
  }

  /** Like a good record, a bad one cannot be taken back. */
  #commitTo(error: DfdlError, start: number, end: number, spent: Snapshot): void {
    this.state.unresolved = 0;
    this.state.emptyOccurrences = spent.emptyOccurrences;
    this.#hasPassedOver = true;
    this.passOver(error, start, end, spent);
  }
}
