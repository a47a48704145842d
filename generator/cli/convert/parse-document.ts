import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { withRecords } from "../../../runtime-min/infoset/envelope.js";
import { isFailureFinal, isHeaderLate, type RecordRoute } from "../../analysis/record-routes.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { DataWindow } from "../data-window.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { noOutput, writingTo } from "../output.js";
import { printWarning } from "../report.js";
import type { BlobFiles } from "./blobs.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { diagnose } from "./diagnosis.js";
import type { Reading } from "./encoder.js";
import { feed } from "./feed.js";
import { HeldMessages, HeldViolations, HeldWarnings } from "./held-messages.js";
import type { Destination } from "./infoset-output.js";
import { LastBits } from "./last-bits.js";
import { parseTree, reportFailure } from "./parse-tree.js";
import { Progress } from "./progress.js";
import { hasBlobOutside, layoutOfRoute, primitivesIn } from "./record-layout.js";
import { nullEncoder, textEncoder } from "./text-encoders.js";

/** The tree has no records, and so no limit on them. */
export function limitsOfDocument({ limit }: ConversionFlags) {
  return { ...limit, maxRecordBytes: Infinity };
}

/**
 * The error that the tree's parser gives for data in which a cursor has found one. Undefined if only
 * that parser can tell: it may go back over records, and it measures its limits by the whole input.
 */
export async function findCause(
  conversion: Conversion,
  route: RecordRoute,
  flags: ConversionFlags,
  blobs: BlobFiles,
  { error, data }: { readonly error: DfdlError; readonly data: DataWindow },
): Promise<DfdlError | undefined> {
  if (error.kind === "limit" || !isFailureFinal(conversion.analysis.document.root, route))
    return undefined;
  const limitsRecordCount = route.at(-1)!.occurs.kind === "expression";
  const { cursorFormat } = await conversion.load(["cursor"], { records: route, limitsRecordCount });
  const options = { limits: limitsOfDocument(flags), blobs: blobs.unkept };
  const cause = diagnose(cursorFormat, data, options);
  return cause && withCure(cause, conversion, data, flags);
}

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
  destination: Destination,
): Promise<number> {
  const { analysis } = conversion;
  const { root } = analysis.document;
  const { infosetType, quoteInexact } = flags;
  const isWritten = infosetType !== "null";
  const load = (part: "text" | "cursor") => conversion.load([part], { records: route });
  const module = await load(isWritten ? "text" : "cursor");
  const layout = layoutOfRoute(module.description, analysis, route);
  const progress = new Progress(input, isWritten ? flags.output : undefined);
  const limits = limitsOfDocument(flags);
  const [warnings, asserts] = [new HeldWarnings(), new HeldMessages()];
  const violations = flags.validate === "off" ? undefined : new HeldViolations(layout, false);
  const options = {
    limits,
    blobs: hasBlobOutside(layout) ? blobs : blobs.unkept,
    onWarning: warnings.add,
    onInvalid: asserts.addError,
  };
  const lastBits = new LastBits(root);
  // Its warnings must wait for those of the parse.
  const causes = new Set<string>();
  const misreadings = new Misreadings((cause) => causes.add(cause), layout.record);
  const write = (
    own: Pick<Reading, "options" | "known" | "lastBits">,
    output = destination.open(),
  ) => {
    const reading = { ...own, options: { ...own.options, quoteInexact }, misreadings, blobs };
    return writingTo(output, async () => {
      const format = infosetType as TextFormat;
      const encoder = textEncoder(module.textFormat, format, { ...reading, write: output.write });
      return feed(encoder, input, progress);
    });
  };
  const survey = async () => {
    const { cursorFormat } = isWritten ? await load("cursor") : module;
    const check = violations?.check.bind(violations);
    return feed(
      nullEncoder(cursorFormat, { options, misreadings, lastBits }, check),
      input,
      progress,
    );
  };
  const isWrittenAtOnce =
    isWritten &&
    !violations &&
    !isHeaderLate(root, route) &&
    !primitivesIn(layout.root).has("anyURI") &&
    destination.isReplaceable();
  input.keep();
  let found;
  try {
    found = await (isWrittenAtOnce ? write({ options, lastBits }) : survey());
  } catch (error) {
    blobs.checkWritten();
    if (!isDfdlError(error)) throw error;
    const data = await input.whole();
    const cause = await findCause(conversion, route, flags, blobs, { error, data });
    if (!cause)
      return parseTree(conversion, input, flags, blobs, destination, { expectsFailure: true });
    warnings.print(false);
    return reportFailure(cause, module.sources, data);
  }

  const { document, count } = found;
  warnings.print(true);
  lastBits.warn(input.lastByte);
  misreadings.checkSample((sample) =>
    count > 0 ? withRecords(document, layout.keys, sample) : document,
  );
  // Strings that should hold XML are checked as they are written, so that is tried first.
  if (infosetType === "xml" && !isWrittenAtOnce && module.description.xml?.parser)
    await write({ options: { limits, blobs: blobs.unkept }, known: found }, noOutput);
  if (isWritten && !isWrittenAtOnce) await write({ options: { limits, blobs }, known: found });
  for (const cause of causes) printWarning(cause);
  return Math.max(asserts.report(), violations?.report(document, count) ?? 0);
}
