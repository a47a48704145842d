import { DfdlError } from "../core/errors.js";
import { exiWidthOf } from "./bit-writer.js";
import { bytesOfPieces } from "./pieces.js";

/** Thrown to leave an event whose bytes have not all arrived. */
export const exiNeedsMore = {};

/** About 138,000 digits. The writer gives a longer number as text. */
const maxIntegerBytes = 0x10000;

/** Reads the numbers of a bit-packed EXI stream, which may come in pieces. */
export class ExiBitReader {
  /** In bits, within the bytes at hand. */
  position = 0;
  isWhole = false;
  #bytes: Uint8Array = new Uint8Array(0);
  #bytesBefore = 0;

  get byteOffset(): number {
    return this.#bytesBefore + Math.floor(this.position / 8);
  }

  get bitsLeft(): number {
    return this.#bytes.length * 8 - this.position;
  }

  /** Drops the bytes that have been read. */
  append(pieces: readonly Uint8Array[]): void {
    const read = Math.floor(this.position / 8);
    this.#bytes = bytesOfPieces([this.#bytes.subarray(read), ...pieces]);
    this.#bytesBefore += read;
    this.position %= 8;
  }

  fail(reason: string): never {
    throw new DfdlError("unparse", `malformed EXI at byte ${this.byteOffset}: ${reason}`);
  }

  /** A length is held against the input before anything is allocated for it. */
  need(bitCount: number): void {
    if (bitCount <= this.bitsLeft) return;
    if (this.isWhole) this.fail("the stream ends before the document does");
    throw exiNeedsMore;
  }

  bits(width: number): number {
    this.need(width);
    let value = 0;
    while (width > 0) {
      const left = 8 - (this.position & 7);
      const taken = Math.min(left, width);
      const byte = this.#bytes[Math.floor(this.position / 8)]!;
      value = value * (1 << taken) + ((byte >> (left - taken)) & ((1 << taken) - 1));
      this.position += taken;
      width -= taken;
    }
    return value;
  }

  /** One of `count` things. */
  index(count: number, what: string): number {
    const value = this.bits(exiWidthOf(count));
    return value < count ? value : this.fail(`there is no ${what} with the number ${value}`);
  }

  unsigned(): number {
    for (let value = 0, scale = 1; scale < 2 ** 49; scale *= 0x80) {
      const byte = this.bits(8);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    return this.fail("a length or a character is too large");
  }

  bigUnsigned(): bigint {
    let byte = this.bits(8);
    if (byte < 0x80) return BigInt(byte);
    for (let digits = ""; digits.length < maxIntegerBytes * 7; byte = this.bits(8)) {
      digits = (byte | 0x80).toString(2).slice(1) + digits;
      if (byte < 0x80) return BigInt(`0b${digits}`);
    }
    return this.fail(`a number has more than ${maxIntegerBytes} bytes`);
  }

  signed(): bigint {
    return this.bits(1) ? -this.bigUnsigned() - 1n : this.bigUnsigned();
  }
}
