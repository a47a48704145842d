import { cautiously } from "../../terms/memo.js";
import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import type { BadRecord } from "../../../runtime-min/cursors/bad-records.js";
import type { Term } from "../../terms/term.js";
import { innerTerms } from "../../terms/traits.js";
import { CommandError, exitCodes } from "../exit-codes.js";
import { chunkBytes } from "../files.js";
import { type ConversionFlags, defaultMaxRejects } from "../flags.js";
import { isStandardOutput, openRecordOutput, type Output } from "../output.js";
import { protectInputs, refuseToReplace } from "../overwriting.js";
import { escapeControls } from "../../diagnostics/escape-controls.js";
import { printError } from "../report.js";
import type { Conversion } from "./conversion.js";
import { byRejectedRecords } from "./rejected-records.js";

/* The file that --rejects names: a line of JSON for each bad record. */

/** How much of a record is shown as text too. */
const maxShownBytes = 200;

/** The encoding of the first text or delimiter that has a constant one. */
const charsetWithin: (term: Term) => Charset | undefined = cautiously((term) => {
  const content = term.kind === "element" ? term.content : undefined;
  const isText = content?.kind === "simple" && content.representation.kind === "text";
  const { initiator, terminator } = term.framing;
  const encoding = isText ? content.encoding : (initiator ?? terminator)?.encoding;
  return encoding?.charset ?? innerTerms(term).map(charsetWithin).find(Boolean);
}, undefined);

class RejectsFile {
  count = 0;
  readonly #output: Output;
  readonly #max: number;
  readonly #charset: Charset | undefined;
  #lastRecord = 0;

  constructor(output: Output, max: number, charset: Charset | undefined) {
    this.#output = output;
    this.#max = max;
    this.#charset = charset;
  }

  readonly add = (bad: BadRecord): void => {
    const { byteOffset, error } = bad;
    const { record = this.#lastRecord + 1 } = error;
    // A second reading of the input meets the same ones.
    if (record <= this.#lastRecord) return;
    this.#lastRecord = record;
    if (this.count >= this.#max) {
      const reason = `there are more bad records than --max-rejects allows (${this.#max}); in this one: ${error.reason}`;
      throw new DfdlError("limit", reason, {
        ...error,
        bitPosition: (error.byteOffset ?? byteOffset) * 8,
      });
    }
    this.#write(record, bad);
    this.count++;
  };

  #write(record: number, { bytes, byteOffset, error }: BadRecord): void {
    const text = this.#charset?.decode(bytes, 0, Math.min(bytes.length, maxShownBytes) * 8);
    const { path, message } = error;
    const members = { record, byteOffset, length: bytes.length, path, error: message, text };
    let pending = `${escapeControls(JSON.stringify(members)).slice(0, -1)},"hex":"`;
    // The digits of a long record may not fit one string.
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      if (at > 0) this.#output.write(pending);
      const digits = Buffer.from(bytes.subarray(at, at + chunkBytes)).toString("hex");
      pending = at > 0 ? digits : pending + digits;
    }
    this.#output.write(`${pending}"}\n`);
  }
}

/**
 * Runs a parse, and returns its exit code. With --rejects, `work` gets a conversion whose `named`
 * are the records to go by, and whose `rejecting` it must give to each of its cursors.
 */
export async function keepingRejects(
  given: Conversion,
  input: string,
  flags: ConversionFlags,
  work: (conversion: Conversion) => Promise<number>,
): Promise<number> {
  const { rejects: file, maxRejects } = flags;
  if (file === undefined) {
    if (maxRejects !== undefined) throw new CommandError("usage", "--max-rejects needs --rejects");
    return work(given);
  }
  const hasOutput = flags.infosetType !== "null";
  if (hasOutput && isStandardOutput(file) && isStandardOutput(flags.output)) {
    throw new CommandError("usage", "--rejects and --output cannot both be standard output");
  }
  const conversion = byRejectedRecords(given, flags);
  protectInputs(input, { ...flags, output: file }, conversion.sources);
  const charset = charsetWithin(conversion.named?.at(-1) ?? conversion.analysis.document.root);
  const output = openRecordOutput(file);
  const rejects = new RejectsFile(output, maxRejects ?? defaultMaxRejects, charset);
  let isComplete = false;
  try {
    // Only now is the file sure to exist, and so to be known by any of its names.
    if (hasOutput && file !== "-") refuseToReplace(flags.output, "the file of --rejects", [file]);
    const exitCode = await work({
      ...conversion,
      rejecting: { onBadRecord: rejects.add, looksAhead: true },
    });
    isComplete = exitCode === 0 || exitCode === exitCodes.validation;
    return isComplete && rejects.count > 0 ? exitCodes.rejects : exitCode;
  } finally {
    const { count } = rejects;
    output.close(isComplete || count > 0);
    const where = isStandardOutput(file) ? "standard output" : file;
    if (count > 0)
      printError(`${count} bad ${count > 1 ? "records are" : "record is"} in ${where}`);
  }
}
