import type { CompiledModule } from "../api/types.js";
import { isDfdlError } from "../tdml/failures.js";
import { BlobFiles } from "./files.js";
import type { ConversionFlags } from "./flags.js";
import type { Input } from "./input.js";
import { openDocumentOutput, openRecordOutput, writingTo } from "./output.js";
import { Progress } from "./progress.js";
import { recordFormat } from "./record-formats.js";
import { recordLayout } from "./record-layout.js";
import { reportDataError, warnOfMisreadings } from "./report.js";
import { runOptionsOf } from "./settings.js";

/** Text is written once it has this many characters, and whenever the input pauses. */
const maxPendingLength = 0x10000;

/** Converts in flat memory. Returns the exit code. An error comes after the last good record. */
export async function parseRecords(
  module: CompiledModule,
  input: Input,
  flags: ConversionFlags,
): Promise<number> {
  const { records: path, infosetType } = flags;
  const root = module.description!;
  const layout =
    path === undefined || infosetType === "null" ? undefined : recordLayout(root, path);
  const format = recordFormat(infosetType, root, layout);
  const progress = new Progress(input, format && flags.output);
  const blobs = new BlobFiles();
  const options = { ...runOptionsOf(flags, blobs), onInvalid: progress.onInvalid };
  const batches = module.streamBatches(input.chunks(), options);
  const document = () => batches.document;
  const output = format?.isDocument
    ? openDocumentOutput(flags.output)
    : openRecordOutput(format ? flags.output : "-", input.stats);
  try {
    await writingTo(output, async () => {
      let count = 0;
      let isFirst = true;
      for await (const batch of batches) {
        if (isFirst) warnOfMisreadings([batches.document, batch]);
        isFirst = false;
        let text = "";
        for (const record of batch) {
          text += format?.record(record, ++count, document) ?? "";
          if (text.length < maxPendingLength) continue;
          await output.write(text);
          text = "";
        }
        await output.write(text);
        progress.add(batch.length);
      }
      await output.write(format?.end(count, document) ?? "");
    });
  } catch (error) {
    if (format?.isDocument) blobs.discard();
    progress.clear();
    if (isDfdlError(error)) return reportDataError(error, module.sources, input.window);
    throw error;
  } finally {
    progress.clear();
    input.close();
  }
  return progress.exitCode;
}
