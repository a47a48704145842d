import { compile } from "../api/index.js";
import type { CompiledModule } from "../api/types.js";
import { SchemaError } from "../diagnostics/diagnostics.js";
import { BlobFiles } from "./files.js";
import type { ConversionFlags } from "./flags.js";
import { Input } from "./input.js";
import { writeDocument } from "./output.js";
import { parseRecords } from "./parse-records.js";
import { findMainArray } from "./record-layout.js";
import {
  printError,
  reportDataError,
  reportValidationErrors,
  warnOfMisreadings,
} from "./report.js";
import { compileOptionsOf, runOptionsOf } from "./settings.js";

/** From this size on, a document is converted by records even if the user names none. */
const hugeInputBytes = 0x1000000;

async function parseWhole(module: CompiledModule, data: Uint8Array, flags: ConversionFlags) {
  const blobs = new BlobFiles();
  const outcome = module.safeParse(data, runOptionsOf(flags, blobs));
  if (!outcome.ok) {
    blobs.discard();
    const { error } = outcome;
    const exitCode = reportDataError(error, module.sources, data);
    if (error.leftOver && error.schemaLine === undefined) {
      printError("note: for one message after another, add --stream");
    }
    return exitCode;
  }
  warnOfMisreadings(outcome.value);
  if (flags.infosetType === "xml") await writeDocument(flags.output, module.toXml(outcome.value));
  if (flags.infosetType === "json") await writeDocument(flags.output, module.toJson(outcome.value));
  return reportValidationErrors(outcome.validationErrors);
}

export async function runParse(file: string, flags: ConversionFlags): Promise<number> {
  const options = { ...compileOptionsOf(flags), only: ["cursor", "description"] } as const;
  if (flags.stream || flags.records !== undefined || flags.infosetType === "jsonl") {
    const module = await compile({ ...options, records: flags.records });
    return parseRecords(module, new Input(file), flags);
  }
  const module = await compile({ ...options, only: ["parse", "description"] });
  const input = new Input(file);
  const { type } = module.description!;
  const records = type.kind === "simple" ? undefined : findMainArray(type);
  const data = await input.readAllIfShorterThan(records ? hugeInputBytes : Infinity);
  if (data) return parseWhole(module, data, flags);
  let streaming;
  try {
    streaming = await compile({ ...options, records, onWarning: undefined });
  } catch (error) {
    // The schema is right, so all that can be wrong is to take that array by records.
    if (!(error instanceof SchemaError)) throw error;
    return parseWhole(module, await input.readAll(), flags);
  }
  return parseRecords(streaming, input, { ...flags, records });
}
