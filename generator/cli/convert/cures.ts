import { DfdlError } from "../../../runtime-min/core/errors.js";
import { openCursor } from "../../../runtime-min/cursors/cursor.js";
import { findMainRecords } from "../../analysis/record-routes.js";
import { cured, mayBeCured } from "../../api/cures.js";
import type { DataWindow } from "../data-window.js";
import { chunkBytes } from "../files.js";
import type { ConversionFlags } from "../flags.js";
import type { Conversion } from "./conversion.js";

/** Throws a `DfdlError` unless the data parses. It goes by records where it can, and keeps none. */
async function checkData(conversion: Conversion, data: DataWindow, flags: ConversionFlags) {
  const { analysis, named, load } = conversion;
  const blobs = { write: () => "", read: () => new Uint8Array() };
  const options = { limits: flags.limit ?? {}, blobs, onWarning() {}, onInvalid() {} };
  const isMessages = flags.stream || flags.infosetType === "jsonl";
  const records = named ?? (isMessages ? [] : findMainRecords(analysis, "parse"));
  if (!records) {
    const { parse } = await load(["parse"], { sink: "nothing" });
    return void parse(data.subarray(0, data.length), options);
  }
  const { cursorFormat } = await load(["cursor"], { records, packed: flags.packed ?? true });
  const cursor = openCursor(cursorFormat, undefined, options);
  for (let at = 0; at < data.length; at += chunkBytes) {
    cursor.push(data.subarray(at, at + chunkBytes));
    while (cursor.advance());
  }
  cursor.end();
  while (cursor.advance());
}

/** The error of a parse, which names daffodilCompatibility if the data parses with that. */
export async function withCure(
  error: DfdlError,
  conversion: Conversion,
  data: DataWindow | undefined,
  flags: ConversionFlags,
): Promise<DfdlError> {
  if (!data || !mayBeCured(error) || conversion.analysis.tunables.daffodilCompatibility)
    return error;
  try {
    await checkData(await conversion.compatible(), data, flags);
  } catch (other) {
    if (other instanceof DfdlError) return error;
    throw other;
  }
  return cured(error);
}
