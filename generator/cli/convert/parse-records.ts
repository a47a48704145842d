import { streamRecordBatches } from "../../../runtime-min/streams/parse-stream.js";
import { isHeaderLate } from "../../analysis/record-routes.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { BlobFiles } from "./blobs.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import type { ConversionFlags } from "../flags.js";
import { writingInfosets } from "./infoset-output.js";
import type { Input } from "../input.js";
import { LastBits } from "./last-bits.js";
import { Misreadings } from "../misreadings.js";
import { noOutput, openDocumentOutput, openRecordOutput } from "../output.js";
import { Progress } from "./progress.js";
import { recordFormat } from "./record-formats.js";
import { checkOneRun, hasBlobOutside, layoutOfRoute } from "./record-layout.js";
import { printWarning, reportDataError } from "../report.js";
import { runOptionsOf } from "../settings.js";
import { survey } from "./survey.js";

/**
 * Writes each message, or each record that the user has named, as soon as it is read. Returns the
 * exit code. An error comes after the last good record.
 */
export async function parseRecords(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
): Promise<number> {
  const { analysis, named, load, rejecting } = conversion;
  const { infosetType } = flags;
  const module = await load(["cursor"], { packed: flags.packed ?? true });
  const root = module.description;
  const isWritten = infosetType !== "null";
  const layout =
    named && isWritten ? layoutOfRoute(root, analysis, named, infosetType === "jsonl") : undefined;
  const isDocument = layout !== undefined && infosetType !== "jsonl";
  const progress = new Progress(input, isWritten ? flags.output : undefined);
  const options = { ...runOptionsOf(flags, blobs), onInvalid: progress.onInvalid, ...rejecting };
  const misreadings = new Misreadings(printWarning);
  const lastBits = new LastBits(analysis.document.root);
  try {
    // The header is written first, so one that may come late takes a reading of its own.
    let known: { readonly document: unknown } | undefined;
    if (layout && isHeaderLate(analysis.document.root, named!)) {
      const store = hasBlobOutside(layout) ? blobs : blobs.unkept;
      known = await survey(
        module.cursorFormat,
        input.keep(),
        { limits: flags.limit ?? {}, blobs: store },
        progress,
      );
    }
    const parser = named ? lastBits.watchingCursor(module.cursorFormat) : module.cursorFormat;
    const batches = streamRecordBatches(parser, input.chunks(), options);
    const document = () => (known ?? batches).document;
    const open = isDocument ? openDocumentOutput : openRecordOutput;
    const output = isWritten ? open(flags.output) : noOutput;
    await writingInfosets(output, blobs, misreadings, async ({ write, flush }) => {
      const format = isWritten ? recordFormat(infosetType, root, layout, write) : undefined;
      let count = 0;
      for await (const batch of batches) {
        if (count === 0) misreadings.checkStart([document(), batch]);
        for (const record of batch) {
          count++;
          format?.record(record, count, document);
        }
        flush();
        progress.show(count);
      }
      if (layout) checkOneRun(layout, document());
      lastBits.warn(input.lastByte);
      format?.end(count, document);
    });
  } catch (error) {
    if (isDocument) blobs.discard();
    progress.clear();
    blobs.checkWritten();
    if (!isDfdlError(error)) throw error;
    const { window } = input;
    return reportDataError(
      await withCure(error, conversion, window, flags),
      module.sources,
      window,
    );
  } finally {
    progress.clear();
  }
  return progress.finish();
}
