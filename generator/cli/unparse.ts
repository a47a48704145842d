import { compile } from "../api/index.js";
import { CommandError } from "./exit-codes.js";
import type { ConversionFlags } from "./flags.js";
import { Input } from "./input.js";
import { writeDocument } from "./output.js";
import { reportDataError, reportValidationErrors } from "./report.js";
import { compileOptionsOf, runOptionsOf } from "./settings.js";
import { unparseRecords } from "./unparse-records.js";

export async function runUnparse(file: string, flags: ConversionFlags): Promise<number> {
  const { infosetType, records, stream } = flags;
  if (records !== undefined && infosetType !== "jsonl") {
    throw new CommandError("usage", "unparse takes --records only with -I jsonl");
  }
  const only = ["unparse", "description"] as const;
  const module = await compile({ ...compileOptionsOf(flags), records, only });
  const input = new Input(file);
  if (stream || infosetType === "jsonl") return unparseRecords(module, input, flags);
  const infoset = await input.readAll();
  const options = runOptionsOf(flags);
  const read = infosetType === "json" ? module.fromJson : module.fromXml;
  const outcome = module.safeUnparse(read(infoset, options), options);
  if (!outcome.ok) return reportDataError(outcome.error, module.sources);
  await writeDocument(flags.output, outcome.bytes);
  return reportValidationErrors(outcome.validationErrors);
}
