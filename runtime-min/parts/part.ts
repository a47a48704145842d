import { DfdlError } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import { openCursor } from "../cursors/cursor.js";
import type { Cursor, CursorOptions, FilePart, RecordCursor } from "../cursors/record-cursor.js";
import type { BlockEnd, CursorParser } from "../cursors/resumable.js";

/*
 * A part is read by an ordinary cursor. That reads the file up to the first boundary, which gives it
 * the header and settles every choice around the records, and then skips to the start of the part.
 * It sees the data beyond the part's end too, so it decides everything as it would on the whole file.
 */

/** A file that can be read anywhere. A `Uint8Array` is one. */
export interface ByteSource {
  readonly length: number;
  /** The result is not used after the next call. */
  subarray(start: number, end: number): Uint8Array;
}

/** What a file is cut between. */
export type SplitUnit = "message" | "record" | "block";

/** How many records come before a place, bad ones too, and how many blocks if they lie in such. */
export interface RecordCounts {
  readonly records: number;
  readonly blocks: number;
}

/** The start of a file, or the end of a unit that ends on a byte. */
export interface Boundary extends RecordCounts {
  readonly byteOffset: number;
}

export const startOfFile: Boundary = { byteOffset: 0, records: 0, blocks: 0 };

/** Little of the first read is needed, since the cursor soon skips. */
const headReadBytes = 0x4000;
const partReadBytes = 0x40000;

/** Thrown to leave a cursor that has reached the end of its part in the middle of a search. */
const partIsOver = {};

export function blockEnd(blocks: number, seek: BlockEnd["seek"]): BlockEnd {
  return Object.assign(() => NOTHING, { blocks, seek });
}

export function noBoundaryError(byteOffset: number): DfdlError {
  const reason = "the range starts or ends where no record does; take its offsets from split";
  return new DfdlError("parse", reason, { bitPosition: byteOffset * 8 });
}

/** The records from a boundary up to the first one at or after `to`. It serves one reading. */
export class Part implements FilePart {
  readonly file: ByteSource;
  readonly unit: SplitUnit;
  readonly start: Boundary;
  /** Infinity if the part goes on to the end of the file. */
  readonly to: number;
  /** It is an error unless a boundary lies at `to`. */
  readonly isExact: boolean;
  readonly isEmpty: boolean;
  /** Where the reading stopped. Undefined if that was at the end of the file. */
  end: Boundary | undefined;
  /** How much of the start of the file the reading took in order to go on at `start`. */
  headBytes = 0;

  constructor(file: ByteSource, unit: SplitUnit, start: Boundary, to: number, isExact = false) {
    this.file = file;
    this.unit = unit;
    this.start = start;
    this.to = to < file.length ? to : Infinity;
    this.isExact = isExact;
    this.isEmpty = start.byteOffset === to && file.length > 0;
  }

  open(parser: CursorParser, options: CursorOptions<object>): Cursor<unknown> {
    return new PartCursor(this, parser, options);
  }
}

class PartCursor implements Cursor<unknown> {
  readonly isPuttingOff = false;
  private readonly records: RecordCursor;
  /** A record that ends before this offset needs no closer look. */
  private fence = 0;
  private isOver = false;
  readonly #part: Part;
  /** Each unit is followed by the rest of its last byte. */
  readonly #isPadded: boolean;
  /** The cursor has not yet reached the part, so what it finds belongs to another. */
  #isBehind = true;
  #readBytes = 0;
  #isExhausted = false;
  #failure: DfdlError | undefined;

