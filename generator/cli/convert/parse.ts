import { findMainRecords, isBlocked, type RecordRoute } from "../../analysis/record-routes.js";
import type { ConversionFlags } from "../flags.js";
import { reading, type Input } from "../input.js";
import { defaultTunables } from "../../schema/tunables.js";
import { BlobFiles } from "./blobs.js";
import { openConversion, type Conversion } from "./conversion.js";
import { parseDocument } from "./parse-document.js";
import { parseRecords } from "./parse-records.js";
import { isTable, namingRows, parseTable } from "./parse-table.js";
import { parseTree } from "./parse-tree.js";
import { keepingRejects } from "./rejects.js";

/** Limits that hold for one value, and so mean the same with records as without. */
const localLimits = ["maxTextBytes", "maxLayerBytes", "maxRecordBytes", "maxInfosetDepth"];

/** The records to go by unasked. A cursor's budgets start anew with each, so a user's rule that out. */
function routeFor(
  { analysis }: Conversion,
  { limit = {} }: ConversionFlags,
): RecordRoute | undefined {
  const hasBudget =
    analysis.tunables.maxOccursBounds < defaultTunables.maxOccursBounds ||
    Object.entries(limit).some(([name, value]) => value < Infinity && !localLimits.includes(name));
  return hasBudget ? undefined : findMainRecords(analysis, "parse");
}

/** The schema and the flags choose the way. The input has no say. */
function parse(conversion: Conversion, input: Input, flags: ConversionFlags, blobs: BlobFiles) {
  if (isTable(flags)) return parseTable(conversion, input, flags, blobs);
  const { named } = conversion;
  // A document shows its blocks, so it is written by those.
  const isByBlocks = named && isBlocked(named) && ["xml", "json"].includes(flags.infosetType);
  if (flags.stream || (named && !isByBlocks) || flags.infosetType === "jsonl")
    return parseRecords(conversion, input, flags, blobs);
  const route = routeFor(conversion, flags);
  return route
    ? parseDocument(conversion, route, input, flags, blobs)
    : parseTree(conversion, input, flags, blobs);
}

export async function parseFile(conversion: Conversion, file: string, flags: ConversionFlags) {
  const blobs = new BlobFiles(flags.output);
  try {
    return await reading(file, (input) => parse(conversion, input, flags, blobs));
  } catch (error) {
    if (!flags.stream && flags.infosetType !== "jsonl") blobs.discard();
    blobs.checkWritten();
    throw error;
  } finally {
    blobs.discardUnnamed();
  }
}

export async function runParse(file: string, given: ConversionFlags): Promise<number> {
  const flags = isTable(given) ? await namingRows(given) : given;
  const conversion = await openConversion("parse", file, flags);
  return keepingRejects(conversion, file, flags, (each) => parseFile(each, file, flags));
}
