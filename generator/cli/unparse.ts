import { compile } from "../api/index.js";
import { readInput, writeOutput } from "./files.js";
import type { ConversionFlags } from "./flags.js";
import { reportDataError, reportValidationErrors } from "./report.js";
import { compileOptionsOf, runOptionsOf } from "./settings.js";

export async function runUnparse(file: string, flags: ConversionFlags): Promise<number> {
  const module = await compile({ ...compileOptionsOf(flags), only: ["unparse"] });
  const infoset = await readInput(file);
  const value = flags.infosetType === "json" ? module.fromJson(infoset) : module.fromXml(infoset);
  const outcome = module.safeUnparse(value, runOptionsOf(flags));
  if (!outcome.ok) return reportDataError(outcome.error);
  writeOutput(flags.output, outcome.bytes);
  return reportValidationErrors(outcome.validationErrors);
}
