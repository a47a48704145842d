import type { CsvOptions } from "../../../runtime-min/columns/csv-converter.js";
import type { ConverterOptions } from "../../../runtime-min/converters/text-converter.js";
import type { Cursor } from "../../../runtime-min/cursors/record-cursor.js";
import type { Misreadings } from "../misreadings.js";
import type { BlobFiles } from "./blobs.js";
import type { LastBits } from "./last-bits.js";

/** A cursor of any kind, as what feeds it sees it. */
export type FedCursor = Pick<
  Cursor<unknown>,
  "count" | "document" | "isPuttingOff" | "push" | "end"
>;

/** Turns the records of one reading into pieces of the output. */
export interface Encoder {
  readonly cursor: FedCursor;
  /** Takes the records that the cursor has so far. */
  drain(): void;
  /** With `goesOn`, another encoder gets the next part of the same input, and writes its end. */
  end(goesOn?: boolean): void;
}

/** One reading of an input, or of a part of it. */
export interface Reading {
  readonly options: ConverterOptions & CsvOptions;
  /** What it gets is valid until it returns. */
  readonly write: (piece: Uint8Array) => void;
  readonly misreadings: Misreadings;
  readonly blobs: BlobFiles;
  /** An earlier reading has written what starts a table. */
  readonly isTableBegun?: boolean;
  /** An earlier part has written a record of the same text. */
  readonly continues?: boolean;
  /** The document around the records, from an earlier reading. */
  readonly known?: { readonly document: unknown } | undefined;
  readonly lastBits?: LastBits | undefined;
}

export type OpenEncoder = (reading: Reading) => Encoder;

/** Shows text of the output to what looks for BLOBs and lost characters in it. */
export function watchText(
  { blobs, misreadings }: Pick<Reading, "blobs" | "misreadings">,
  { buffer, byteOffset, length }: Uint8Array,
): void {
  const bytes = Buffer.from(buffer, byteOffset, length);
  blobs.noteNamed(bytes);
  misreadings.checkOutput(bytes);
}
