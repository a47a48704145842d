import { DfdlError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { sourceOf, useSource, type ParseState, type Source } from "../core/parse-state.js";

/** A shorter chunk is copied. A longer one is parsed where it lies. */
const minLentBytes = 0x4000;
/** What is first copied from a long chunk to complete the record that the chunk before began. */
const minBridgeBytes = 0x800;
const minCapacityBytes = 0x10000;
/** A whole input up to this long, as any datagram is, is copied. A view of it would be an allocation. */
export const maxCopiedBytes = 0x10000;

function asBytes(chunk: Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return chunk.BYTES_PER_ELEMENT === 1 ? chunk : plainBytes(chunk);
  const hint = typeof chunk === "string" ? "; read the source without an encoding" : "";
  throw new DfdlError("parse", `a chunk must be a Uint8Array${hint}`);
}

/** One kind of array keeps the parsers monomorphic. */
function plainBytes(view: ArrayBufferView): Uint8Array {
  if (view.constructor === Uint8Array) return view as Uint8Array;
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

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

  private readonly state: ParseState;
  private isWhole: boolean;
  private own: Source;
  /** The buffer that `reset` copies to. */
  private copy: Source | undefined;
  private isLent = false;
  private filledBytes = 0;
  private first: Queued | undefined;
  private last: Queued | undefined;
  /** How much of the first queued chunk is at the end of the own buffer. */
  private takenBytes = 0;
  private closed: boolean;

  /** If `isWhole`, the state already has all of the input. */
  constructor(state: ParseState, isWhole: boolean) {
    this.state = state;
    this.source = state.source;
    this.own = { ...state.source };
    this.isWhole = this.closed = state.ended = isWhole;
  }

  push(chunk: Uint8Array): void {
    const bytes = asBytes(chunk);
    if (this.closed) throw new DfdlError("parse", "data was pushed after the end of the input");
    const { length } = bytes;
    if (length === 0) return;
    const isShort = length < minLentBytes;
    const fits = this.filledBytes + length <= this.own.bytes.length;
    if (isShort && fits && !this.first && !this.isLent) {
      this.own.bytes.set(bytes, this.filledBytes);
      this.filledBytes += length;
      return;
    }
    const queued = { bytes: isShort ? new Uint8Array(bytes) : plainBytes(bytes), next: undefined };
    if (this.first) this.last!.next = queued;
    this.first ??= queued;
    this.last = queued;
  }

  /** Drops all input, and shows the parser `input` as the whole of a new one. */
  reset(input: Uint8Array): void {
    const bytes = asBytes(input);
    const { length } = bytes;
    const state = this.state;
    const isCopied = length <= maxCopiedBytes;
    const own = isCopied
      ? (this.copy ??= sourceOf(new Uint8Array(maxCopiedBytes)))
      : sourceOf(plainBytes(bytes));
    if (isCopied) own.bytes.set(bytes);
    this.droppedBits = 0;
    this.filledBytes = length;
    if (own !== this.own || state.source !== this.source) {
      this.own = own;
      this.first = this.last = undefined;
      this.isWhole = this.closed = true;
      this.show(own, length);
    }
    const { lengthInBits } = state.options;
    const available = lengthInBits === undefined ? length * 8 : Math.min(length * 8, lengthInBits);
    state.limit = state.available = available;
    state.box = NOTHING;
    state.ended = true;
    state.stretches = undefined;
    if (state.block !== undefined) state.block.charset = undefined;
  }

  /** Drops all input. What is pushed next lies at this offset. */
  skipTo(byteOffset: number): void {
    this.first = this.last = undefined;
    this.filledBytes = this.takenBytes = 0;
    this.closed = false;
    this.move((this.own = sourceOf(new Uint8Array(0))), byteOffset - this.droppedBits / 8, 0, 0);
  }

  close(): void {
    this.closed = true;
  }

  /**
   * Lets go of the caller's chunk, and perhaps of the bytes before `position`. Returns what that
   * position has become.
   */
  release(position: number): number {
    const { bytes } = this.source;
    const from = Math.floor(position / 8);
    const isLent = this.isLent;
    const end = isLent ? bytes.length : this.filledBytes;
    const isWorthMoving = isLent || from * 2 > bytes.length;
    if (this.isWhole || this.state.box >= 0 || !isWorthMoving) return position;
    const wanted = Math.max((end - from) * 2, minCapacityBytes);
    const capacity = this.own.bytes.length;
    if (this.pinned || capacity < wanted || capacity > wanted * 16) {
      this.own = sourceOf(new Uint8Array(wanted));
      this.pinned = false;
    }
    if (bytes === this.own.bytes) bytes.copyWithin(0, from, end);
    else this.own.bytes.set(bytes.subarray(from, end));
    this.filledBytes = end - from;
    return this.move(this.own, from, this.state.available / 8 - from, position);
  }

  /** Goes over to the caller's chunk if all from `position` on lies in it, and maps `position`. */
  borrow(position: number): MaybePosition {
    const chunk = this.first?.bytes;
    const start = this.filledBytes - this.takenBytes;
    if (!chunk || chunk.length < minLentBytes || position < start * 8) return NOTHING;
    this.shift();
    this.filledBytes = 0;
    return this.move(sourceOf(chunk), start, chunk.length, position);
  }

  /**
   * Shows the parser more bytes, or that there are none, and leaves positions as they are. The
   * bytes from `position` at least double if so many are queued. False if there is no news.
   */
  extend(position: number): boolean {
    const state = this.state;
    if (this.first) {
      const goal = this.filledBytes + Math.max(this.filledBytes - position / 8, minBridgeBytes);
      while (this.first && this.filledBytes < goal) this.take(this.first.bytes, goal);
    } else if (state.available === this.filledBytes * 8 && !this.closed && !this.isLent) {
      return state.ended;
    }
    const { available } = state;
    this.show(this.own, this.filledBytes);
    return state.ended || state.available > available;
  }

  private take(chunk: Uint8Array, goal: number): void {
    const from = this.takenBytes;
    const wanted = chunk.length < minLentBytes ? Infinity : Math.ceil(goal) - this.filledBytes;
    const count = Math.min(chunk.length - from, wanted);
    const filled = this.filledBytes + count;
    if (filled > this.own.bytes.length) {
      const grown = new Uint8Array(Math.max(filled, this.own.bytes.length * 2, minCapacityBytes));
      grown.set(this.own.bytes.subarray(0, this.filledBytes));
      this.own = sourceOf(grown);
    }
    this.own.bytes.set(chunk.subarray(from, from + count), this.filledBytes);
    this.filledBytes = filled;
    if ((this.takenBytes += count) === chunk.length) this.shift();
  }

  private shift(): void {
    this.first = this.first!.next;
    if (!this.first) this.last = undefined;
    this.takenBytes = 0;
  }

  private move(
    source: Source,
    droppedBytes: number,
    lengthInBytes: number,
    position: number,
  ): number {
    this.droppedBits += droppedBytes * 8;
    this.state.origin += droppedBytes * 8;
    this.state.stretches = undefined;
    this.show(source, lengthInBytes);
    return position - droppedBytes * 8;
  }

  private show(source: Source, lengthInBytes: number): void {
    const state = this.state;
    this.isLent = source !== this.own;
    // A store of an object costs a write barrier, which a comparison spares.
    if (state.view !== source.view || state.source !== this.source) {
      this.source.bytes = source.bytes;
      this.source.view = source.view;
      this.source.buffer = source.buffer;
      this.source.byteOffset = source.byteOffset;
      useSource(state, this.source);
    } else if (state.block !== undefined) state.block.charset = undefined;
    const heldBytes = this.isLent ? lengthInBytes : this.filledBytes;
    const allowed = (state.options.lengthInBits ?? Infinity) - this.droppedBits;
    state.limit = state.available = Math.min(lengthInBytes * 8, allowed);
    state.ended =
      state.available === allowed || (this.closed && !this.first && lengthInBytes === heldBytes);
  }
}
