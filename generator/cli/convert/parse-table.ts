import type { ColumnBuilder } from "../../../runtime-min/columns/builder.js";
import type { ColumnCursor } from "../../../runtime-min/columns/column-cursor.js";
import type { BytesColumn } from "../../../runtime-min/columns/fields.js";
import { checkOneRun } from "../../../runtime-min/converters/record-lines.js";
import { findMainRecords, type RecordRoute } from "../../analysis/record-routes.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { openDocumentOutput, writingTo } from "../output.js";
import { printWarning, reportDataError } from "../report.js";
import { runOptionsOf } from "../settings.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { BlobFiles } from "./blobs.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { Progress } from "./progress.js";
import { layoutOfRoute, primitivesIn } from "./record-layout.js";
import { intoBlocks } from "./rejected-records.js";
import { writeArrow, writeParquet, type Batches } from "./table-formats.js";

/** How many strings of each column are looked at for signs of a wrong encoding. */
const maxSampledRows = 16;

/** Empty for messages. */
function rowsOf({ analysis, named }: Conversion, flags: ConversionFlags): RecordRoute {
  const main = named || flags.stream ? undefined : findMainRecords(analysis, "parse");
  return named ?? (main ? intoBlocks(main) : []);
}

function stringColumns(column: ColumnBuilder): BytesColumn[] {
  const isText = column.field.type === "string";
  return isText ? [column as unknown as BytesColumn] : column.children.flatMap(stringColumns);
}

function bytesOfRows({ values, offsets }: BytesColumn, from: number, to: number): Buffer {
  return Buffer.from(values.buffer, offsets[from], offsets[to]! - offsets[from]!);
}

function sampleOf(column: BytesColumn): string[] {
  const length = Math.min(column.length, maxSampledRows);
  return Array.from({ length }, (_, row) => bytesOfRows(column, row, row + 1).toString());
}

/** Gives the text of each batch to what would read that of an infoset. */
function textWatcher(cursor: ColumnCursor<unknown, unknown>, blobs: BlobFiles | undefined) {
  const columns = stringColumns(cursor.current as unknown as ColumnBuilder);
  const misreadings = new Misreadings(printWarning);
  let isFirst = true;
  return () => {
    if (isFirst) misreadings.checkStart(columns.map(sampleOf));
    isFirst = false;
    for (const column of columns) {
      const bytes = bytesOfRows(column, 0, column.length);
      misreadings.checkOutput(bytes);
      blobs?.noteNamed(bytes);
    }
  };
}

/** Writes the records as the rows of a table. Returns the exit code. */
export async function parseTable(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
): Promise<number> {
  const records = rowsOf(conversion, flags);
  const module = await conversion.load(["table"], { records, packed: flags.packed ?? true });
  const root = module.description;
  const layout = records[0] && layoutOfRoute(root, conversion.analysis, records, true);
  if (!conversion.named && (layout?.header || layout?.trailer)) {
    const path = layout.keys.join("/");
    printWarning(
      `the table has only ${path}; say so with --records ${path}, or take all with --stream`,
    );
  }
  const progress = new Progress(input, flags.output);
  const cursor = module.columns(undefined, {
    ...runOptionsOf(flags, blobs),
    ...conversion.rejecting,
    onInvalid: progress.onInvalid,
    fillsBatches: true,
  });
  const watchText = textWatcher(cursor, primitivesIn(root).has("anyURI") ? blobs : undefined);
  function* drain() {
    while (cursor.advance()) yield watchText();
    progress.show(cursor.count);
  }
  async function* batches(): Batches {
    for await (const chunk of input.chunks()) {
      cursor.push(chunk);
      yield* drain();
    }
    cursor.end();
    yield* drain();
    if (layout) checkOneRun(layout, cursor.document);
  }
  try {
    const write = String(flags.infosetType) === "arrow" ? writeArrow : writeParquet;
    const output = openDocumentOutput(flags.output);
    await writingTo(output, () => write(cursor, batches(), output));
  } catch (error) {
    blobs.discard();
    progress.clear();
    blobs.checkWritten();
    if (!isDfdlError(error)) throw error;
    const { window } = input;
    const explained = await withCure(error, { ...conversion, named: records }, window, flags);
    return reportDataError(explained, module.sources, window);
  } finally {
    progress.clear();
  }
  return progress.finish();
}
