import { findMainRecords, isOneRun, type RecordRoute } from "../../analysis/record-routes.js";
import { type Conversion, openConversion } from "./conversion.js";
import { checkExiFlags, exiOf, isExi } from "./exi/flags.js";
import type { ConversionFlags } from "../flags.js";
import { type Input, reading } from "../input.js";
import { layoutOfRoute } from "./record-layout.js";
import { unparseDocument, unparseTree } from "./unparse-document.js";
import { unparseRecords } from "./unparse-records.js";

/** The records to go by. A writer of records does not add up its output, so a limit rules that out. */
function routeFor(
  { analysis, named }: Conversion,
  flags: ConversionFlags,
): RecordRoute | undefined {
  const { root } = analysis.document;
  const hasLimit = (flags.limit?.maxOutputBytes ?? Infinity) < Infinity;
  if (hasLimit) return undefined;
  return named && isOneRun(root, named) ? named : findMainRecords(analysis, "unparse");
}

/** The schema and the flags choose the way. The input has no say. */
export async function unparse(conversion: Conversion, input: Input, flags: ConversionFlags) {
  const { analysis, named, load } = conversion;
  if (flags.infosetType === "jsonl" || (flags.stream && !named))
    return unparseRecords(conversion, input, flags);
  const route = routeFor(conversion, flags);
  const module = await load(["unparse"], { records: route ?? [] });
  if (!route) return unparseTree(module, analysis.document.root, input, flags);
  return unparseDocument(module, layoutOfRoute(module.description, analysis, route), input, flags);
}

export async function runUnparse(file: string, given: ConversionFlags): Promise<number> {
  checkExiFlags(given);
  const conversion = await openConversion("unparse", file, given);
  const flags = isExi(given) ? { ...given, exi: exiOf(conversion, given) } : given;
  return reading(file, (input) => unparse(conversion, input, flags));
}
