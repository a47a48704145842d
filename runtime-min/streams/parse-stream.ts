import { isBytes } from "../core/bytes.js";
import { openCursor } from "../cursors/cursor.js";
import type { Cursor, CursorOptions } from "../cursors/record-cursor.js";
import type { CursorParser } from "../cursors/resumable.js";
import { convertStream, type StreamControl, type StreamSource } from "./intake.js";

export interface StreamOptions<Variables = Record<string, unknown>>
  extends CursorOptions<Variables>, StreamControl {}

/** Leaving the loop early, or an error, cancels the source. */
export interface RecordStream<Item, Root> extends AsyncIterableIterator<Item> {
  /** The document around the records: its header from the first on, its trailer after the last. */
  readonly document: Root;
}

/** Small enough that a batch dies young, large enough that its promise costs nothing. */
const maxBatchLength = 256;
/** How long a source may be silent before a cursor that has put off some work does it. */
const patienceMs = 5;

function* eachRecord<Record>(cursor: Cursor<Record, unknown>): Iterable<Record> {
  while (cursor.advance()) yield cursor.copy();
}

function* eachBatch<Record>(cursor: Cursor<Record, unknown>): Iterable<Record[]> {
  for (let isFull = true; isFull;) {
    const batch: Record[] = [];
    try {
      while (batch.length < maxBatchLength && cursor.advance()) batch.push(cursor.copy());
    } finally {
      // The records before an error come first.
      if (batch.length > 0) yield batch;
    }
    isFull = batch.length === maxBatchLength;
  }
}

/** Gives a cursor its source. The items are what `drain` gives whenever there may be more records. */
export function feedCursor<Item>(
  cursor: Pick<Cursor<unknown>, "push" | "end" | "isPuttingOff">,
  source: StreamSource<Uint8Array>,
  control: StreamControl,
  drain: () => Iterable<Item>,
): AsyncIterableIterator<Item> {
  return convertStream(isBytes(source) ? [source] : source, control, {
    direction: "parse",
    take(read) {
      if (read?.done) cursor.end();
      else if (read) cursor.push(read.value!);
      return drain();
    },
    patienceMs: () => (cursor.isPuttingOff ? patienceMs : undefined),
  });
}

function openStream<Record, Root, Item>(
  parser: CursorParser,
  source: StreamSource<Uint8Array>,
  options: StreamOptions<object>,
  drain: (cursor: Cursor<Record, Root>) => Iterable<Item>,
): RecordStream<Item, Root> {
  const cursor = openCursor<Record, Root>(parser, undefined, options);
  const items = feedCursor(cursor, source, options, () => drain(cursor));
  Object.defineProperty(items, "document", { get: () => cursor.document });
  return items as RecordStream<Item, Root>;
}

export function streamRecords<Record, Root>(
  parser: CursorParser,
  source: StreamSource<Uint8Array>,
  options: StreamOptions<object> = {},
): RecordStream<Record, Root> {
  return openStream<Record, Root, Record>(parser, source, options, eachRecord);
}

/** A batch holds records that were decided together. It never waits to be filled. */
export function streamRecordBatches<Record, Root>(
  parser: CursorParser,
  source: StreamSource<Uint8Array>,
  options: StreamOptions<object> = {},
): RecordStream<Record[], Root> {
  return openStream<Record, Root, Record[]>(parser, source, options, eachBatch);
}
