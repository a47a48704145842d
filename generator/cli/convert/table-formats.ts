import type { ColumnCursor } from "../../../runtime-min/columns/column-cursor.js";
import type { CsvConverter, CsvOptions } from "../../../runtime-min/columns/csv-converter.js";
import type { BroadPart } from "../../../templates/api/features.js";
import type { Output } from "../output.js";
import type { ConversionModule } from "./conversion.js";

/* The files that hold a table. */

type Table = ColumnCursor<unknown, unknown>;
/** Gives a turn for each batch of a cursor. */
export type Batches = AsyncGenerator<void, void>;

/** The start of a message that never comes. Without it, a reader takes a cut stream for a whole one. */
const brokenMessage = Uint8Array.of(0xff, 0xff, 0xff, 0xff, 8, 0, 0, 0, 0);

async function writeArrow(table: Table, batches: Batches, output: Output): Promise<void> {
  output.write(table.toArrow("schema"));
  for (;;) {
    const { done } = await batches.next().catch((error: unknown) => {
      output.write(brokenMessage);
      throw error;
    });
    output.write(table.toArrow(done ? "end" : "batch"));
    if (done) return;
  }
}

/** A row group is held in memory until it is whole. */
const maxRowGroup = { rows: 0x20000, bytes: 0x2000000 };

/** After an error the file gets no footer, without which no reader opens it. */
async function writeParquet(table: Table, batches: Batches, output: Output): Promise<void> {
  const parquet = await import("parquet-wasm");
  const properties = new parquet.WriterPropertiesBuilder()
    .setCompression(parquet.Compression.SNAPPY)
    // Dictionaries take three times as long as all the rest, and Snappy finds the repeats too.
    .setDictionaryEnabled(false)
    .setMaxRowGroupSize(maxRowGroup.rows)
    .setMaxRowGroupBytes(maxRowGroup.bytes)
    .build();
  let failure: { readonly error: unknown } | undefined;
  let isFirst = true;
  const pull = async (controller: ReadableStreamDefaultController) => {
    try {
      const { done } = await batches.next();
      // The library takes the schema from the first batch, so a table without rows needs one too.
      if (!done || isFirst) {
        const held = parquet.Table.fromIPCStream(table.toArrow());
        controller.enqueue(held.recordBatch(0));
        held.free();
      }
      isFirst = false;
      if (done) controller.close();
    } catch (error) {
      failure = { error };
      controller.close();
    }
  };
  try {
    const source = new ReadableStream({ pull }, { highWaterMark: 0 });
    const file = await parquet.transformParquetStream(source, properties);
    for await (const bytes of file as unknown as AsyncIterable<Uint8Array>) {
      if (!failure) output.write(bytes);
    }
  } catch (error) {
    failure ??= { error };
  }
  if (failure) throw failure.error;
}

/** A cursor that is yet to be fed, and what writes its batches. */
interface TableWriter {
  readonly cursor: Table;
  write(batches: Batches): Promise<void>;
}

interface TableFormat {
  readonly part: BroadPart;
  open(module: ConversionModule, options: CsvOptions, output: Output): TableWriter;
}

function columnFormat(write: typeof writeArrow): TableFormat {
  return {
    part: "table",
    open(module, options, output) {
      const cursor = module.columns(undefined, { ...options, fillsBatches: true });
      return { cursor, write: (batches) => write(cursor, batches, output) };
    },
  };
}

const csvFormat: TableFormat = {
  part: "csvTable",
  open(module, options, output) {
    const converter = module.csvConverter(output.write, options) as CsvConverter;
    return {
      cursor: converter.cursor,
      async write(batches) {
        while (!(await batches.next()).done) converter.writeBatch();
        converter.end();
      },
    };
  },
};

export const tableFormats: ReadonlyMap<string, TableFormat> = new Map([
  ["csv", csvFormat],
  ["arrow", columnFormat(writeArrow)],
  ["parquet", columnFormat(writeParquet)],
]);
