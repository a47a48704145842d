/** The bits that tell so many things apart. */
export function exiWidthOf(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

/** Writes the numbers of a bit-packed EXI stream. */
export class ExiBitWriter {
  readonly #write: (bytes: Uint8Array) => void;
  readonly #bytes = new Uint8Array(0x4000);
  #length = 0;
  #pending = 0;
  #pendingBits = 0;

  /** What `write` gets is valid until it returns. */
  constructor(write: (bytes: Uint8Array) => void) {
    this.#write = write;
  }

  bits(value: number, width: number): void {
    if (width > 24) {
      this.bits(value >>> 24, width - 24);
      return this.bits(value & 0xffffff, 24);
    }
    this.#pending = (this.#pending << width) | value;
    for (this.#pendingBits += width; this.#pendingBits >= 8;) {
      this.#bytes[this.#length++] = this.#pending >>> (this.#pendingBits -= 8);
      if (this.#length === this.#bytes.length) this.#flush();
    }
  }

  /** One of `count` things. */
  index(value: number, count: number): void {
    this.bits(value, exiWidthOf(count));
  }

  unsigned(value: number): void {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.bits(0x80 | (value & 0x7f), 8);
    this.bits(value, 8);
  }

  bigUnsigned(value: bigint): void {
    if (value <= Number.MAX_SAFE_INTEGER) return this.unsigned(Number(value));
    const digits = value.toString(2);
    for (let end = digits.length; end > 0; end -= 7) {
      this.bits(parseInt(digits.slice(Math.max(end - 7, 0), end), 2) | (end > 7 ? 0x80 : 0), 8);
    }
  }

  signed(value: bigint): void {
    this.bits(value < 0 ? 1 : 0, 1);
    this.bigUnsigned(value < 0 ? -value - 1n : value);
  }

  end(): void {
    this.bits(0, -this.#pendingBits & 7);
    this.#flush();
  }

  #flush(): void {
    const length = this.#length;
    this.#length = 0;
    this.#write(this.#bytes.subarray(0, length));
  }
}
