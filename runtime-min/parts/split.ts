import { DfdlError } from "../core/errors.js";
import type { CursorOptions } from "../cursors/record-cursor.js";
import type { CursorParser } from "../cursors/resumable.js";
import {
  noBoundaryError,
  Part,
  startOfFile,
  type Boundary,
  type ByteSource,
  type RecordCounts,
  type SplitUnit,
} from "./part.js";

/** How the boundaries of a schema's records are found. */
export interface Splitting {
  readonly unit: SplitUnit;
  /** It makes only the values that tell where a record ends. */
  readonly scanner: CursorParser;
  /** If the records have a constant length, and so has all that follows them. */
  readonly lengths?: { readonly recordBytes: number; readonly trailerBytes: number };
}

export interface ByteRange {
  readonly from: number;
  readonly to: number;
  /** Without this, what comes before `from` is scanned in order to count it. */
  readonly before?: RecordCounts | undefined;
}

export type SplitOptions<Variables = Record<string, unknown>> = Pick<
  CursorOptions<Variables>,
  "variables" | "limits" | "recordLength" | "looksAhead" | "onWarning"
>;

const unkeptBlobs = { write: () => "", read: () => new Uint8Array(0) };

/** Finds the boundaries in one file. It passes over bad records where the schema allows that. */
export class Splitter {
  readonly #splitting: Splitting;
  readonly #file: ByteSource;
  readonly #options: CursorOptions<object>;

  constructor(splitting: Splitting, file: ByteSource, options: SplitOptions<object> = {}) {
    const { obstacle, findsRecordEnds } = splitting.scanner;
    const canPassOver = !obstacle && (findsRecordEnds || options.recordLength);
    this.#splitting = splitting;
    this.#file = file;
    this.#options = {
      ...options,
      blobs: unkeptBlobs,
      onWarning() {},
      ...(canPassOver && { onBadRecord() {} }),
    };
  }

  /** The first boundary at or after `to`, given an earlier one. Undefined if there is none. */
  next(start: Boundary, to: number): Boundary | undefined {
    const { lengths } = this.#splitting;
    if (to <= start.byteOffset) return start;
    if (to >= this.#file.length) return undefined;
    if (!lengths) return this.#scan(start, to);
    const known = start.byteOffset > 0 ? start : this.#scan(start, 1);
    if (!known || to <= known.byteOffset) return known;
    const count = Math.ceil((to - known.byteOffset) / lengths.recordBytes);
    const byteOffset = known.byteOffset + count * lengths.recordBytes;
    if (byteOffset > this.#file.length - lengths.trailerBytes) return undefined;
    return { byteOffset, records: known.records + count, blocks: 0 };
  }

  /** The boundary at an offset. Throws a `DfdlError` if there is none. */
  at(byteOffset: number): Boundary {
    const found = this.next(startOfFile, byteOffset);
    if (found?.byteOffset !== byteOffset) throw noBoundaryError(byteOffset);
    return found;
  }

  #scan(start: Boundary, to: number): Boundary | undefined {
    const part = new Part(this.#file, this.#splitting.unit, start, to);
    const cursor = part.open(this.#splitting.scanner, this.#options);
    while (cursor.advance());
    return part.end;
  }
}

/**
 * So many ranges of about equal length, of which some may be empty. A fault before the first
 * boundary is thrown. After a later one, which `onWarning` gets, the rest is one range.
 */
export function splitFile(
  splitting: Splitting,
  file: ByteSource,
  count: number,
  options: SplitOptions<object> = {},
): ByteRange[] {
  if (!Number.isInteger(count) || count < 1) {
    throw new DfdlError("schema", `the parts must be a whole number from 1, not ${count}`);
  }
  const { length } = file;
  const splitter = new Splitter(splitting, file, options);
  const ranges: ByteRange[] = [];
  let found = splitter.next(startOfFile, 1);
  let start: Boundary | undefined = startOfFile;
  // Every range of an empty file would be the whole of it.
  while (ranges.length < (length > 0 ? count : 1)) {
    const goal = Math.ceil((length / count) * (ranges.length + 1));
    try {
      found = found && ranges.length + 1 < count ? splitter.next(found, goal) : undefined;
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
      options.onWarning?.(error);
      found = undefined;
    }
    const before = start && { records: start.records, blocks: start.blocks };
    ranges.push({ from: start?.byteOffset ?? length, to: found?.byteOffset ?? length, before });
    start = found;
  }
  return ranges;
}

/** Throws a `DfdlError` unless the range lies in a file of this length. */
export function checkRange({ from, to }: ByteRange, length: number): void {
  if (Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from <= to && to <= length)
    return;
  throw new DfdlError("parse", `the range ${from}:${to} is no part of ${length} byte(s)`);
}

/** The option `part` for a range that `splitFile` gave. */
export function partOfFile(
  splitting: Splitting,
  file: ByteSource,
  range: ByteRange,
  options?: SplitOptions<object>,
): Part {
  checkRange(range, file.length);
  const { from, to, before = from === to ? startOfFile : undefined } = range;
  const counts = before ?? new Splitter(splitting, file, options).at(from);
  return new Part(file, splitting.unit, { ...counts, byteOffset: from }, to, true);
}
