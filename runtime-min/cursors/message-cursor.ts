import { alignUp } from "../core/bits.js";
import type { Spent } from "../core/budgets.js";
import { DfdlError, isFault } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { useSource } from "../core/parse-state.js";
import { parseError } from "../core/report.js";
import { endsJob, passesOverBadRecords } from "./bad-records.js";
import { finished, RecordCursor, type Waiting } from "./record-cursor.js";

/** A cursor whose records are whole root elements. Each starts on a byte, unless they are packed. */
export class MessageCursor extends RecordCursor {
  /** What the parser last returned. */
  #end = NOTHING;
  /** The most bits that are skipped before a message. */
  readonly #maxGapBits = this.parser.packing ? 0 : 7;

  protected attempt(): MaybePosition {
    const { state } = this;
    const start = this.#prepare();
    if (start >= state.available) {
      state.touchEnd();
      return NOTHING;
    }
    let end;
    try {
      end = this.reader.parse!(state, start);
    } catch (thrown) {
      end = this.#failWith(thrown);
    }
    this.#end = end;
    return end <= start || state.starved ? NOTHING : end;
  }

  protected *search(): Waiting<number> {
    let end;
    do end = yield* this.#finishMessage();
    while (end < 0 && (end = this.attempt()) < 0);
    return end;
  }

  /** Returns NOTHING for a bad message that has been passed over. */
  *#finishMessage(): Waiting<MaybePosition> {
    const { state, feed } = this;
    this.#leaveFailure();
    const end = yield* this.retry();
    if (end >= 0) return end;
    if (state.starved) {
      this.position = feed.release(this.position);
      const parser = this.reader.resume(state, this.#prepare());
      try {
        this.#end = yield* this.complete(parser);
      } catch (thrown) {
        this.#end = this.#failWith(thrown);
      }
    }
    const start = this.#start();
    if (start >= state.available) {
      if (state.options.lengthInBits === undefined || this.position === state.available) {
        yield* finished();
      }
      throw parseError(state, this.position, this.place(), () => state);
    }
    if (this.#end > start) return this.#end;
    if (yield* this.#isPadding(start)) yield* finished();
    const isFinal = !passesOverBadRecords(state) || endsJob(state, state.initialVariables);
    const spent = { failures: state.failures, rereadBytes: state.rereadBytes };
    const error = this.#error(start);
    if (isFinal) throw error;
    yield* this.#passOver(error, spent);
    return NOTHING;
  }

  *#passOver(error: DfdlError, spent: Spent): Waiting<void> {
    const { state, reader } = this;
    this.#leaveFailure();
    this.position = this.feed.release(this.position);
    const start = this.#prepare();
    const end = yield* this.endOfBadRecord(start, reader.findEnd?.bind(reader, state));
    if (end <= start) throw error;
    this.passOver(error, start, end, spent);
  }

  /** For a fault that generated code does not catch on the spot. */
  #failWith(thrown: unknown): MaybePosition {
    if (!isFault(thrown)) throw thrown;
    this.state.aborted = true;
    return this.state.failWith(0, this.state.failedAt, thrown);
  }

  protected record(): unknown {
    return this.reader.document.root;
  }

  protected validate(record: unknown): readonly DfdlError[] {
    return this.parser.validate?.(record as never) ?? [];
  }

  #start(): number {
    return this.position + (-this.position & this.#maxGapBits);
  }

  /** Whether all that is left is zeros that fill the last byte. */
  *#isPadding(start: number): Waiting<boolean> {
    const { state } = this;
    const usedBits = start & 7;
    if (usedBits === 0 || state.options.lengthInBits !== undefined) return false;
    const end = alignUp(start, 8);
    while (!state.ended && state.available === end) yield* this.more();
    const byte = this.feed.source.bytes[end / 8 - 1]!;
    const isBackwards = this.parser.packing === "leastSignificantBitFirst";
    return (
      state.available === end && (isBackwards ? byte >> usedBits : (byte << usedBits) & 0xff) === 0
    );
  }

  /** Puts the state as a parse begins with it, and returns where the message starts. */
  #prepare(): number {
    const { state } = this;
    const start = this.#start();
    this.forgetFailures();
    state.origin = (start & 7) - start;
    state.variables = state.initialVariables;
    state.notes = undefined;
    state.unresolved = state.emptyOccurrences = 0;
    state.leastSignificantBitFirst =
      (start & 7) > 0 && this.parser.packing === "leastSignificantBitFirst";
    if (state.box >= 0) this.#leaveFailure();
    return start;
  }

  #leaveFailure(): void {
    this.state.confine(NOTHING);
    if (this.state.source !== this.feed.source) useSource(this.state, this.feed.source);
  }

  #error(start: number): DfdlError {
    const { state } = this;
    const place = this.place();
    if (this.#end === start && state.furthestPosition < start) {
      return new DfdlError("parse", "the message takes no data, so the rest can never be read", {
        path: `/${state.sites[0]![0]}`,
        bitPosition: place.bitPosition + start,
        record: place.record,
        leftOver: true,
      });
    }
    return parseError(state, this.#end, place, (stopAtFailure) => {
      this.#prepare();
      state.stopAtFailure = stopAtFailure;
      this.reader.parse!(state, start);
      state.stopAtFailure = 0;
      return state;
    });
  }
}
