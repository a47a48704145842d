import { DfdlError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { sourceOf, useSource, type ParseState, type Source } from "../core/parse-state.js";

/** A shorter chunk is copied. A longer one is parsed where it lies. */
const minLentBytes = 0x4000;
/** What is first copied from a long chunk to complete the record that the chunk before began. */
const minBridgeBytes = 0x800;
const minCapacityBytes = 0x10000;

interface Queued {
  readonly bytes: Uint8Array;
  next: Queued | undefined;
}

/** Turns chunks into the one run of bytes that a parser needs, copying as few as it can. */
export class Feed {
  /** The bits of input before `source`. */
  droppedBits = 0;
  /** Always the same object, so that a parser which saved it before it grew can go back to it. */
  readonly source: { -readonly [Key in keyof Source]: Source[Key] };
  /** Something that outlives a record points into the buffer, so it must not be written over. */
  pinned = false;

  readonly #state: ParseState;
  readonly #isWhole: boolean;
  #own: Source;
  #isLent = false;
  #filledBytes = 0;
  #first: Queued | undefined;
  #last: Queued | undefined;
  /** How much of the first queued chunk is at the end of the own buffer. */
  #takenBytes = 0;
  #closed: boolean;

  /** If `isWhole`, the state already has all of the input. */
  constructor(state: ParseState, isWhole: boolean) {
    this.#state = state;
    this.source = state.source;
    this.#own = { ...state.source };
    this.#isWhole = this.#closed = state.ended = isWhole;
  }

  push(chunk: Uint8Array): void {
    if (!ArrayBuffer.isView(chunk)) {
      const hint = typeof chunk === "string" ? "; read the source without an encoding" : "";
      throw new DfdlError("parse", `a chunk must be a Uint8Array${hint}`);
    }
    if (this.#closed) throw new DfdlError("parse", "data was pushed after the end of the input");
    const { byteLength } = chunk;
    if (byteLength === 0) return;
    // One kind of array keeps the parsers monomorphic.
    const bytes =
      chunk.constructor === Uint8Array
        ? chunk
        : new Uint8Array(chunk.buffer, chunk.byteOffset, byteLength);
    const isShort = byteLength < minLentBytes;
    const fits = this.#filledBytes + byteLength <= this.#own.bytes.length;
    if (isShort && fits && !this.#first && !this.#isLent) {
      this.#own.bytes.set(bytes, this.#filledBytes);
      this.#filledBytes += byteLength;
      return;
    }
    const queued = { bytes: isShort ? bytes.slice() : bytes, next: undefined };
    if (this.#first) this.#last!.next = queued;
    this.#first ??= queued;
    this.#last = queued;
  }

  close(): void {
    this.#closed = true;
  }

  /**
   * Lets go of the caller's chunk, and perhaps of the bytes before `position`. Returns what that
   * position has become.
   */
  release(position: number): number {
    const { bytes } = this.source;
    const from = Math.floor(position / 8);
    const isLent = this.#isLent;
    const end = isLent ? bytes.length : this.#filledBytes;
    const isWorthMoving = isLent || from * 2 > bytes.length;
    if (this.#isWhole || this.#state.box >= 0 || !isWorthMoving) return position;
    const wanted = Math.max((end - from) * 2, minCapacityBytes);
    const capacity = this.#own.bytes.length;
    if (this.pinned || capacity < wanted || capacity > wanted * 16) {
      this.#own = sourceOf(new Uint8Array(wanted));
      this.pinned = false;
    }
    this.#own.bytes.set(bytes.subarray(from, end));
    this.#filledBytes = end - from;
    return this.#move(this.#own, from, this.#state.available / 8 - from, position);
  }

  /** Goes over to the caller's chunk if all from `position` on lies in it, and maps `position`. */
  borrow(position: number): MaybePosition {
    const chunk = this.#first?.bytes;
    const start = this.#filledBytes - this.#takenBytes;
    if (!chunk || chunk.length < minLentBytes || position < start * 8) return NOTHING;
    this.#shift();
    this.#filledBytes = 0;
    return this.#move(sourceOf(chunk), start, chunk.length, position);
  }

  /**
   * Shows the parser more bytes, or that there are none, and leaves positions as they are. The
   * bytes from `position` at least double if so many are queued. False if there is no news.
   */
  extend(position: number): boolean {
    const state = this.#state;
    if (this.#first) {
      const goal = this.#filledBytes + Math.max(this.#filledBytes - position / 8, minBridgeBytes);
      while (this.#first && this.#filledBytes < goal) this.#take(this.#first.bytes, goal);
    }
    const { available } = state;
    this.#show(this.#own, this.#filledBytes);
    return state.ended || state.available > available;
  }

  #take(chunk: Uint8Array, goal: number): void {
    const from = this.#takenBytes;
    const wanted = chunk.length < minLentBytes ? Infinity : Math.ceil(goal) - this.#filledBytes;
    const count = Math.min(chunk.length - from, wanted);
    const filled = this.#filledBytes + count;
    if (filled > this.#own.bytes.length) {
      const grown = new Uint8Array(Math.max(filled, this.#own.bytes.length * 2, minCapacityBytes));
      grown.set(this.#own.bytes.subarray(0, this.#filledBytes));
      this.#own = sourceOf(grown);
    }
    this.#own.bytes.set(chunk.subarray(from, from + count), this.#filledBytes);
    this.#filledBytes = filled;
    if ((this.#takenBytes += count) === chunk.length) this.#shift();
  }

  #shift(): void {
    this.#first = this.#first!.next;
    if (!this.#first) this.#last = undefined;
    this.#takenBytes = 0;
  }

  #move(source: Source, droppedBytes: number, lengthInBytes: number, position: number): number {
    this.droppedBits += droppedBytes * 8;
    this.#state.origin += droppedBytes * 8;
    this.#state.stretches = undefined;
    this.#show(source, lengthInBytes);
    return position - droppedBytes * 8;
  }

  #show(source: Source, lengthInBytes: number): void {
    const state = this.#state;
    this.#isLent = source !== this.#own;
    this.source.bytes = source.bytes;
    this.source.view = source.view;
    this.source.buffer = source.buffer;
    this.source.byteOffset = source.byteOffset;
    const heldBytes = this.#isLent ? lengthInBytes : this.#filledBytes;
    const allowed = (state.options.lengthInBits ?? Infinity) - this.droppedBits;
    useSource(state, this.source);
    state.limit = state.available = Math.min(lengthInBytes * 8, allowed);
    state.ended =
      state.available === allowed || (this.#closed && !this.#first && lengthInBytes === heldBytes);
  }
}
