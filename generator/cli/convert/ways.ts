import {
  findMainRecords,
  isBlocked,
  keysOfRoute,
  type RecordRoute,
} from "../../analysis/record-routes.js";
import { defaultTunables } from "../../schema/tunables.js";
import { CommandError } from "../exit-codes.js";
import { compileOptionsOf } from "../settings.js";
import { conversionOf, openConversion, withNamed, type Conversion } from "./conversion.js";
import { parsesOnlyAsItIs } from "./gzip-trial.js";
import type { ParseFlags } from "./parse-flags.js";
import { byRejectedRecords, intoBlocks } from "./rejected-records.js";
import { tableFormats } from "./table-encoders.js";

/* The schema and the flags choose the way in which `parse` goes. The input has no say. */

/** Limits that hold for one value, and so mean the same with records as without. */
const localLimits = ["maxTextBytes", "maxLayerBytes", "maxRecordBytes", "maxInfosetDepth"];

export function isTable({ infosetType }: ParseFlags): boolean {
  return tableFormats.has(infosetType);
}

/** Whether the output shows the blocks that records lie in, and so is written by those. */
function showsBlocks({ infosetType }: ParseFlags): boolean {
  return infosetType === "xml" || infosetType === "json";
}

/** The records to go by unasked. A cursor's budgets start anew with each, so a user's rule that out. */
export function documentRecordsOf(
  { analysis }: Conversion,
  { limit = {}, schematron }: ParseFlags,
): RecordRoute | undefined {
  // Rules see the whole tree.
  if (schematron) return undefined;
  const hasBudget =
    analysis.tunables.maxOccursBounds < defaultTunables.maxOccursBounds ||
    Object.entries(limit).some(([name, value]) => value < Infinity && !localLimits.includes(name));
  return hasBudget ? undefined : findMainRecords(analysis, "parse");
}

/** What the rows of a table are, or the records of a range. Empty for messages. */
function rowsOf({ analysis, named }: Conversion, flags: ParseFlags): RecordRoute {
  // Records that expressions read are found too for a range, which is then refused for that cause.
  const direction = flags.range ? "unparse" : "parse";
  const main = named || flags.stream ? undefined : findMainRecords(analysis, direction);
  return named ?? (main ? intoBlocks(main) : []);
}

/** The records that are written as they come. Empty for messages, and undefined for a document. */
export function liveRecordsOf(conversion: Conversion, flags: ParseFlags): RecordRoute | undefined {
  if (isTable(flags)) return rowsOf(conversion, flags);
  const { named } = conversion;
  const isByBlocks = named && isBlocked(named) && showsBlocks(flags);
  const isLive = flags.stream || (named && !isByBlocks) || flags.infosetType === "jsonl";
  return isLive ? (named ?? []) : undefined;
}

/** A selection starts below the rows, and must not change which they are. So they are found first. */
async function namingRows(flags: ParseFlags): Promise<ParseFlags> {
  if (flags.select === undefined || flags.records !== undefined || flags.stream) return flags;
  const whole = await conversionOf({ ...compileOptionsOf(flags), onWarning() {} });
  const keys = keysOfRoute(whole.analysis.document.root, rowsOf(whole, flags));
  return keys.length > 0 ? { ...flags, records: keys.join("/") } : { ...flags, stream: true };
}

/** A range is no document, so it goes by the records that `split` takes. */
function byRecordsOfRange(conversion: Conversion, flags: ParseFlags): Conversion {
  const rows = rowsOf(conversion, flags);
  if (rows.length === 0 && !liveRecordsOf(conversion, flags)) {
    const advice = "name the element that repeats with --records, or add --stream";
    throw new CommandError("usage", `there are no records to take a part of; ${advice}`);
  }
  return withNamed(conversion, isBlocked(rows) && showsBlocks(flags) ? rows.slice(0, -1) : rows);
}

/** Checks the schema. Records that other flags imply are then named, as if by --records. */
export async function openParse(
  file: string,
  given: ParseFlags,
): Promise<{ readonly conversion: Conversion; readonly flags: ParseFlags }> {
  const flags = isTable(given) || given.range ? await namingRows(given) : given;
  let conversion = await openConversion("parse", file, flags);
  if (flags.range) conversion = byRecordsOfRange(conversion, flags);
  if (flags.rejects !== undefined) conversion = byRejectedRecords(conversion, flags);
  const isPlain = flags.gzip === undefined && (await parsesOnlyAsItIs(conversion, file, flags));
  return { conversion, flags: isPlain ? { ...flags, gzip: false } : flags };
}
