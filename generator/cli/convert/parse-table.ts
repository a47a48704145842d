import type { ColumnBuilder } from "../../../runtime-min/columns/builder.js";
import type { ColumnCursor } from "../../../runtime-min/columns/column-cursor.js";
import type { BytesColumn } from "../../../runtime-min/columns/fields.js";
import { checkOneRun } from "../../../runtime-min/converters/record-lines.js";
import { findMainRecords, keysOfRoute, type RecordRoute } from "../../analysis/record-routes.js";
import { CommandError } from "../exit-codes.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { openDocumentOutput, writingTo } from "../output.js";
import { printWarning, reportDataError } from "../report.js";
import { compileOptionsOf, runOptionsOf } from "../settings.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { ValueFlags } from "../value-flags.js";
import type { BlobFiles } from "./blobs.js";
import { conversionOf, type Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { Progress } from "./progress.js";
import { layoutOfRoute } from "./record-layout.js";
import { intoBlocks } from "./rejected-records.js";
import { tableFormats, type Batches } from "./table-formats.js";

/** How many strings of each column are looked at for signs of a wrong encoding. */
const maxSampledRows = 16;

/** Empty for messages. */
function rowsOf({ analysis, named }: Conversion, flags: ConversionFlags): RecordRoute {
  const main = named || flags.stream ? undefined : findMainRecords(analysis, "parse");
  return named ?? (main ? intoBlocks(main) : []);
}

/** A selection starts below the rows, and must not change which they are. So they are found first. */
export async function namingRows(flags: ConversionFlags & ValueFlags): Promise<ConversionFlags> {
  if (flags.select === undefined || flags.records !== undefined || flags.stream) return flags;
  const whole = await conversionOf({ ...compileOptionsOf(flags), onWarning() {} });
  const keys = keysOfRoute(whole.analysis.document.root, rowsOf(whole, flags));
  return keys.length > 0 ? { ...flags, records: keys.join("/") } : { ...flags, stream: true };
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
function textWatcher(cursor: ColumnCursor<unknown, unknown>, blobs: BlobFiles) {
  const columns = stringColumns(cursor.current as unknown as ColumnBuilder);
  const misreadings = new Misreadings(printWarning);
  let isFirst = true;
  return () => {
    if (isFirst) misreadings.checkStart(columns.map(sampleOf));
    isFirst = false;
    for (const column of columns) {
      const bytes = bytesOfRows(column, 0, column.length);
      misreadings.checkOutput(bytes);
      blobs.noteNamed(bytes);
    }
  };
}

export function isTable({ infosetType, escapeFormulas }: ConversionFlags): boolean {
  const format = tableFormats.get(infosetType);
  if (escapeFormulas && format?.part !== "csvTable")
    throw new CommandError("usage", "--escape-formulas needs -I csv");
  return format !== undefined;
}

/** Writes the records as the rows of a table. Returns the exit code. */
export async function parseTable(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
): Promise<number> {
  const records = rowsOf(conversion, flags);
  const format = tableFormats.get(flags.infosetType)!;
  const module = await conversion.load([format.part], { records, packed: flags.packed ?? true });
  const root = module.description;
  const layout = records[0] && layoutOfRoute(root, conversion.analysis, records, true);
  if (!conversion.named && (layout?.header || layout?.trailer)) {
    const path = layout.keys.join("/");
    printWarning(
      `the table has only ${path}; say so with --records ${path}, or take all with --stream`,
    );
  }
  const progress = new Progress(input, flags.output);
  const options = {
    ...runOptionsOf(flags, blobs),
    ...conversion.rejecting,
    onInvalid: progress.onInvalid,
    escapeFormulas: flags.escapeFormulas,
  };
  async function* batchesOf(cursor: ColumnCursor<unknown, unknown>): Batches {
    const watchText = textWatcher(cursor, blobs);
    function* drain() {
      while (cursor.advance()) yield watchText();
      progress.show(cursor.count);
    }
    for await (const chunk of input.chunks()) {
      cursor.push(chunk);
      yield* drain();
    }
    cursor.end();
    yield* drain();
    if (layout) checkOneRun(layout, cursor.document);
  }
  try {
    const output = openDocumentOutput(flags.output);
    await writingTo(output, () => {
      const { cursor, write } = format.open(module, options, output);
      return write(batchesOf(cursor));
    });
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
