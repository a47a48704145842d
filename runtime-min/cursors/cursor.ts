import { DfdlError } from "../core/errors.js";
import type { ParseState } from "../core/parse-state.js";
import type { GatheredRecords } from "./gathered-records.js";
import { MessageCursor } from "./message-cursor.js";
import { OccurrenceCursor } from "./occurrence-cursor.js";
import type { Cursor, CursorOptions } from "./record-cursor.js";
import type { CursorParser } from "./resumable.js";
import { SiftingCursor } from "./sifting-cursor.js";

/** A cursor over `data`, or without that over the chunks that are pushed. */
export function openCursor<Record, Root = Record>(
  parser: CursorParser,
  data?: Uint8Array,
  options: CursorOptions<object> = {},
): Cursor<Record, Root> {
  if (options.part && data) throw new DfdlError("parse", "give a cursor data or a part, not both");
  if (options.part) return options.part.open(parser, options) as Cursor<Record, Root>;
  const reader = (options.onBadRecord && parser.openGuarded?.(parser)) ?? parser.open();
  const InDocument = options.onBadRecord ? SiftingCursor : OccurrenceCursor;
  const Shape = reader.parse ? MessageCursor : InDocument;
  return new Shape(parser, reader, data ?? undefined, options) as Cursor<Record, Root>;
}

/** Where `RecordReader.gather` puts the records. */
export function gatheredIn({ record }: ParseState): GatheredRecords {
  return record as GatheredRecords;
}
