import { DfdlError } from "../core/errors.js";
import { openCursor } from "../cursors/cursor.js";
import type { Cursor, CursorOptions } from "../cursors/record-cursor.js";
import type { CursorParser } from "../cursors/resumable.js";
import { arrowStreamOf } from "./arrow-stream.js";
import { Misfit } from "./builder.js";
import type { ColumnBatch, ColumnField } from "./fields.js";
import { StructBuilder } from "./nested.js";

/** What the generator knows of a schema's records as a table. */
export interface TableInfo {
  /** Of a record, for errors. */
  readonly path: string;
  readonly fields: readonly ColumnField[];
  /** The record has no children, and is itself the one column. */
  readonly isOneValue?: true;
  /** The most records in a batch, unless the caller says otherwise. */
  readonly batchSize: number;
}

export interface ColumnOptions<
  Variables = Record<string, unknown>,
> extends CursorOptions<Variables> {
  /** The most records in a batch. */
  readonly batchSize?: number;
  /** Keep a batch back until it is full or the input has ended, although the input runs dry. */
  readonly fillsBatches?: boolean;
}

/** Reads batch after batch of records into the same columns. */
export interface ColumnCursor<Columns, Root = undefined> extends Pick<
  Cursor<unknown, Root>,
  "count" | "byteOffset" | "document" | "isPuttingOff"
> {
  readonly fields: readonly ColumnField[];
  /** The batch that `advance` last read. It and its arrays are valid until the next `advance`. */
  readonly current: ColumnBatch<Columns>;
  /** False if there is no further record, so far. Bad data throws after the records before it. */
  advance(): boolean;
  /** Adds input. Leave the chunk as it is until `advance` has returned false. */
  push(chunk: Uint8Array): void;
  /** Says that no more input will come. Call `advance` again for the records that this decides. */
  end(): void;
  /** A copy of the batch as an Arrow IPC stream, or with `part` one piece of a longer stream. */
  toArrow(part?: "schema" | "batch" | "end"): Uint8Array;
}

/** A batch also ends once its records have taken so much input, which keeps memory flat. */
const maxBatchInputBytes = 0x800000;

class BatchCursor implements ColumnCursor<unknown, unknown> {
  readonly fields: readonly ColumnField[];
  readonly current: StructBuilder;
  readonly #table: TableInfo;
  readonly #records: Cursor<unknown, unknown>;
  readonly #batchSize: number;
  #holdsBack: boolean;
  /** The rows of the batch that is being filled, and how many there is room for. */
  #rows = 0;
  #room = 0;
  #lastByte = 0;
  #thrown: { readonly error: unknown } | undefined;

  constructor(
    parser: CursorParser,
    table: TableInfo,
    data: Uint8Array | undefined,
    options: ColumnOptions<object>,
  ) {
    const { batchSize = table.batchSize, fillsBatches = false } = options;
    if (!Number.isInteger(batchSize) || batchSize < 1) {
      throw new DfdlError("schema", `batchSize must be a whole number from 1, not ${batchSize}`);
    }
    this.fields = table.fields;
    this.current = new StructBuilder({ name: "", type: "struct", fields: table.fields });
    this.#table = table;
    this.#records = openCursor(parser, data, options);
    this.#batchSize = batchSize;
    this.#holdsBack = fillsBatches && !data;
  }

  get count(): number {
    return this.#records.count;
  }

  get byteOffset(): number {
    return this.#records.byteOffset;
  }

  get document(): unknown {
    return this.#records.document;
  }

  get isPuttingOff(): boolean {
    return this.#records.isPuttingOff;
  }

  advance(): boolean {
    let isDue = true;
    try {
      if (!this.#thrown) isDue = this.#fill() || !this.#holdsBack;
    } catch (thrown) {
      this.#thrown = { error: thrown instanceof Misfit ? this.#errorOf(thrown) : thrown };
    }
    const length = isDue ? this.#rows : 0;
    this.current.seal(length);
    this.#rows -= length;
    if (length === 0 && this.#thrown) throw this.#thrown.error;
    return length > 0;
  }

  push(chunk: Uint8Array): void {
    this.#records.push(chunk);
  }

  end(): void {
    this.#holdsBack = false;
    this.#records.end();
  }

  toArrow(part?: "schema" | "batch" | "end"): Uint8Array {
    return arrowStreamOf(this.current, part);
  }

  /** False if the input ran dry first. */
  #fill(): boolean {
    const records = this.#records;
    const root = this.#table.isOneValue ? this.current.children[0]! : this.current;
    if (this.#rows === 0) this.#lastByte = records.byteOffset + maxBatchInputBytes;
    while (this.#rows < this.#batchSize && records.byteOffset < this.#lastByte) {
      if (this.#rows === this.#room) {
        this.current.reserve((this.#room = Math.min(this.#room * 4 + 64, this.#batchSize)));
      }
      if (!records.advance()) return false;
      root.set(this.#rows, records.current);
      this.#rows++;
    }
    return true;
  }

  #errorOf({ reason, path }: Misfit): DfdlError {
    return new DfdlError("validation", reason, {
      path: this.#table.path + path,
      record: this.count,
    });
  }
}

/** A cursor over `data`, or without that over the chunks that are pushed. */
export function openColumns<Columns, Root>(
  parser: CursorParser,
  table: TableInfo,
  data?: Uint8Array,
  options: ColumnOptions<object> = {},
): ColumnCursor<Columns, Root> {
  return new BatchCursor(parser, table, data, options) as ColumnCursor<
    unknown,
    unknown
  > as ColumnCursor<Columns, Root>;
}
