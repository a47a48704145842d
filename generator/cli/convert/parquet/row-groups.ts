import type * as Library from "parquet-wasm";
import type { ColumnCursor } from "../../../../runtime-min/columns/column-cursor.js";

/** A row group is held in memory until it is whole. */
const maxRowGroup = { rows: 0x20000, bytes: 0x2000000 };

/** Gathers the batches of a cursor, and writes each row group as a whole file. */
export class RowGroups {
  readonly #parquet: typeof Library;
  readonly #table: ColumnCursor<unknown, unknown>;
  readonly #write: (file: Uint8Array) => void;
  #batches: Uint8Array[] = [];
  #rows = 0;
  #bytes = 0;
  #hasWritten = false;

  constructor(
    parquet: typeof Library,
    table: ColumnCursor<unknown, unknown>,
    write: (file: Uint8Array) => void,
  ) {
    this.#parquet = parquet;
    this.#table = table;
    this.#write = write;
  }

  addBatch(): void {
    const { length } = this.#table.current;
    if (this.#rows > 0 && this.#rows + length > maxRowGroup.rows) this.#flush();
    const batch = this.#table.toArrow("batch");
    this.#batches.push(batch);
    this.#rows += length;
    if ((this.#bytes += batch.length) >= maxRowGroup.bytes) this.#flush();
  }

  /** A table without rows still has its columns. */
  end(): void {
    if (this.#rows > 0 || !this.#hasWritten) this.#flush();
  }

  #flush(): void {
    const { Compression, EnabledStatistics, Table, WriterPropertiesBuilder } = this.#parquet;
    const properties = new WriterPropertiesBuilder()
      .setCompression(Compression.SNAPPY)
      // Dictionaries take three times as long as all the rest, and Snappy finds the repeats too.
      .setDictionaryEnabled(false)
      .setStatisticsEnabled(EnabledStatistics.Chunk)
      .build();
    const stream = [this.#table.toArrow("schema"), ...this.#batches, this.#table.toArrow("end")];
    this.#batches = [];
    this.#rows = this.#bytes = 0;
    this.#hasWritten = true;
    this.#write(this.#parquet.writeParquet(Table.fromIPCStream(Buffer.concat(stream)), properties));
  }
}
