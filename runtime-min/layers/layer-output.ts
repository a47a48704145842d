import { checkLayerLimit } from "./layer-checks.js";
import type { LayerLimits } from "./layer.js";

/** Collects the bytes of a layer whose length is not known beforehand. */
export class LayerOutput {
  bytes: Uint8Array = new Uint8Array(0);
  length = 0;
  readonly #limits: LayerLimits;

  constructor(limits: LayerLimits = { maxLayerBytes: Infinity }) {
    this.#limits = limits;
  }

  /** Makes room for `count` more bytes, which may replace `bytes`. */
  reserve(count: number): void {
    const needed = this.length + count;
    if (needed <= this.bytes.length) return;
    checkLayerLimit(needed, this.#limits);
    const wanted = Math.max(needed, 2 * this.bytes.length, 256);
    const larger = new Uint8Array(Math.min(wanted, this.#limits.maxLayerBytes));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  append(source: ArrayLike<number>): void {
    this.reserve(source.length);
    this.bytes.set(source, this.length);
    this.length += source.length;
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
