import { DfdlError } from "../../runtime-min/errors.js";
import { compile } from "../api/index.js";
import type { ConversionFlags } from "./flags.js";
import { Input } from "./input.js";
import { guessInfosetFlags } from "./misreadings.js";
import { writeDocument } from "./output.js";
import { reportDataError, reportValidationErrors } from "./report.js";
import { compileOptionsOf, runOptionsOf } from "./settings.js";
import { unparseRecords } from "./unparse-records.js";

export async function runUnparse(file: string, flags: ConversionFlags): Promise<number> {
  const { infosetType, records, stream } = flags;
  const only = ["unparse", "description"] as const;
  const module = await compile({ ...compileOptionsOf(flags), records, only });
  const input = new Input(file);
  if (infosetType === "jsonl") return unparseRecords(module, input, flags);
  if (stream && records === undefined) return unparseRecords(module, input, flags);
  const infoset = await input.readAll();
  const options = runOptionsOf(flags);
  let value;
  try {
    value = (infosetType === "json" ? module.fromJson : module.fromXml)(infoset, options);
  } catch (error) {
    if (!(error instanceof DfdlError)) throw error;
    error.message += guessInfosetFlags(infoset, flags);
    throw error;
  }
  const outcome = module.safeUnparse(value, options);
  if (!outcome.ok) return reportDataError(outcome.error, module.sources);
  await writeDocument(flags.output, outcome.bytes);
  return reportValidationErrors(outcome.validationErrors);
}