  constructor(part: Part, parser: CursorParser, options: CursorOptions<object>) {
    const { onBadRecord, onWarning, onInvalid, validate } = options;
    this.#part = part;
    this.#isPadded = part.unit === "message" && !parser.packing;
    this.records = openCursor(parser, undefined, {
      ...options,
      part: undefined,
      onWarning: (warning) => this.#isBehind || onWarning?.(warning),
      onInvalid: (error) => {
        if (this.#isBehind) return;
        if (onInvalid) onInvalid(error);
        else if (validate) throw error;
      },
      ...(onBadRecord && {
        onBadRecord: (record) => {
          if (!this.#isBehind) onBadRecord(record);
          if (part.unit !== "block") this.#pass(0);
          if (this.isOver) throw partIsOver;
        },
      }),
    }) as RecordCursor;
    this.records.onBlockEnd = ({ blocks, seek }) => {
      this.#pass(blocks, seek);
      if (this.isOver) throw partIsOver;
    };
    if (part.start.byteOffset === 0 && !part.isEmpty) this.#arrive();
  }

  get current(): Cursor<unknown>["current"] {
    return this.records.current as Cursor<unknown>["current"];
  }

  get count(): number {
    return this.#isBehind ? this.#part.start.records : this.records.count;
  }

  get byteOffset(): number {
    return this.#isBehind ? this.#part.start.byteOffset : this.records.byteOffset;
  }

  get document(): unknown {
    return this.records.document;
  }

  advance(): boolean {
    const { records } = this;
    try {
      while (!this.isOver) {
        if (!records.advance()) this.#read();
        else if (records.byteOffset < this.fence || this.#isInPart()) return true;
      }
    } catch (thrown) {
      if (thrown !== partIsOver) throw thrown;
    }
    if (this.#failure) throw this.#failure;
    return false;
  }

  copy(): unknown {
    return this.records.copy();
  }

  push(): never {
    throw new DfdlError("parse", "a part reads its own file, and takes no other input");
  }

  end(): void {}

  reset(): never {
    this.push();
  }

  /** Comes after a good record. */
  #isInPart(): boolean {
    const wasBehind = this.#isBehind;
    if (this.#part.unit !== "block") this.#pass(0);
    return !wasBehind && !this.#failure;
  }

  #read(): void {
    const { file, start, to, isEmpty, isExact } = this.#part;
    if (this.#readBytes < file.length) {
      const wanted = this.#isBehind && this.#readBytes === 0 ? headReadBytes : partReadBytes;
      const end = Math.min(this.#readBytes + wanted, file.length);
      this.records.push(file.subarray(this.#readBytes, end));
      this.#readBytes = end;
    } else if (!this.#isExhausted) {
      this.#isExhausted = true;
      this.records.end();
    } else if (isEmpty) this.isOver = true;
    else if (this.#isBehind) this.#refuse(start.byteOffset);
    else if (isExact && to < Infinity) this.#refuse(to);
    else this.isOver = true;
  }

  /** Comes after each unit that may end the head or the part. */
  #pass(blocks: number, seekBlock?: (blocks: number) => void): void {
    const { records } = this;
    const { byteOffset, bitOffset, count } = records;
    const { start, to, isEmpty, isExact } = this.#part;
    if (bitOffset > 0 && !this.#isPadded) return;
    if (isEmpty) return this.#stopAt(start);
    if (!this.#isBehind) {
      if (isExact && byteOffset > to) this.#refuse(to);
      else if (byteOffset >= to) this.#stopAt({ byteOffset, records: count, blocks });
      return;
    }
    if (byteOffset > start.byteOffset) return this.#refuse(start.byteOffset);
    this.#part.headBytes = byteOffset;
    if (byteOffset < start.byteOffset) {
      records.skipTo(start.byteOffset, start.records);
      seekBlock?.(start.blocks);
      this.#readBytes = start.byteOffset;
      this.#isExhausted = false;
    }
    this.#arrive();
  }

  #arrive(): void {
    this.#isBehind = false;
    this.fence = this.#part.to;
  }

  #stopAt(end: Boundary): void {
    this.#part.end = end;
    this.isOver = true;
  }

  #refuse(byteOffset: number): void {
    this.#failure = noBoundaryError(byteOffset);
    this.isOver = true;
  }
}
