import { type Command, InvalidArgumentError } from "commander";
import type { ByteRange } from "../../../runtime-min/parts/split.js";
import { CommandError } from "../exit-codes.js";
import { parseCount, parseOffset, type ConversionFlags } from "../flags.js";
import type { ValueFlags } from "../value-flags.js";
import { checkExiFlags } from "./exi/flags.js";

/* The flags that `parse` has for large and many inputs, and those of `split`. */

export interface ParseFlags extends ConversionFlags, ValueFlags {
  readonly jobs?: number;
  readonly range?: ByteRange;
  readonly resume?: true;
  readonly partSize?: number;
  readonly gzip?: boolean;
}

export interface SplitFlags extends Omit<ParseFlags, "infosetType"> {
  readonly parts: number;
  readonly counts?: true;
  readonly dirty?: true;
}

const maxThreads = 256;

export function parseThreads(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= maxThreads) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${maxThreads}.`);
}

function parsePartSize(text: string): number {
  const size = parseOffset(text);
  if (size > 0) return size;
  throw new InvalidArgumentError("A part has at least one byte.");
}

function parseRange(text: string): ByteRange {
  if (!/^\w+(:\w+){1,3}$/.test(text))
    throw new InvalidArgumentError("Write it as FROM:TO, with the offsets that split gave.");
  const [from = 0, to = 0, records, blocks = 0] = text.split(":").map(parseOffset);
  if (from > to) throw new InvalidArgumentError("It ends before it starts.");
  return { from, to, before: records === undefined ? undefined : { records, blocks } };
}

function addGzipFlags(command: Command): Command {
  return command
    .option("--gzip", "undo gzip (default: if the input starts as gzip does)")
    .option("--no-gzip", "take the input as it is");
}

export function addScaleFlags(command: Command): Command {
  return addGzipFlags(command)
    .option("-j, --jobs <threads>", "convert on so many threads (default: 1)", parseThreads)
    .option("--range <from:to>", "take only the records between offsets from split", parseRange)
    .option("--resume", "keep a checkpoint beside the output, and go on from it after a kill")
    .option("--part-size <bytes>", "how much input a thread takes at a time", parsePartSize);
}

export function addSplitFlags(command: Command): Command {
  return addGzipFlags(command)
    .argument("[file]", "the data, or - for standard input", "-")
    .requiredOption("--parts <count>", "how many parts to make", parseCount)
    .option("--records <path>", "the repeating element to cut between, such as a/b")
    .option("--stream", "cut between messages")
    .option("--no-packed", "each message starts on a byte")
    .option("--counts", "also print how many records come before each part")
    .option("--dirty", "parse every value, so that bad records end where --rejects ends them")
    .option("-o, --output <file>", "the output, or - for standard output", "-");
}

/** Whether the input is read as a row of parts, each with a cursor of its own. */
export function isByParts({ jobs = 1, range, resume }: ParseFlags): boolean {
  return jobs > 1 || !!range || !!resume;
}

/** How much input one task takes. A row group of Parquet lies in one, and should not be small. */
export function partBytesOf({ partSize, infosetType }: ParseFlags): number {
  return partSize ?? ((infosetType as string) === "parquet" ? 0x1000000 : 0x400000);
}

/** Refuses flags that do not go together. */
export function checkParseFlags(files: readonly string[], flags: ParseFlags): void {
  const refuseIf = (isWrong: unknown, message: string) => {
    if (isWrong) throw new CommandError("usage", message);
  };
  checkExiFlags(flags, files.length);
  const isCsv = (flags.infosetType as string) === "csv";
  refuseIf(flags.escapeFormulas && !isCsv, "--escape-formulas needs -I csv");
  refuseIf(
    flags.maxRejects !== undefined && flags.rejects === undefined,
    "--max-rejects needs --rejects",
  );
  refuseIf(flags.range && files.length > 1, "--range takes one input");
}
