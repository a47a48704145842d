import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { BadValueCount } from "../bad-values.js";
import { exitCodes } from "../exit-codes.js";
import { printError, runWarningPrinter } from "../report.js";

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

/** How far the reading of an input is. `totalBytes` is 0 if it is not known. */
interface Meter {
  readonly readBytes: number;
  readonly totalBytes: number;
}

/** What decides the last words of a run, and its exit code. */
export interface Tally {
  readonly exitCode: number;
  readonly badValues: number;
}

let isShown = false;

function clearProgress(): void {
  if (isShown) process.stderr.write(eraseLine);
  isShown = false;
}

// A closed pipe ends the process without unwinding.
process.on("exit", clearProgress);

/** What a long run says on standard error: warnings, invalid records, and on a terminal how far it is. */
export class Progress {
  /** The name of the input at hand, if there are several. */
  label: string | undefined;
  #exitCode: number;
  readonly #badValues: BadValueCount;
  #meter: Meter | undefined;
  #dueAt: number;

  /** `earlier` is that of a run which this one resumes. */
  constructor(meter: Meter | undefined, outputFile: string | undefined, earlier?: Tally) {
    this.#meter = meter;
    this.#exitCode = earlier?.exitCode ?? 0;
    this.#badValues = new BadValueCount(earlier?.badValues);
    const sharesTerminal = outputFile === "-" && process.stdout.isTTY;
    const isWanted = process.stderr.isTTY && !sharesTerminal && process.env.TERM !== "dumb";
    this.#dueAt = isWanted ? performance.now() + firstDelayMs : Infinity;
  }

  get tally(): Tally {
    return { exitCode: this.#exitCode, badValues: this.#badValues.count };
  }

  follow(meter: Meter, label: string | undefined): void {
    this.#meter = meter;
    this.label = label;
  }

  show(records: number): void {
    if (performance.now() < this.#dueAt) return;
    this.#dueAt = performance.now() + intervalMs;
    const { readBytes, totalBytes } = this.#meter!;
    process.stderr.write(eraseLine + describeProgress(readBytes, totalBytes, records));
    isShown = true;
  }

  readonly #print = (text: string): void => {
    this.clear();
    printError(this.label === undefined ? text : `${this.label}: ${text}`);
  };

  readonly warn = (text: string): void => this.#print(`warning: ${text}`);

  readonly onWarning = runWarningPrinter(this.#print);

  readonly onInvalid = (error: Pick<DfdlError, "message" | "bytes">): void => {
    this.#exitCode = exitCodes.validation;
    if (this.#badValues.admits(error)) this.#print(error.message);
  };

  /** Comes after the last record, and returns the exit code. */
  finish(): number {
    this.clear();
    this.#badValues.summarise(printError);
    return this.#exitCode;
  }

  clear(): void {
    clearProgress();
  }
}
