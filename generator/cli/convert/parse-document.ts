import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import type {
  ConverterHooks,
  ConverterOptions,
} from "../../../runtime-min/converters/text-converter.js";
import { withRecords } from "../../../runtime-min/infoset/envelope.js";
import { isFailureFinal, isHeaderLate, type RecordRoute } from "../../analysis/record-routes.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings, TextSample } from "../misreadings.js";
import { isReplaceable, openDocumentOutput } from "../output.js";
import { printWarning } from "../report.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { BlobFiles } from "./blobs.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { diagnose } from "./diagnosis.js";
import { HeldMessages, HeldViolations, HeldWarnings } from "./held-messages.js";
import { writingInfosets } from "./infoset-output.js";
import { LastBits } from "./last-bits.js";
import { parseTree, reportFailure } from "./parse-tree.js";
import { Progress } from "./progress.js";
import { hasBlobOutside, layoutOfRoute, primitivesIn } from "./record-layout.js";
import { survey } from "./survey.js";
import { writeText } from "./text-records.js";

/**
 * Does what `parseTree` does, without the tree. A first reading finds any error and all that lies
 * around the records, so that nothing is written of bad data. A second one writes the records. Where
 * the output can be taken back, the first does that too.
 */
export async function parseDocument(
  conversion: Conversion,
  route: RecordRoute,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
): Promise<number> {
  const { analysis } = conversion;
  const { infosetType, quoteInexact } = flags;
  const module = await conversion.load(infosetType === "null" ? ["cursor"] : ["cursor", "text"], {
    records: route,
  });
  const layout = layoutOfRoute(module.description, analysis, route);
  const progress = new Progress(input, infosetType === "null" ? undefined : flags.output);
  // The tree has no records, and so no limit on them.
  const limits = { ...flags.limit, maxRecordBytes: Infinity };
  const [warnings, asserts] = [new HeldWarnings(), new HeldMessages()];
  const violations = flags.validate === "off" ? undefined : new HeldViolations(layout, false);
  const sample = new TextSample(layout.record);
  const options = {
    limits,
    blobs: hasBlobOutside(layout) ? blobs : blobs.unkept,
    onWarning: warnings.add,
    onInvalid: asserts.addError,
  };
  const { root } = analysis.document;
  const lastBits = new LastBits(root);
  const parser = lastBits.watchingCursor(module.cursorFormat);
  // Its warnings must wait for those of the parse.
  const causes = new Set<string>();
  const misreadings = new Misreadings((cause) => causes.add(cause));
  const write = async (options: ConverterOptions, hooks: ConverterHooks, lastBits?: LastBits) => {
    const format = infosetType as TextFormat;
    const reading = {
      conversion: module.textFormat,
      format,
      options: { ...options, quoteInexact },
      hooks,
      lastBits,
    };
    return writingInfosets(openDocumentOutput(flags.output), blobs, misreadings, (output) =>
      writeText(reading, input, progress, output),
    );
  };
  const isWrittenAtOnce =
    infosetType !== "null" &&
    !violations &&
    !isHeaderLate(root, route) &&
    !primitivesIn(layout.root).has("anyURI") &&
    isReplaceable(flags.output);
  input.keep();
  let found;
  try {
    found = isWrittenAtOnce
      ? await write(options, { inspect: (record) => !sample.add(record).isFull }, lastBits)
      : await survey(parser, input, options, progress, (cursor) => {
          if (!violations && sample.isFull) return;
          const record = cursor.copy();
          sample.add(record);
          violations?.check(record, cursor.count);
        });
  } catch (error) {
    blobs.checkWritten();
    if (!isDfdlError(error)) throw error;
    // The tree's parser may go back over records, and it measures its limits by the whole input.
    const data = await input.whole();
    const isFinal = error.kind !== "limit" && isFailureFinal(root, route);
    const quiet = { limits, blobs: blobs.unkept };
    const isCounted = route.at(-1)!.occurs.kind === "expression";
    const { cursorFormat } =
      isFinal && isCounted
        ? await conversion.load(["cursor"], { records: route, limitsRecordCount: true })
        : module;
    const cause = isFinal && diagnose(cursorFormat, data, quiet);
    if (!cause) return parseTree(conversion, input, flags, blobs, { expectsFailure: true });
    warnings.print(false);
    return reportFailure(await withCure(cause, conversion, data, flags), module.sources, data);
  }

  const { document, count } = found;
  warnings.print(true);
  lastBits.warn(input.lastByte);
  misreadings.checkStart(count > 0 ? withRecords(document, layout.keys, sample.texts) : document);
  if (infosetType !== "null" && !isWrittenAtOnce) await write({ limits, blobs }, { known: found });
  for (const cause of causes) printWarning(cause);
  return Math.max(asserts.report(), violations?.report(document, count) ?? 0);
}
