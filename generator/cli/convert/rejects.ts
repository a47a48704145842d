import { cautiously } from "../../terms/memo.js";
import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { DfdlError } from "../../../runtime-min/core/errors.js";
import type { BadRecord, BadRecordOptions } from "../../../runtime-min/cursors/bad-records.js";
import type { Term } from "../../terms/term.js";
import { innerTerms } from "../../terms/traits.js";
import { CommandError, exitCodes } from "../exit-codes.js";
import { chunkBytes } from "../files.js";
import { type ConversionFlags, defaultMaxRejects } from "../flags.js";
import { isStandardOutput, openRecordOutput, type Output } from "../output.js";
import { refuseToReplace } from "../overwriting.js";
import { escapeControls } from "../../diagnostics/escape-controls.js";
import { printError } from "../report.js";
import type { Conversion } from "./conversion.js";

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

export class RejectsFile {
  count: number;
  readonly max: number;
  readonly #write: (text: string) => void;
  readonly #charset: Charset | undefined;

  /** So many records as `count` have been rejected already. */
  constructor(
    { named, analysis }: Conversion,
    { maxRejects = defaultMaxRejects }: ConversionFlags,
    write: (text: string) => void,
    count: number,
  ) {
    this.count = count;
    this.max = maxRejects;
    this.#write = write;
    this.#charset = charsetWithin(named?.at(-1) ?? analysis.document.root);
  }

  /** For the cursor of one input. `file` is its name, if there are several. */
  optionsFor(file: string | undefined): BadRecordOptions {
    return { onBadRecord: (bad) => this.#add(bad, file), looksAhead: true };
  }

  /** Takes the text of so many records from another of its kind. */
  addLines(pieces: readonly string[], count: number): void {
    for (const text of pieces) this.#write(text);
    this.count += count;
  }

  #add(bad: BadRecord, file: string | undefined): void {
    const { byteOffset, error } = bad;
    if (this.count >= this.max) {
      const reason = `there are more bad records than --max-rejects allows (${this.max}); in this one: ${error.reason}`;
      throw new DfdlError("limit", reason, {
        ...error,
        bitPosition: (error.byteOffset ?? byteOffset) * 8,
      });
    }
    this.#writeLine(bad, file);
    this.count++;
  }

  #writeLine({ bytes, byteOffset, error }: BadRecord, file: string | undefined): void {
    const text = this.#charset?.decode(bytes, 0, Math.min(bytes.length, maxShownBytes) * 8);
    const { record, path, message } = error;
    const members = { file, record, byteOffset, length: bytes.length, path, error: message, text };
    let pending = `${escapeControls(JSON.stringify(members)).slice(0, -1)},"hex":"`;
    // The digits of a long record may not fit one string.
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      if (at > 0) this.#write(pending);
      const digits = Buffer.from(bytes.subarray(at, at + chunkBytes)).toString("hex");
      pending = at > 0 ? digits : pending + digits;
    }
    this.#write(`${pending}"}\n`);
  }
}

/** A file of rejects that an earlier run may have begun. */
interface BegunRejects {
  readonly count: number;
  open(): Output;
}

/** Runs a parse, and returns its exit code. With --rejects, `work` gets that file. */
export async function keepingRejects(
  conversion: Conversion,
  flags: ConversionFlags,
  work: (rejects: RejectsFile | undefined) => Promise<number>,
  begun?: BegunRejects,
): Promise<number> {
  const { rejects: file } = flags;
  if (file === undefined) return work(undefined);
  const hasOutput = flags.infosetType !== "null";
  if (hasOutput && isStandardOutput(file) && isStandardOutput(flags.output)) {
    throw new CommandError("usage", "--rejects and --output cannot both be standard output");
  }
  const output = begun?.open() ?? openRecordOutput(file);
  const rejects = new RejectsFile(conversion, flags, output.write, begun?.count ?? 0);
  let isComplete = false;
  try {
    // Only now is the file sure to exist, and so to be known by any of its names.
    if (hasOutput && file !== "-") refuseToReplace(flags.output, "the file of --rejects", [file]);
    const exitCode = await work(rejects);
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
