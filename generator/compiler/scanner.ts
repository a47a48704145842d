import { DfdlError } from "../../runtime-min/core/errors.js";
import { Program } from "../../templates/context/program.js";
import { analyse, type Analysis } from "../analysis/analyse.js";
import type { AnalysisContext } from "../analysis/instances.js";
import { makePlan, type Plan } from "../analysis/plan/plan.js";
import { findRecords } from "./record-path.js";
import { selectPaths } from "./select-paths.js";

/**
 * What finds the boundaries of a program's records: the same schema with no field selected. It hops
 * over what has a stated length, scans what is delimited, and keeps the checks that decide either.
 */
export function scannerOf(program: Program, analysis: Analysis, context: AnalysisContext): Program {
  const { route, keys, packing, splitting } = program.plan.records;
  const { obstacle } = splitting();
  if (obstacle) throw new DfdlError("schema", `the records cannot be split, since ${obstacle}`);
  const { diagnostics } = context;
  const isWholeInput = route.length > 0;
  const document = selectPaths(analysis, [], { route, isWholeInput }, diagnostics);
  const records = isWholeInput ? findRecords(document.root, keys.join("/"), diagnostics) : [];
  const options = { records, packed: packing !== undefined, isSplit: true };
  const plan = makePlan(analyse(document, context, analysis.fastPaths), options);
  // It shares a module with the whole parser, and is never given a datagram.
  const own: Plan = {
    ...plan,
    nameOf: (type) => `scanned ${plan.nameOf(type)}`,
    fast: { ...plan.fast, gathers: () => false },
  };
  return new Program(own, { ...program.options, omitsValidation: true });
}
