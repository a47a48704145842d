import type { ColumnBuilder } from "../../../runtime-min/columns/builder.js";
import type { ColumnCursor } from "../../../runtime-min/columns/column-cursor.js";
import type { CsvConverter } from "../../../runtime-min/columns/csv-converter.js";
import type { BytesColumn } from "../../../runtime-min/columns/fields.js";
import { checkOneRun, type RecordLines } from "../../../runtime-min/converters/record-lines.js";
import type { BroadPart } from "../../../templates/api/features.js";
import type { ConversionModule } from "./conversion.js";
import { watchText, type Encoder, type Reading } from "./encoder.js";
import { RowGroups } from "./parquet/row-groups.js";

/** A cursor that is yet to be fed, and what writes its batches. */
interface TableWriter {
  readonly cursor: ColumnCursor<unknown, unknown>;
  writeBatch(): void;
  end?(): void;
}

interface TableFormat {
  readonly part: BroadPart;
  load(module: ConversionModule): Promise<(reading: Reading) => TableWriter>;
}

function columnsOf(module: ConversionModule, { options }: Reading): TableWriter["cursor"] {
  return module.columns(undefined, { ...options, fillsBatches: true });
}

const csvFormat: TableFormat = {
  part: "csvTable",
  load: async (module) => (reading) => {
    const converter = module.csvConverter(reading.write, reading.options) as CsvConverter;
    if (reading.isTableBegun) converter.omitNames();
    const writeBatch = () => converter.writeBatch();
    return { cursor: converter.cursor, writeBatch, end: () => converter.end() };
  },
};

const arrowFormat: TableFormat = {
  part: "table",
  load: async (module) => (reading) => {
    const cursor = columnsOf(module, reading);
    if (!reading.isTableBegun) reading.write(cursor.toArrow("schema"));
    return { cursor, writeBatch: () => reading.write(cursor.toArrow("batch")) };
  },
};

const parquetFormat: TableFormat = {
  part: "table",
  async load(module) {
    const parquet = await import("parquet-wasm");
    return (reading) => {
      const cursor = columnsOf(module, reading);
      const groups = new RowGroups(parquet, cursor, reading.write);
      return { cursor, writeBatch: () => groups.addBatch(), end: () => groups.end() };
    };
  },
};

export const tableFormats: ReadonlyMap<string, TableFormat> = new Map([
  ["csv", csvFormat],
  ["arrow", arrowFormat],
  ["parquet", parquetFormat],
]);

function stringColumns(column: ColumnBuilder): BytesColumn[] {
  const isText = column.field.type === "string";
  return isText ? [column as unknown as BytesColumn] : column.children.flatMap(stringColumns);
}

function bytesOfRows({ values, offsets }: BytesColumn, from: number, to: number): Buffer {
  return Buffer.from(values.buffer, offsets[from], offsets[to]! - offsets[from]!);
}

/** `lines` is undefined if the rows are messages. */
export function tableEncoder(
  writer: TableWriter,
  reading: Reading,
  lines: RecordLines | undefined,
): Encoder {
  const { cursor } = writer;
  const { misreadings } = reading;
  const columns = stringColumns(cursor.current as unknown as ColumnBuilder);
  const drain = () => {
    while (cursor.advance()) {
      for (let row = 0; misreadings.wantsSample && row < cursor.current.length; row++) {
        const filled = columns.filter(({ length }) => row < length);
        misreadings.addSample(filled.map((each) => bytesOfRows(each, row, row + 1).toString()));
      }
      for (const column of columns) watchText(reading, bytesOfRows(column, 0, column.length));
      writer.writeBatch();
    }
  };
  return {
    cursor,
    drain,
    end() {
      cursor.end();
      drain();
      if (lines) checkOneRun(lines, cursor.document);
      writer.end?.();
    },
  };
}
