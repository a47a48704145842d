import { DfdlError } from "../core/errors.js";
import type { ExiBitReader } from "./bit-reader.js";
import type { ExiBitWriter } from "./bit-writer.js";
import { readExiCharacters, writeExiString } from "./characters.js";

/* The string table of values (section 7.3.3). `owner` is the key of an element or an attribute. */

/** A longer value is written out each time, which bounds what a byte of ours can stand for. */
const maxReferredLength = 0x400;
const maxRememberedValues = 0x10000;
const maxRememberedLength = 0x400000;

/**
 * Every value gets a number, but the writer remembers only the recent ones. One that it has
 * forgotten is written out again, and its memory stays flat.
 */
export class ExiStringWriter {
  readonly #recent = new Map<string, { owner: string; local: number; global: number }>();
  readonly #localCounts = new Map<string, number>();
  #recentLength = 0;
  #count = 0;

  write(output: ExiBitWriter, owner: string, text: string, set?: string): void {
    const known = this.#recent.get(text);
    const localCount = this.#localCounts.get(owner) ?? 0;
    if (known) {
      const isLocal = known.owner === owner;
      output.unsigned(isLocal ? 0 : 1);
      return output.index(isLocal ? known.local : known.global, isLocal ? localCount : this.#count);
    }
    writeExiString(output, text, 2, set);
    if (text === "") return;
    if (this.#recent.size >= maxRememberedValues || this.#recentLength > maxRememberedLength) {
      this.#recent.clear();
      this.#recentLength = 0;
    }
    if (text.length <= maxReferredLength) {
      // A copy, since a slice would keep alive all the text that it was cut from.
      this.#recent.set(` ${text}`.slice(1), { owner, local: localCount, global: this.#count });
      this.#recentLength += text.length;
    }
    this.#localCounts.set(owner, localCount + 1);
    this.#count++;
  }
}

/** Holds every value that a stream has spelt out, since it may refer to any. An array is one. */
export interface ExiValueStore {
  readonly length: number;
  push(text: string): void;
  at(index: number): string | undefined;
}

export class ExiStringReader {
  readonly #values: ExiValueStore;
  readonly #maxLength: number;
  readonly #locals = new Map<string, number[]>();
  #referredLength = 0;

  constructor(values: ExiValueStore, maxLength: number) {
    this.#values = values;
    this.#maxLength = maxLength;
  }

  checkLength(length: number): void {
    if (length <= this.#maxLength) return;
    const reason = `a value in the EXI infoset is longer than maxTextBytes (${this.#maxLength})`;
    throw new DfdlError("limit", reason);
  }

  read(input: ExiBitReader, owner: string, set?: string): string {
    const length = input.unsigned() - 2;
    const local = this.#locals.get(owner) ?? [];
    if (length === -2) return this.#refer(input, local[input.index(local.length, "value")]!);
    if (length === -1) return this.#refer(input, input.index(this.#values.length, "value"));
    input.need(length);
    this.checkLength(length);
    const text = readExiCharacters(input, length, set);
    if (length === 0) return text;
    if (local.push(this.#values.length) === 1) this.#locals.set(owner, local);
    this.#values.push(text);
    return text;
  }

  #refer(input: ExiBitReader, index: number): string {
    const text = this.#values.at(index)!;
    this.#referredLength += text.length;
    if (this.#referredLength <= this.#maxLength + input.byteOffset * maxReferredLength) return text;
    const reason = `the EXI infoset repeats long values for more than maxTextBytes (${this.#maxLength})`;
    throw new DfdlError("limit", reason);
  }
}
