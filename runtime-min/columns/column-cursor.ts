import type { DirectParser } from "../converters/direct.js";
import { DfdlError } from "../core/errors.js";
import { openCursor } from "../cursors/cursor.js";
import type { Cursor, CursorOptions } from "../cursors/record-cursor.js";
import { arrowStreamOf } from "./arrow-stream.js";
import { Misfit, type ColumnBuilder } from "./builder.js";
import { ColumnOutput } from "./column-output.js";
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
  /** Goes on with bytes that are a whole input, such as one datagram, and clears an earlier error. */
  reset(bytes: Uint8Array): void;
  /** A copy of the batch as an Arrow IPC stream, or with `part` one piece of a longer stream. */
  toArrow(part?: "schema" | "batch" | "end"): Uint8Array;
}

/** A batch also ends once its records have taken so much input, which keeps memory flat. */
const maxBatchInputBytes = 0x800000;

function pathTo(column: ColumnBuilder, from: ColumnBuilder): string | undefined {
  if (from === column) return "";
  for (const child of from.children) {
    const rest = pathTo(column, child);
    if (rest !== undefined)
      return from.field.type === "list" ? rest : `/${child.field.name}${rest}`;
  }
  return undefined;
}

class BatchCursor implements ColumnCursor<unknown, unknown> {
  readonly fields: readonly ColumnField[];
  readonly current: StructBuilder;
  readonly #table: TableInfo;
  readonly #output: ColumnOutput;
  readonly #records: Cursor<unknown, unknown>;
  readonly #batchSize: number;
  readonly #fillsBatches: boolean;
  #holdsBack: boolean;
  /** The rows of the batch that is being filled, and how many there is room for. */
  #rows = 0;
  #room = 0;
  #lastByte = 0;
  #thrown: { readonly error: unknown } | undefined;

  constructor(
    parser: DirectParser<ColumnOutput>,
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
    const record = table.isOneValue ? this.current.children[0]! : this.current;
    this.#output = new ColumnOutput(record, options);
    this.#records = openCursor(parser(this.#output), data, options);
    this.#batchSize = batchSize;
    this.#fillsBatches = fillsBatches;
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

  /** Rows that were kept back stay, so that one batch can have the records of many datagrams. */
  reset(bytes: Uint8Array): void {
    this.#lastByte -= this.#records.byteOffset;
    this.#records.reset(bytes);
    this.#holdsBack = this.#fillsBatches;
    this.#thrown = undefined;
  }

  toArrow(part?: "schema" | "batch" | "end"): Uint8Array {
    return arrowStreamOf(this.current, part);
  }

  /** False if the input ran dry first. */
  #fill(): boolean {
    const records = this.#records;
    const output = this.#output;
    if (this.#rows === 0) this.#lastByte = records.byteOffset + maxBatchInputBytes;
    while (this.#rows < this.#batchSize && records.byteOffset < this.#lastByte) {
      if (this.#rows === this.#room) {
        this.current.reserve((this.#room = Math.min(this.#room * 4 + 64, this.#batchSize)));
      }
      output.recordRow = this.#rows;
      if (!records.advance()) return false;
      if (!output.isWritten) output.record.set(this.#rows, records.current);
      else if (output.misfit) throw output.misfit;
      output.isWritten = false;
      this.#rows++;
    }
    return true;
  }

  #errorOf({ reason, column }: Misfit): DfdlError {
    const path = pathTo(column, this.#output.record)!;
    return new DfdlError("validation", reason, {
      path: this.#table.path + path,
      record: this.count,
    });
  }
}

/** A cursor over `data`, or without that over the chunks that are pushed. */
export function openColumns<Columns, Root>(
  parser: DirectParser<ColumnOutput>,
  table: TableInfo,
  data?: Uint8Array,
  options: ColumnOptions<object> = {},
): ColumnCursor<Columns, Root> {
  return new BatchCursor(parser, table, data, options) as ColumnCursor<
    unknown,
    unknown
  > as ColumnCursor<Columns, Root>;
}
