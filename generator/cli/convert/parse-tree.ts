import { writeInfoset } from "../../../runtime-min/converters/record-formats.js";
import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { runParser } from "../../../runtime-min/core/run-parser.js";
import type { DataWindow } from "../data-window.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { writingTo } from "../output.js";
import { printError, printWarning, reportDataError, reportValidationErrors } from "../report.js";
import { runOptionsOf } from "../settings.js";
import type { BlobFiles } from "./blobs.js";
import { findBrokenRules } from "./checked-messages.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { watchText } from "./encoder.js";
import { HeldMessages } from "./held-messages.js";
import { inPieces, type Destination } from "./infoset-output.js";
import { LastBits } from "./last-bits.js";

/** Prints why a document did not parse, and returns the exit code. */
export function reportFailure(error: DfdlError, sources: readonly string[], data: DataWindow) {
  const exitCode = reportDataError(error, sources, data);
  if (error.leftOver && error.schemaLine === undefined) {
    printError("note: for one message after another, add --stream");
  }
  return exitCode;
}

/**
 * Parses all of the input into one tree, and writes that. Returns the exit code. With
 * `expectsFailure`, a parser that keeps no arrays goes first, so that an error takes no tree.
 */
export async function parseTree(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
  destination: Destination,
  { expectsFailure = false } = {},
): Promise<number> {
  const { analysis, load } = conversion;
  const data = await input.readAll();
  if (expectsFailure) {
    const { safeParse, sources } = await load(["parse"], { sink: "nothing" });
    const warnings = new HeldMessages();
    const options = runOptionsOf(flags, blobs, warnings.add);
    const outcome = safeParse(data, { ...options, validate: false, blobs: blobs.unkept });
    if (!outcome.ok) {
      warnings.print();
      return reportFailure(await withCure(outcome.error, conversion, data, flags), sources, data);
    }
  }
  const { treeFormat, sources, description } = await load(["parse"]);
  const lastBits = new LastBits(analysis.document.root);
  const outcome = runParser(lastBits.watchingTree(treeFormat), data, runOptionsOf(flags, blobs));
  blobs.checkWritten();
  if (!outcome.ok)
    return reportFailure(await withCure(outcome.error, conversion, data, flags), sources, data);
  lastBits.warn(input.lastByte);
  const misreadings = new Misreadings(printWarning);
  misreadings.checkSample(() => outcome.value);
  const infosetType = flags.infosetType as TextFormat | "null";
  // Strings that should hold XML are checked as they are written, so that is tried first.
  if (infosetType === "xml" && description.xml?.parser)
    writeInfoset(infosetType, description, outcome.value, () => {}, flags);
  if (infosetType !== "null") {
    const output = destination.open();
    const write = (bytes: Uint8Array) => {
      watchText({ blobs, misreadings }, bytes);
      output.write(bytes);
    };
    await writingTo(output, async () =>
      inPieces(write, (text) => writeInfoset(infosetType, description, outcome.value, text, flags)),
    );
  }
  const broken = findBrokenRules(conversion, { description }, outcome.value);
  return reportValidationErrors([...outcome.validationErrors, ...broken]);
}
