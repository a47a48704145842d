import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { BadValueCount } from "../bad-values.js";
import { exitCodes } from "../exit-codes.js";
import type { Input } from "../input.js";
import { printError } from "../report.js";

const firstDelayMs = 1000;
const intervalMs = 250;
const eraseLine = "\r\u001b[K";

function mebibytes(bytes: number): string {
  return `${(bytes / 0x100000).toFixed(1)} MiB`;
}

export function describeProgress(readBytes: number, totalBytes: number, records: number): string {
  const percent = Math.min(Math.floor((readBytes / totalBytes) * 100), 100);
  const share = totalBytes > 0 ? ` of ${mebibytes(totalBytes)} (${percent}%)` : "";
  return `${mebibytes(readBytes)}${share}, ${records.toLocaleString("en")} records`;
}

/** What a long run says on standard error: invalid records, and on a terminal how far it is. */
export class Progress {
  #exitCode = 0;
  readonly #badValues = new BadValueCount();
  readonly #input: Input;
  #dueAt: number;
  #isShown = false;

  constructor(input: Input, outputFile: string | undefined) {
    this.#input = input;
    const sharesTerminal = outputFile === "-" && process.stdout.isTTY;
    const isWanted = process.stderr.isTTY && !sharesTerminal && process.env.TERM !== "dumb";
    this.#dueAt = isWanted ? performance.now() + firstDelayMs : Infinity;
    // A closed pipe ends the process without unwinding.
    if (isWanted) process.on("exit", () => this.clear());
  }

  show(records: number): void {
    if (performance.now() < this.#dueAt) return;
    this.#dueAt = performance.now() + intervalMs;
    const { readBytes, stats } = this.#input;
    process.stderr.write(eraseLine + describeProgress(readBytes, stats.size, records));
    this.#isShown = true;
  }

  readonly onInvalid = (error: DfdlError): void => {
    this.#exitCode = exitCodes.validation;
    if (!this.#badValues.admits(error)) return;
    this.clear();
    printError(error.message);
  };

  /** Comes after the last record, and returns the exit code. */
  finish(): number {
    this.clear();
    this.#badValues.summarise(printError);
    return this.#exitCode;
  }

  clear(): void {
    if (this.#isShown) process.stderr.write(eraseLine);
    this.#isShown = false;
  }
}
