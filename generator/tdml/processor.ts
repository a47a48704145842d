import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { CompiledModule, RunOptions } from "../api/types.js";
import type { Data } from "./document.js";
import { describeFailure, inStep, isDfdlError } from "./failures.js";
import { CaseFailure, type TestOptions } from "./types.js";
import { failAlike, parseOneRecord } from "./via-cursor.js";

export interface Parsed {
  /** With xsi:type on simple values. */
  readonly xml: string;
  readonly validationErrors: readonly DfdlError[];
}

export interface Unparsed extends Data {
  readonly validationErrors: readonly DfdlError[];
}

/** A generated module, with the options of one case. Bad input throws the module's error. */
export class Processor {
  readonly #module: CompiledModule;
  readonly #runOptions: RunOptions;
  readonly #testOptions: TestOptions;

  constructor(module: CompiledModule, runOptions: RunOptions, testOptions: TestOptions) {
    this.#module = module;
    this.#runOptions = runOptions;
    this.#testOptions = testOptions;
  }

  parse({ bytes, lengthInBits }: Data): Parsed {
    const { viaCursor, chunkBytes } = this.#testOptions;
    const isWhole = lengthInBits % 8 === 0;
    const options = isWhole ? this.#runOptions : { ...this.#runOptions, lengthInBits };
    const outcome = this.#module.safeParse(bytes, options);
    // A cursor takes empty data for no record, and data left over for the next record.
    const suitsCursor = lengthInBits > 0 && (outcome.ok || !outcome.error.leftOver);
    const usesCursor = suitsCursor && (viaCursor || chunkBytes !== undefined);
    if (!outcome.ok) {
      if (!usesCursor) throw outcome.error;
      failAlike(outcome.error, () =>
        parseOneRecord(this.#module, bytes, { ...options, validate: false }, chunkBytes),
      );
    }
    const value = usesCursor ? this.#parseAgain(bytes, options) : outcome.value;
    if (usesCursor && viaCursor && isWhole) this.#checkConverter(bytes);
    return { xml: this.#toXml(value), validationErrors: outcome.validationErrors };
  }

  unparse(xml: string | Uint8Array): Unparsed {
    const value = this.#module.fromXml(xml);
    const outcome = this.#module.safeUnparse(value, this.#runOptions);
    if (!outcome.ok) throw outcome.error;
    return outcome;
  }

  #parseAgain(bytes: Uint8Array, options: RunOptions): unknown {
    const { chunkBytes } = this.#testOptions;
    return inStep("the cursor refused what parse accepts", () =>
      parseOneRecord(this.#module, bytes, { ...options, validate: false }, chunkBytes),
    );
  }

  #checkConverter(bytes: Uint8Array): void {
    const module = this.#module;
    // Each BLOB that is stored would get a name of its own.
    const blobs = {
      write: (blob: Uint8Array) => `data:,${Buffer.from(blob).toString("hex")}`,
      read: () => bytes,
    };
    const options = { ...this.#runOptions, validate: false, blobs };
    const value = module.parse(bytes, options);
    for (const [format, text] of [
      ["json", module.toJson(value)],
      ["xml", module.toXml(value)],
    ] as const) {
      const converted = inStep("the converter refused what parse accepts", () =>
        module.convert(bytes, format, options),
      );
      if (!Buffer.from(text).equals(converted))
        throw new CaseFailure(`the converter wrote other ${format} than the tree gives`);
    }
  }

  #toXml(value: unknown): string {
    try {
      return this.#module.toXml(value, { types: true });
    } catch (error) {
      // A string that should hold XML is found at fault only here.
      if (isDfdlError(error) && (error.kind === "limit" || error.kind === "parse")) throw error;
      throw new CaseFailure(`the parsed infoset is misshapen: ${describeFailure(error)}`);
    }
  }
}
