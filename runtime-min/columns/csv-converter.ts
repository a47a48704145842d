import type { DirectParser } from "../converters/direct.js";
import type { Converter } from "../converters/text-converter.js";
import type { CursorOptions } from "../cursors/record-cursor.js";
import type { ColumnBuilder } from "./builder.js";
import { openColumns, type ColumnCursor, type TableInfo } from "./column-cursor.js";
import type { ColumnOutput } from "./column-output.js";
import { CsvOutput } from "./csv.js";

export interface CsvOptions<Variables = Record<string, unknown>> extends CursorOptions<Variables> {
  /** Put an apostrophe before text that a spreadsheet would run as a formula. */
  readonly escapeFormulas?: boolean | undefined;
}

/** A short batch is still in the processor's cache when its text is written. */
const maxCsvRows = 512;

export class CsvConverter implements Converter {
  readonly cursor: ColumnCursor<unknown, unknown>;
  readonly #output: CsvOutput;
  readonly #write: (bytes: Uint8Array) => void;

  /** What `write` gets is valid until it returns. */
  constructor(
    parser: DirectParser<ColumnOutput>,
    table: TableInfo,
    write: (bytes: Uint8Array) => void,
    options: CsvOptions<object> = {},
  ) {
    const batchSize = Math.min(table.batchSize, maxCsvRows);
    this.cursor = openColumns(parser, table, undefined, { ...options, batchSize });
    const root = this.cursor.current as unknown as ColumnBuilder;
    this.#output = new CsvOutput(root, options.escapeFormulas ?? false);
    this.#write = write;
  }

  get count(): number {
    return this.cursor.count;
  }

  push(chunk: Uint8Array): void {
    this.cursor.push(chunk);
    while (this.cursor.advance()) this.writeBatch();
  }

  end(): void {
    this.cursor.end();
    while (this.cursor.advance()) this.writeBatch();
    this.writeBatch();
  }

  /** Comes first, for rows that are added to a table which has its names. */
  omitNames(): void {
    this.#output.discard();
  }

  /** Writes the rows that the cursor has, after the names if those are still to come. */
  writeBatch(): void {
    const output = this.#output;
    const { length } = this.cursor.current;
    for (let row = 0; row < length; row++) output.writeRow(row);
    output.accept();
    if (output.length > 0) this.#write(output.take());
  }
}
