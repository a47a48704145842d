import type { DfdlError } from "../errors.js";
import { NOTHING, type MaybePosition } from "../maybe.js";
import { finished, RecordCursor, type Waiting } from "./record-cursor.js";
import { parseError } from "./report.js";
import type { RecordStep, Resumable } from "./resumable.js";
import { useSource, type ParseState, type Source } from "./state.js";

/** Stands in `state.record` while the resumable parser has found no occurrence. */
const noRecord = {};

/** What the state must be put back to, for parsing to go on from the last boundary. */
type Boundary = Pick<ParseState, "variables" | "leastSignificantBitFirst">;

/** A cursor whose records are the occurrences of one element in a single document. */
export class OccurrenceCursor extends RecordCursor {
  #document: Resumable | undefined;
  #step: RecordStep | undefined;
  #boundary: Boundary | undefined;
  /** The data as it was when the parser reached the records. */
  #header: (Source & Pick<ParseState, "available" | "ended">) | undefined;

  /** The plain parser read the last record, and so left what follows as it found it. */
  #isInStride = false;
  #box = NOTHING;
  #source = this.state.source;
  #origin = 0;

  protected attempt(): MaybePosition {
    const { state, position } = this;
    const step = this.#step;
    if (step === undefined) return NOTHING;
    const { variables, leastSignificantBitFirst, emptyOccurrences } = state;
    if (!this.#isInStride) this.#startStride();
    else if (state.failures + state.rereadBytes + state.layerBytes > 0 || state.reachedEnd) {
      this.forgetFailures();
    }
    state.failedAt = position;
    const end = step(position);
    if (end >= 0) {
      state.emptyOccurrences = 0;
      return end;
    }
    state.variables = variables;
    state.leastSignificantBitFirst = leastSignificantBitFirst;
    state.emptyOccurrences = emptyOccurrences;
    return this.#breakStride();
  }

  #startStride(): void {
    this.#isInStride = true;
    ({ box: this.#box, source: this.#source, origin: this.#origin } = this.state);
    this.forgetFailures();
  }

  #breakStride(): MaybePosition {
    const { state } = this;
    this.#isInStride = false;
    state.origin = this.#origin;
    state.notes = undefined;
    state.confine(this.#box);
    if (state.source !== this.#source) useSource(state, this.#source);
    return NOTHING;
  }

  protected *search(): Waiting<number> {
    const { state } = this;
    const end = yield* this.retry();
    if (end >= 0) return end;
    for (;;) {
      const outcome = yield* this.#resume();
      if (typeof outcome === "number") yield* this.#finish(outcome);
      else if (state.record === noRecord) this.#stayAtBoundary();
      else {
        this.#step = outcome;
        return state.recordEnd;
      }
    }
  }

  protected record(): unknown {
    return this.state.record;
  }

  protected validate(record: unknown): readonly DfdlError[] {
    return this.parser.recordValidator?.record(record, this.count) ?? [];
  }

  *#resume(): Waiting<RecordStep | MaybePosition> {
    const { state, feed } = this;
    // Until the first record, the parser may still go back into the header.
    if (this.count > 0) {
      this.position = feed.release(this.position);
      this.forgetFailures();
    }
    const { variables, leastSignificantBitFirst } = state;
    this.#boundary = { variables, leastSignificantBitFirst };
    this.#step = undefined;
    state.record = noRecord;
    const outcome = yield* this.drive(
      (this.#document ??= this.reader.resume(state, 0)),
      this.position,
    );
    // What it read may include a header, whose spans point into the buffer.
    feed.pinned = true;
    return outcome;
  }

  #stayAtBoundary(): void {
    const { available, ended, recordEnd } = this.state;
    this.#header ??= { ...this.feed.source, available, ended };
    this.position = recordEnd;
  }

  /** Returns only after it has passed over a bad record. */
  *#finish(end: MaybePosition): Waiting<void> {
    const { state } = this;
    const slackInBits = state.options.lengthInBits === undefined ? 7 : 0;
    while (end >= 0 && end + slackInBits >= state.available) {
      if (state.ended) {
        this.position = end;
        const validator = state.options.validate ? this.parser.recordValidator : undefined;
        this.reportInvalid(validator?.envelope(this.document, this.count) ?? []);
        yield* finished();
      }
      yield* this.more();
    }
    const place = this.place();
    const mayGoOn = this.passesOverBadRecords && state.seekRecord !== undefined;
    // A bad record ends the array, and then the trailer fails too, but earlier in the data.
    const blamesRecord =
      mayGoOn && end < 0 && !state.aborted && state.furthestPosition > state.failedAt;
    const error = blamesRecord
      ? parseError(this.#replay(state.furthestFailure), end, place, () => state)
      : parseError(state, end, place, (failure) => this.#replay(failure));
    if (!mayGoOn) throw error;
    this.#returnToBoundary();
    yield* this.passOver(error, this.position);
    state.seekRecord!(this.count);
    state.unresolved = 0;
  }

  /** Starts the document anew, with nothing left of the run that failed. */
  #restart(source: Source): Resumable {
    const { state } = this;
    this.forgetFailures();
    useSource(state, source);
    state.confine(NOTHING);
    state.variables = state.initialVariables;
    state.origin = state.unresolved = state.emptyOccurrences = 0;
    state.leastSignificantBitFirst = false;
    return (this.#document = this.reader.resume(state, 0));
  }

  /** A generator cannot go back, but a new one can read the header again and skip the records. */
  #returnToBoundary(): void {
    const { state, feed } = this;
    const { available, ended, origin, notes } = state;
    const header = this.#header!;
    const hasMoved = feed.droppedBits > 0;
    const current = { ...feed.source };
    if (hasMoved) {
      const { bytes, view, buffer, byteOffset } = header;
      Object.assign(feed.source, { bytes, view, buffer, byteOffset });
      state.available = header.available;
      state.ended = header.ended;
    }
    this.#restart(feed.source).next();
    if (hasMoved) {
      useSource(state, Object.assign(feed.source, current));
      state.limit = state.available = available;
      state.ended = ended;
      state.origin = origin;
    }
    if (this.count > 0) state.notes = notes;
    Object.assign(state, this.#boundary);
  }

  /** Parses again up to a failure. Where that cannot be, the last failure must do. */
  #replay(stopAtFailure: number): ParseState {
    const { state, count } = this;
    if (count > 0 && !state.seekRecord) return state;
    let document;
    if (count === 0) document = this.#restart(this.feed.source);
    else {
      this.#returnToBoundary();
      state.seekRecord!(count);
      state.unresolved = 0;
      this.forgetFailures();
      document = this.#document!;
    }
    state.stopAtFailure = stopAtFailure;
    let step = document.next(this.position);
    while (typeof step.value === "function") step = document.next(state.recordEnd);
    state.stopAtFailure = 0;
    return state;
  }
}
