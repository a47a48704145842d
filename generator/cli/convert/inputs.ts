import { statSync } from "node:fs";
import { anywhereWithin } from "../../terms/traits.js";
import { CommandError } from "../exit-codes.js";
import { withFile } from "../files.js";
import type { Compression } from "../gzip.js";
import { reading, type Input } from "../input.js";
import { printError } from "../report.js";
import type { Conversion } from "./conversion.js";

/** Ends a run whose error in the data has been printed. */
export class DataFailure extends Error {
  readonly exitCode: number;

  constructor(exitCode: number) {
    super("the data does not parse");
    this.exitCode = exitCode;
  }
}

/** The exit code that `work` returns or fails with. */
export function exitCodeOf(work: Promise<number>): Promise<number> {
  return work.catch((error: unknown) => {
    if (error instanceof DataFailure) return error.exitCode;
    throw error;
  });
}

const hasGzipLayer = anywhereWithin(
  (term) => term.kind === "sequence" && term.layer?.definition.name === "gzip",
);

/** The files that one run of `parse` reads, one after another. */
export class Inputs {
  readonly files: readonly string[];
  readonly compression: Compression;

  /** `gzip` is what the user has said. A schema that has a gzip layer may want the bytes as they are. */
  constructor(files: readonly string[], { analysis }: Conversion, gzip: boolean | undefined) {
    if (files.filter((file) => file === "-").length > 1)
      throw new CommandError("usage", "standard input can be read only once");
    for (const file of files) if (file !== "-") withFile("read", file, () => statSync(file));
    const isPlain = gzip === false || (!gzip && hasGzipLayer(analysis.document.root));
    this.files = files;
    this.compression = isPlain ? "none" : gzip ? "gzip" : "unknown";
  }

  /** The name by which messages tell an input from the others. Undefined if there are none. */
  labelOf(index: number): string | undefined {
    const file = this.files[index]!;
    return this.files.length === 1 ? undefined : file === "-" ? "standard input" : file;
  }

  /** Comes after messages that do not name their input. */
  noteLabel(label: string | undefined): void {
    if (label !== undefined) printError(`note: that input is ${label}`);
  }

  /** Comes after an error in data that was decompressed. */
  noteGunzipped(): void {
    const flag = this.compression === "unknown" ? "; --no-gzip takes the input as it is" : "";
    printError(`note: offsets are those of the data after gzip is undone${flag}`);
  }

  async forEach(
    work: (input: Input, label: string | undefined, index: number) => Promise<void>,
  ): Promise<void> {
    for (const [index, file] of this.files.entries()) {
      const convert = (input: Input) =>
        work(input, this.labelOf(index), index).catch((error: unknown) => {
          if (error instanceof DataFailure && input.isGunzipped) this.noteGunzipped();
          throw error;
        });
      await reading(file, convert, this.compression);
    }
  }
}
