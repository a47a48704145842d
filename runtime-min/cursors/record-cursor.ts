import { Debts, sharePerByte, type Spent } from "../core/budgets.js";
import { DfdlError, isFault, movedError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { defaultLimits, type RunOptions } from "../core/options.js";
import type { RecordPlace, ParseState } from "../core/parse-state.js";
import { endStarving, forgetProgress, isWorthRetrying } from "../core/progress.js";
import { parseError, recoverableErrors } from "../core/report.js";
import { startParse } from "../core/run-parser.js";
import { copyRecord, type Reused } from "../nodes/nodes.js";
import {
  checkBadRecordOptions,
  endByCaller,
  endWithinData,
  type BadRecordOptions,
} from "./bad-records.js";
import { Feed } from "./feed.js";
import { HiddenFailures } from "./hidden-failures.js";
import { rehearse } from "./rehearsal.js";
import type {
  BlockEnd,
  CursorParser,
  Question,
  RecordEnd,
  RecordReader,
  RecordStep,
  Resumable,
} from "./resumable.js";

export interface CursorOptions<Variables = Record<string, unknown>>
  extends RunOptions<Variables>, BadRecordOptions {
  /** Gets each failed recoverable assert, and with `validate` each broken facet, unthrown. */
  readonly onInvalid?: (error: DfdlError) => void;
  /** Read this part of a file, which `partOf` gives, and no other input. */
  readonly part?: FilePart | undefined;
}

/** Some of the records of a file. It serves one reading. */
export interface FilePart {
  readonly start: { readonly byteOffset: number };
  /** Where the reading stopped. Undefined if that was at the end of the file. */
  readonly end: { readonly byteOffset: number } | undefined;
  readonly isEmpty: boolean;
  open(parser: CursorParser, options: CursorOptions<object>): Cursor<unknown>;
}

/** Reads records one after another into the same objects. */
export interface Cursor<Record, Root = Record> {
  /** The record that `advance` last read. It is valid until the next `advance`, `push` or `reset`. */
  readonly current: Reused<Record>;
  /** How many records have been read, bad ones too, which is the number of the current one. */
  readonly count: number;
  /** The bytes of input up to the end of the current record. */
  readonly byteOffset: number;
  /**
   * A copy of the document around the records, as far as it has been read: its header from the
   * first record on, and its trailer once `advance` is false after `end`. What is not yet read
   * holds placeholders. Messages have none.
   */
  readonly document: Root;
  /**
   * True while a pattern or a layer that spans more than 256 KiB waits for as much again before it
   * is tried again. Calling `advance` once more, without a `push`, tries it at once.
   */
  readonly isPuttingOff: boolean;
  /** False if there is no further whole record, so far. Bad data throws, and keeps throwing. */
  advance(): boolean;
  /** The current record, to keep. */
  copy(): Record;
  /** Adds input. Leave the chunk as it is until `advance` has returned false. */
  push(chunk: Uint8Array): void;
  /** Says that no more input will come. Call `advance` again for the records that this decides. */
  end(): void;
  /**
   * Starts again on bytes that are a whole input, such as one datagram, and clears an earlier error.
   * Up to 64 KiB are copied. Leave longer ones as they are until you are done with their records.
   */
  reset(bytes: Uint8Array): void;
}

/** In place of a record's end: there is none, because the input has ended well or more must come. */
export const NO_MORE = -2;

/** Yields while it waits for input. */
export type Waiting<Result> = Generator<void, Result, void>;

/**
 * What the two shapes of cursor share. The schedule of parsers is described in resumable.ts.
 * What each record uses is `private`, since V8 checks a name with `#` at every use.
 */
export abstract class RecordCursor implements Omit<Cursor<unknown>, "current"> {
  current: unknown;
  count = 0;
  isPuttingOff = false;
  onBlockEnd?: (end: BlockEnd) => void;

  protected readonly parser: CursorParser;
  protected reader: RecordReader;
  protected readonly state: ParseState;
  protected readonly feed: Feed;
  /** With `onBadRecord` there are none, since each record then answers for itself. */
  protected readonly hidden: HiddenFailures | undefined;
  /** Where the last record ended. */
  protected position = 0;
  readonly #options: CursorOptions<object>;
  private readonly validates: boolean = false;
  private readonly maxRecordBits: number = 0;
  private readonly debts = new Debts();
  /** The plain parser is not the next to run, because of one of the three below. */
  private isHeldUp = false;
  /** While the plain parser waits between records: how much it had when it starved. */
  private triedBits = NOTHING;
  /** The search for a record that the plain parser did not find. */
  #search: Waiting<MaybePosition> | undefined;
  #thrown: { readonly error: unknown } | undefined;

  constructor(
    parser: CursorParser,
    reader: RecordReader,
    data: Uint8Array | undefined,
    options: CursorOptions<object>,
  ) {
    this.parser = parser;
    this.reader = reader;
    this.#options = options;
    this.validates = !!options.validate;
    this.state = startParse(parser, data ?? new Uint8Array(0), options);
    this.feed = new Feed(this.state, data !== undefined);
    this.maxRecordBits = (this.state.limits.maxRecordBytes ?? defaultLimits.maxRecordBytes) * 8;
    this.hidden = options.onBadRecord ? undefined : new HiddenFailures(this.state);
    checkBadRecordOptions(parser, options);
  }

  /** Tries the plain parser on the bytes at hand. It may give NO_MORE at the end of the input. */
  protected abstract attempt(): MaybePosition;
  /**
   * Finds the end of the record after `attempt` did not, or passes over a bad one and gives NOTHING.
   * After the last it never returns.
   */
  protected abstract search(): Waiting<MaybePosition>;
  /** The record that was just found. */
  protected abstract record(): unknown;
  protected abstract validate(record: unknown): readonly DfdlError[];

  get byteOffset(): number {
    return Math.ceil((this.feed.droppedBits + this.position) / 8);
  }

  /** The bits of the last of those bytes that the record takes, or 0 if that is all of them. */
  get bitOffset(): number {
    return this.position & 7;
  }

  get document(): unknown {
    return this.reader.parse ? undefined : copyRecord(this.reader.document.root);
  }

  advance(): boolean {
    let end;
    try {
      end = this.isHeldUp ? NOTHING : this.attempt();
    } catch (thrown) {
      this.#stop(thrown);
    }
    if (end < 0 && (end === NO_MORE || (end = this.findRecord()) < 0)) return false;
    const { state } = this;
    if (end - this.position > this.maxRecordBits) this.#stop(this.#tooLong());
    if (state.failures + state.rereadBytes > sharePerByte) this.#addDebts(end);
    if (state.furthestPosition > end) this.carryFailure();
    this.current = this.record();
    this.position = end;
    this.count++;
    if (state.notes !== undefined || this.validates) this.#checkRecord();
    return true;
  }

  copy(): unknown {
    const { current, parser } = this;
    return current && parser.copy ? parser.copy(current as never) : copyRecord(current);
  }

  push(chunk: Uint8Array): void {
    this.feed.push(chunk);
  }

  end(): void {
    this.feed.close();
  }

  reset(bytes: Uint8Array): void {
    this.feed.reset(bytes);
    this.position = this.count = 0;
    this.debts.clear();
    this.hidden?.clear();
    if (!this.isHeldUp) return;
    this.isHeldUp = this.isPuttingOff = false;
    this.triedBits = NOTHING;
    this.#search = this.#thrown = undefined;
    this.state.stopAtFailure = 0;
  }

  /** Goes from a boundary to a later one, after `count` records. Its input is to be pushed next. */
  skipTo(byteOffset: number, count: number): void {
    this.feed.skipTo(byteOffset);
    this.position = 0;
    this.state.seekRecord?.(count);
    this.count = count;
  }

  /** Generators, which are allocations, are left for what the plain parser cannot do. */
  private findRecord(): MaybePosition {
    if (this.#thrown) throw this.#thrown.error;
    this.isHeldUp = true;
    let end;
    try {
      end = this.#search ? NOTHING : this.retry();
      while (end === NOTHING) {
        const step = (this.#search ??= this.search()).next();
        if (!step.done) return NOTHING;
        this.#search = undefined;
        end = step.value;
        if (end < 0 && (end = this.attempt()) < 0) end = this.retry();
      }
    } catch (error) {
      this.#stop(error);
    }
    this.isHeldUp = end < 0;
    return end;
  }

  /** What the caller's own function throws ends the cursor, and reaches the caller as it is. */
  #callBack<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.#thrown = { error };
      this.#stop(error);
    }
  }

  #stop(error: unknown): never {
    if (!this.#thrown && isFault(error)) {
      const { state } = this;
      state.failWith(0, state.failedAt, error);
      error = parseError(state, NOTHING, this.place(), () => state);
    }
    this.isHeldUp = true;
    this.#thrown = { error };
    throw error;
  }

  #addDebts(end: number): void {
    try {
      this.debts.add(this.state, (this.feed.droppedBits + end) / 8);
    } catch (thrown) {
      this.state.failedAt = this.position;
      this.#stop(thrown);
    }
  }

  #tooLong(): DfdlError {
    const reason = `the record is longer than maxRecordBytes (${this.maxRecordBits / 8})`;
    const bitPosition = this.feed.droppedBits + this.position;
    return new DfdlError("limit", reason, { bitPosition, record: this.count + 1 });
  }

  #checkRecord(): void {
    this.reportInvalid(this.#options.validate ? this.validate(this.copy()) : [], this.count);
  }

  /** Hands on the failed recoverable asserts, and then `errors`. */
  protected reportInvalid(errors: readonly DfdlError[], record?: number): void {
    const { onInvalid, validate } = this.#options;
    const asserts = recoverableErrors(this.state, { bitPosition: this.feed.droppedBits, record });
    this.state.notes = undefined;
    for (const error of [...asserts, ...errors.map((each) => movedError(each, { record }))]) {
      if (onInvalid) this.#callBack(() => onInvalid(error));
      else if (validate) this.#stop(error);
    }
  }

  /** Where the record being read is, for an error. */
  protected place(): RecordPlace {
    const isOpenEnded = !this.state.reachedEnd;
    return { bitPosition: this.feed.droppedBits, record: this.count + 1, isOpenEnded };
  }

  /** The furthest failure is beyond the boundary at hand, and so may explain a later one. */
  protected carryFailure(): void {
    this.hidden?.carry(this.feed.droppedBits);
  }

  /** Makes the failures of earlier records count for nothing. */
  protected forgetFailures(): void {
    const { state } = this;
    state.failures = state.rereadBytes = state.layerBytes = 0;
    state.furthestPosition = NOTHING;
    state.failedAt = this.position;
    state.starved = state.aborted = state.reachedEnd = false;
    if (state.progress !== undefined) forgetProgress(state.progress);
  }

  /** Waits until the parser has more to see, and leaves positions as they are. */
  protected *more(): Waiting<void> {
    const { state, feed } = this;
    for (let hasWaited = false; ;) {
      const isOver = state.available - this.position > this.maxRecordBits;
      if (isOver && !this.isPuttingOff) throw this.#tooLong();
      if (isOver) break;
      if (feed.extend(this.position)) {
        if (isWorthRetrying(state)) break;
        this.isPuttingOff = true;
        hasWaited = false;
      } else {
        if (hasWaited && this.isPuttingOff) break;
        yield;
        hasWaited = true;
      }
    }
    this.isPuttingOff = false;
    endStarving(state);
  }

  /**
   * Repeats a starved attempt for as long as the bytes at hand double each time, which keeps the
   * work linear. If it gives up on that, `state.starved` is set. The bytes may move.
   */
  private retry(): MaybePosition {
    const { state, feed } = this;
    while (state.starved) {
      if (this.triedBits < 0) {
        this.triedBits = state.available - this.position;
        if (this.triedBits > this.maxRecordBits) throw this.#tooLong();
        this.position = feed.release(this.position);
      }
      const borrowed = feed.borrow(this.position);
      if (borrowed >= 0) this.position = borrowed;
      else if (!feed.extend(this.position)) return NO_MORE;
      state.starved = !state.ended && state.available - this.position < this.triedBits * 2;
      this.triedBits = NOTHING;
      if (state.starved) break;
      const end = this.attempt();
      if (end >= 0) return end;
    }
    return NOTHING;
  }

  /** Where the bad record at the position ends, or NOTHING if that cannot be told. */
  protected *endOfBadRecord(start: number, fromSchema?: RecordEnd): Waiting<MaybePosition> {
    const { state } = this;
    const { recordLength } = this.#options;
    this.forgetFailures();
    if (!recordLength) {
      return yield* this.complete(rehearse(state, endWithinData(state, start, fromSchema)));
    }
    const find = endByCaller(state, (bytes) => this.#callBack(() => recordLength(bytes)));
    return yield* this.complete(endWithinData(state, start, find));
  }

  /** Hands a bad record to the caller, and moves past it. */
  protected passOver(error: DfdlError, start: number, end: number, spent: Spent): void {
    const { state, feed } = this;
    if (end - start > this.maxRecordBits) throw this.#tooLong();
    const bytes = new Uint8Array(state.bytes.subarray(start / 8, Math.ceil(end / 8)));
    this.position = end;
    this.debts.add(state, this.byteOffset, spent);
    this.count++;
    const byteOffset = Math.floor((feed.droppedBits + (state.source.layerPosition ?? start)) / 8);
    this.#callBack(() => this.#options.onBadRecord!({ bytes, byteOffset, error }));
  }

  /** Runs a resumable parser until it has a record or a question, or is done. */
  protected *drive(parser: Resumable, value = 1): Waiting<RecordStep | Question | MaybePosition> {
    for (let step = parser.next(value); ; step = parser.next(1)) {
      if (step.value !== undefined) return step.value;
      yield* this.more();
    }
  }

  /** Runs one that only waits for data. */
  protected complete(parser: Resumable): Waiting<number> {
    return this.drive(parser) as Waiting<number>;
  }
}

/** What a search does after the last record. */
export function* finished(): Waiting<never> {
  for (;;) yield;
}
