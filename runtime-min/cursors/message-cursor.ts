import { alignUp } from "../core/bits.js";
import type { Spent } from "../core/budgets.js";
import { DfdlError, isFault } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { useSource } from "../core/parse-state.js";
import { parseError } from "../core/report.js";
import { endsJob, passesOverBadRecords } from "./bad-records.js";
import { finished, NO_MORE, RecordCursor, type Waiting } from "./record-cursor.js";

/** A cursor whose records are whole root elements. Each starts on a byte, unless they are packed. */
export class MessageCursor extends RecordCursor {
  /** What the parser returned when it last found no message. */
  #end = NOTHING;

  protected attempt(): MaybePosition {
    const { state } = this;
    const start = this.start();
    if (start >= state.available && this.isOver()) return NO_MORE;
    this.prepare(start);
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
    if (end > start && !state.starved) return end;
    this.#end = end;
    this.#leaveFailure();
    return NOTHING;
  }

  /** Whether what follows the last message is a good end, given that no other starts in it. */
  private isOver(): boolean {
    const { ended, available, options } = this.state;
    return ended && (this.position === available || options.lengthInBits === undefined);
  }

  protected *search(): Waiting<MaybePosition> {
    const { state, feed } = this;
    const isResumed = state.starved;
    if (isResumed) {
      this.position = feed.release(this.position);
      const parser = this.reader.resume(state, this.prepare(this.start()));
      try {
        this.#end = yield* this.complete(parser);
      } catch (thrown) {
        this.#end = this.#failWith(thrown);
      }
    }
    const start = this.start();
    if (start >= state.available) {
      if (this.isOver()) yield* finished();
      throw parseError(state, this.position, this.place(), () => state);
    }
    if (this.#end > start) return this.#end;
    if (yield* this.#isPadding(start)) yield* finished();
    const isFinal = !passesOverBadRecords(state) || endsJob(state, state.initialVariables);
    const spent = { failures: state.failures, rereadBytes: state.rereadBytes };
    const error = this.#error(start, isResumed);
    if (isFinal) throw error;
    yield* this.#passOver(error, spent);
    return NOTHING;
  }

  *#passOver(error: DfdlError, spent: Spent): Waiting<void> {
    const { state, reader } = this;
    this.#leaveFailure();
    this.position = this.feed.release(this.position);
    const start = this.prepare(this.start());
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

  private start(): number {
    const { position } = this;
    return (position & 7) === 0 || this.parser.packing ? position : alignUp(position, 8);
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

  /** Puts the state as a parse begins with it, and returns `start`. */
  private prepare(start: number): number {
    const { state } = this;
    this.forgetFailures();
    state.origin = (start & 7) - start;
    if (state.variables !== state.initialVariables) state.variables = state.initialVariables;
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

  #error(start: number, isResumed: boolean): DfdlError {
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
    const earlier = this.hidden?.errorOf(start, this.#end, place, true);
    if (earlier) return earlier;
    const parseUpTo = (stopAtFailure: number) => {
      this.prepare(start);
      state.stopAtFailure = stopAtFailure;
      this.reader.parse!(state, start);
      state.stopAtFailure = 0;
      return state;
    };
    // The plain parser passes over branches that the resumable one tries, so its numbers differ.
    return parseError(state, this.#end, place, (failure) =>
      parseUpTo(isResumed ? parseUpTo(Infinity).furthestFailure : failure),
    );
  }
}
