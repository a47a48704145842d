import { sharePerByte } from "../core/budgets.js";
import { isFault, type DfdlError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { useSource, type ParseState, type Source } from "../core/parse-state.js";
import { parseError } from "../core/report.js";
import { passesOverBadRecords } from "./bad-records.js";
import { GatheredRecords } from "./gathered-records.js";
import { finished, NO_MORE, RecordCursor, type Waiting } from "./record-cursor.js";
import { surplusError } from "./recovery.js";
import { endsInput, FITS, rehearse } from "./rehearsal.js";
import type { ArrayStop, BlockEnd, BlocksStop, RecordStep, Resumable } from "./resumable.js";

/** Stands in `state.record` while the resumable parser has found no occurrence. */
const noRecord = {};

/** A cursor whose records are the occurrences of one element in a single document. */
export class OccurrenceCursor extends RecordCursor {
  #document: Resumable | undefined;
  private step: RecordStep | undefined;
  /** What the state must be put back to, for parsing to go on from the last boundary. */
  #variables = this.state.variables;
  #leastSignificantBitFirst = false;
  /** The parser can no longer go back beyond that boundary. */
  #isSettled = false;
  /** The record at hand lacks its separator, so the parser is about to fail. */
  #doubt: DfdlError | undefined;
  /** A record that took no data earns the next one no new budget for its layers. */
  #spentLayerBytes = 0;
  /** The data as it was when the parser reached the records. */
  #header: (Source & Pick<ParseState, "available" | "ended">) | undefined;

  /** The plain parser read the last record, and so left what follows as it found it. */
  private isInStride = false;
  #box = NOTHING;
  #source = this.state.source;
  #origin = 0;

  private readonly gathered = new GatheredRecords(this.reader);

  override reset(bytes: Uint8Array): void {
    super.reset(bytes);
    const { state, parser } = this;
    this.#document = this.step = this.#doubt = this.#header = state.seekRecord = undefined;
    this.#isSettled = this.isInStride = false;
    this.#spentLayerBytes = 0;
    if (parser.keepsRecords) this.reader = parser.open();
    this.#rewind();
    this.gathered.start(state);
  }

  override skipTo(byteOffset: number, count: number): void {
    super.skipTo(byteOffset, count);
    this.isInStride = false;
  }

  protected attempt(): MaybePosition {
    const { state, position } = this;
    const step = this.step;
    if (step === undefined) return this.gathered.isInUse ? this.takeGathered() : NOTHING;
    const { variables, leastSignificantBitFirst, emptyOccurrences } = state;
    if (!this.isInStride) this.#startStride();
    else if (state.failures + state.rereadBytes + state.layerBytes > 0 || state.reachedEnd) {
      this.forgetFailures();
    }
    state.failedAt = position;
    let end = NOTHING;
    try {
      end = step(position);
    } catch (thrown) {
      // The resumable parser will meet it too, and knows the record's path.
      if (!isFault(thrown)) throw thrown;
    }
    if (end >= 0) {
      if (state.emptyOccurrences > 0) {
        const share = Math.ceil((end - position) / 8) * sharePerByte;
        state.emptyOccurrences = Math.max(state.emptyOccurrences - share, 0);
      }
      return end;
    }
    state.variables = variables;
    state.leastSignificantBitFirst = leastSignificantBitFirst;
    state.emptyOccurrences = emptyOccurrences;
    return this.#breakStride();
  }

  private takeGathered(): MaybePosition {
    const end = this.gathered.take(this.state);
    if (end >= 0) return end;
    if (this.gathered.isInUse) {
      this.position = this.gathered.end;
      return NO_MORE;
    }
    useSource(this.state, this.feed.source);
    this.#rewind();
    return NOTHING;
  }

  #startStride(): void {
    this.isInStride = true;
    ({ box: this.#box, source: this.#source, origin: this.#origin } = this.state);
    this.forgetFailures();
  }

  #breakStride(): MaybePosition {
    const { state } = this;
    this.isInStride = false;
    state.origin = this.#origin;
    state.notes = undefined;
    state.unresolved = 0;
    state.confine(this.#box);
    if (state.source !== this.#source) useSource(state, this.#source);
    return NOTHING;
  }

  protected *search(): Waiting<number> {
    const { state } = this;
    for (;;) {
      const outcome = yield* this.#resume();
      this.#isSettled = state.unresolved === 0;
      if (typeof outcome === "number") yield* this.#finish(outcome);
      else if (outcome === undefined) continue;
      else if (state.record === noRecord) this.#stayAtBoundary(outcome);
      else if (this.#doubt) yield* this.#failInDoubt();
      else {
        this.step = outcome;
        this.#spentLayerBytes = state.recordEnd === this.position ? state.layerBytes : 0;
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

  /** Parses on from a boundary. Undefined if that has only passed over a bad record. */
  *#resume(): Waiting<RecordStep | MaybePosition | undefined> {
    const { state, feed } = this;
    // Until the first record, the parser may still go back into the header.
    if (this.count > 0) {
      if (this.#isSettled) {
        // A note has a position, which is about to change.
        if (state.notes) this.reportInvalid([], this.count + 1);
        this.position = feed.release(this.position);
      }
      this.forgetFailures();
      state.layerBytes = this.#spentLayerBytes;
      this.#spentLayerBytes = 0;
    }
    state.record = noRecord;
    this.#variables = state.variables;
    this.#leastSignificantBitFirst = state.leastSignificantBitFirst;
    this.step = undefined;
    this.#document ??= this.reader.resume(state, 0);
    return yield* this.parseOn();
  }

  /** The parser asks where an array ends only if there is an `onBadRecord`. */
  protected parseOn(): Waiting<RecordStep | MaybePosition | undefined> {
    return this.proceed(this.position) as Waiting<RecordStep | MaybePosition>;
  }

  /** Resumes the parser, and settles its doubts about records that no separator follows. */
  protected *proceed(value: number): Waiting<RecordStep | ArrayStop | BlocksStop | MaybePosition> {
    const { state } = this;
    for (;;) {
      const outcome = yield* this.drive(this.#document!, value);
      // What it read may include a header, whose spans point into the buffer.
      this.feed.pinned = true;
      if (typeof outcome !== "object" || outcome.reason !== "unended") return outcome;
      const verdict = yield* this.complete(rehearse(state, outcome.rest));
      value = verdict !== FITS && passesOverBadRecords(state) ? NOTHING : 0;
      if (verdict === NOTHING && value === 0) {
        this.#doubt = surplusError(state, state.recordEnd, this.place());
      }
    }
  }

  /** Withholds the record, and lets the parser find the error that `parse` gives. */
  *#failInDoubt(): Waiting<never> {
    const outcome = yield* this.proceed(this.state.recordEnd);
    const isLeftOver = typeof outcome === "number" && !(yield* this.#endsAt(outcome));
    throw isLeftOver ? this.#errorAt(outcome) : this.#doubt;
  }

  #stayAtBoundary(pause: RecordStep | BlockEnd): void {
    const { available, ended, recordEnd } = this.state;
    this.#header ??= { ...this.feed.source, available, ended };
    this.position = recordEnd;
    if (this.count > 0 && this.state.furthestPosition > recordEnd) this.carryFailure();
    if (!("blocks" in pause) || this.count === 0 || !this.#isSettled) return;
    this.reportInvalid([], this.count + 1);
    this.onBlockEnd?.(pause);
  }

  *#endsAt(end: MaybePosition): Waiting<boolean> {
    return end >= 0 && (yield* this.complete(endsInput(this.state, end))) === FITS;
  }

  *#finish(end: MaybePosition): Waiting<void> {
    const { state } = this;
    if (!(yield* this.#endsAt(end))) return this.failAt(end);
    this.position = end;
    const validator = state.options.validate ? this.parser.recordValidator : undefined;
    this.reportInvalid(validator?.envelope(this.document, this.count) ?? []);
    yield* finished();
  }

  /** The document has failed, or has left data after `end`. If this returns, the search goes on. */
  protected failAt(end: MaybePosition): void {
    throw this.#errorAt(end);
  }

  #errorAt(end: MaybePosition): DfdlError {
    const place = this.place();
    return (
      this.hidden?.errorOf(this.position, end, place, this.#canReplay()) ??
      parseError(this.state, end, place, (failure) => this.replay(failure))
    );
  }

  #canReplay(): boolean {
    return this.count === 0 || this.state.seekRecord !== undefined;
  }

  /** Starts the document anew, with nothing left of the run that failed. */
  protected restart(source: Source): Resumable {
    useSource(this.state, source);
    this.#rewind();
    return (this.#document = this.reader.resume(this.state, 0));
  }

  #rewind(): void {
    const { state } = this;
    this.forgetFailures();
    state.confine(NOTHING);
    state.variables = state.initialVariables;
    state.notes = undefined;
    state.origin = state.unresolved = state.emptyOccurrences = 0;
    state.leastSignificantBitFirst = false;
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
    this.restart(feed.source).next();
    if (hasMoved) {
      useSource(state, Object.assign(feed.source, current));
      state.limit = state.available = available;
      state.ended = ended;
      state.origin = origin;
    }
    if (this.count > 0) state.notes = notes;
    state.variables = this.#variables;
    state.leastSignificantBitFirst = this.#leastSignificantBitFirst;
  }

  /** Parses again up to a failure. Where that cannot be, the last failure must do. */
  protected replay(stopAtFailure: number): ParseState {
    const { state, count } = this;
    if (!this.#canReplay()) return state;
    let document;
    if (count === 0) document = this.restart(this.feed.source);
    else {
      this.#returnToBoundary();
      state.seekRecord!(count);
      state.unresolved = 0;
      this.forgetFailures();
      document = this.#document!;
    }
    state.stopAtFailure = stopAtFailure;
    let step = document.next(this.position);
    while (!step.done && step.value !== undefined) {
      const { value } = step;
      const isStop = typeof value === "object" && value.reason !== "unended";
      step = document.next(isStop ? NOTHING : state.recordEnd);
    }
    state.stopAtFailure = 0;
    return state;
  }
}
