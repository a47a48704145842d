import { compile } from "../api/index.js";
import { BlobFiles, readInput, writeOutput } from "./files.js";
import type { ConversionFlags } from "./flags.js";
import { reportDataError, reportValidationErrors } from "./report.js";
import { compileOptionsOf, runOptionsOf } from "./settings.js";

export async function runParse(file: string, flags: ConversionFlags): Promise<number> {
  const module = await compile({ ...compileOptionsOf(flags), only: ["parse"] });
  const data = await readInput(file);
  const blobs = new BlobFiles();
  const outcome = module.safeParse(data, runOptionsOf(flags, blobs));
  if (!outcome.ok) {
    blobs.discard();
    return reportDataError(outcome.error, data);
  }
  if (flags.infosetType === "xml") writeOutput(flags.output, module.toXml(outcome.value));
  if (flags.infosetType === "json") writeOutput(flags.output, module.toJson(outcome.value));
  return reportValidationErrors(outcome.validationErrors);
}
