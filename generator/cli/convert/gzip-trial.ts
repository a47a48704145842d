import { closeSync, openSync, statSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import { readRange, withFile } from "../files.js";
import { startsGzip } from "../gzip.js";
import type { ConversionFlags } from "../flags.js";
import type { Conversion } from "./conversion.js";

/* A schema may describe the gzip container itself, or other data that happens to start as gzip does. */

const triedBytes = 0x8000;

function startOf(file: string): { start: Uint8Array; isWhole: boolean } | undefined {
  const stats = withFile("read", file, () => statSync(file));
  if (!stats.isFile()) return undefined;
  const descriptor = withFile("read", file, () => openSync(file, "r"));
  try {
    const end = Math.min(stats.size, triedBytes);
    const start = withFile("read", file, () => readRange(descriptor, 0, end));
    return { start, isWhole: end === stats.size };
  } finally {
    closeSync(descriptor);
  }
}

/** Whether the start of a file that looks like gzip parses as it is, and only so. */
export async function parsesOnlyAsItIs(
  conversion: Conversion,
  file: string,
  { limit = {} }: ConversionFlags,
): Promise<boolean> {
  const found = file === "-" ? undefined : startOf(file);
  if (!found || !startsGzip(found.start)) return false;
  const module = await conversion.load(["cursor"], { records: [] });
  const parses = (bytes: () => Uint8Array): boolean => {
    try {
      const cursor = module.cursor(undefined, { limits: limit });
      cursor.push(bytes());
      if (found.isWhole) cursor.end();
      while (cursor.advance());
      return true;
    } catch {
      // The real parse reports what is wrong.
      return false;
    }
  };
  const content = () => gunzipSync(found.start, { finishFlush: constants.Z_SYNC_FLUSH });
  return parses(() => found.start) && !parses(content);
}
