import type { ExiValueStore } from "../../../../runtime-min/exi/strings.js";
import { Spool } from "../../spool.js";

const maxCachedValues = 0x4000;
const maxCachedLength = 0x100;

/** Keeps the strings of a stream in a temporary file, and those last asked for in memory too. */
export class SpooledValues implements ExiValueStore {
  readonly #spool = new Spool();
  readonly #ends: number[] = [];
  readonly #cache = new Map<number, string>();

  get length(): number {
    return this.#ends.length;
  }

  push(text: string): void {
    // UTF-8 would lose an unpaired surrogate.
    this.#spool.append(Buffer.from(text, "utf16le"));
    this.#ends.push(this.#spool.length);
  }

  at(index: number): string {
    const cached = this.#cache.get(index);
    if (cached !== undefined) return cached;
    const bytes = this.#spool.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]!);
    const text = Buffer.from(bytes).toString("utf16le");
    if (this.#cache.size === maxCachedValues) this.#cache.clear();
    if (text.length <= maxCachedLength) this.#cache.set(index, text);
    return text;
  }

  close(): void {
    this.#spool.close();
  }
}
