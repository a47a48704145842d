import { basename, resolve } from "node:path";
import { findSchemaFile, readSchemaLines } from "../../api/schema-lines.js";
import {
  bytesPerBlock,
  type BufferModel,
  type PageModel,
  type RowModel,
} from "../../explain/model.js";
import type { Explanation } from "../../explain/steps.js";
import { viewModelOf } from "../../explain/view-model.js";

/* What a page has room for of an explanation, with the schema's text. */

/** A longer buffer has only the blocks that rows start or end in. */
const maxWholeBytes = 0x40000;
const maxBlocksOfRow = 8;
/** Long values share this many characters. One that does not fit keeps only its start. */
const maxLongValues = 0x400000;
const shortValueLength = 1024;

function excerptOf(buffer: BufferModel, rows: readonly RowModel[]): BufferModel {
  const offsets = new Set<number>();
  const add = (start: number, count: number) => {
    const first = Math.floor(start / bytesPerBlock);
    for (let block = Math.max(first, 0); block < first + count; block++) {
      if (block * bytesPerBlock <= buffer.length) offsets.add(block * bytesPerBlock);
    }
  };
  for (const { kind, bits } of rows) {
    const [start, end] = [Math.floor(bits.start / 8), Math.ceil(bits.end / 8)];
    if (kind === "failure") add(start - bytesPerBlock, 3);
    add(start, Math.min(Math.ceil((end - start) / bytesPerBlock) || 1, maxBlocksOfRow));
    add(end - 1, 1);
  }
  const blocks = [...offsets].sort((a, b) => a - b);
  const bytes = Buffer.concat(blocks.map((at) => buffer.bytes.subarray(at, at + bytesPerBlock)));
  return { ...buffer, blocks, bytes };
}

function fitBuffers(
  buffers: readonly BufferModel[],
  rows: readonly RowModel[],
): PageModel["buffers"] {
  const rowsOf = buffers.map((): RowModel[] => []);
  for (const row of rows) rowsOf[row.bits.buffer]!.push(row);
  let room = maxWholeBytes;
  return buffers.map((buffer, number) => {
    const isWhole = buffer.length <= room;
    if (isWhole) room -= buffer.length;
    const { bytes, ...rest } = isWhole ? buffer : excerptOf(buffer, rowsOf[number]!);
    return { ...rest, base64: Buffer.from(bytes).toString("base64") };
  });
}

function fitValues(rows: readonly RowModel[]): RowModel[] {
  let room = maxLongValues;
  return rows.map((row) => {
    const { wholeValue = "" } = row;
    if (wholeValue.length <= shortValueLength) return row;
    if (wholeValue.length <= room) {
      room -= wholeValue.length;
      return row;
    }
    const charactersLeftOut = (row.charactersLeftOut ?? 0) + wholeValue.length - shortValueLength;
    return { ...row, wholeValue: wholeValue.slice(0, shortValueLength), charactersLeftOut };
  });
}

export function pageModelOf(explanation: Explanation, title: string): PageModel {
  const model = viewModelOf(explanation, {
    fileOf: (error) => findSchemaFile(error, explanation.sources),
  });
  // A page is for sharing, so it names no folder.
  const keys = new Map<string, string>();
  const rows = fitValues(model.rows).map((row) => {
    if (!row.schema) return row;
    const path = resolve(row.schema.file);
    if (!keys.has(path)) keys.set(path, `${keys.size}`);
    return { ...row, schema: { ...row.schema, file: keys.get(path)! } };
  });
  const files = Object.fromEntries(
    Array.from(keys, ([path, key]) => [
      key,
      { name: basename(path), lines: readSchemaLines(path) },
    ]),
  );
  return { ...model, title, rows, buffers: fitBuffers(model.buffers, rows), files };
}
