import { bytesOfItems, ColumnBuilder, longerArray, Misfit } from "./builder.js";
import { putDecimal } from "../converters/digits.js";
import { maxLongDigits, putLongDecimal } from "../converters/long-digits.js";
import { quote } from "../core/errors.js";
import type { ByteSpan } from "../nodes/nodes.js";

/** Offsets are signed, and of 32 bits. */
const maxColumnBytes = 0x7fffffff;

/** Returns the index after the character. */
function putUtf8(bytes: Uint8Array, at: number, point: number): number {
  const following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  bytes[at++] = following === 0 ? point : (0xff80 >> following) | (point >> (following * 6));
  for (let left = following; left-- > 0;) bytes[at++] = 0x80 | ((point >> (left * 6)) & 0x3f);
  return at;
}

function isWellFormedUtf8(bytes: Uint8Array, from: number, to: number): boolean {
  while (from < to) {
    const lead = bytes[from++]!;
    if (lead < 0x80) continue;
    const end = from + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || end > to) return false;
    // These leave out the needlessly long forms, the surrogates, and what lies beyond Unicode.
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[from]! < least || bytes[from]! > most) return false;
    while (++from < end) if (bytes[from]! >> 6 !== 2) return false;
  }
  return true;
}

/** Strings, as UTF-8, and binary values. */
export class BytesBuilder extends ColumnBuilder {
  values = new Uint8Array(0);
  offsets = new Int32Array(1);

  setValue(row: number, value: string | number | bigint | ByteSpan): void {
    if (typeof value === "object") this.setBytes(row, value.bytes, value.start, value.length);
    else this.setText(row, String(value));
  }

  /** The values, with room up to `end`. */
  roomTo(end: number): Uint8Array {
    if (end <= this.values.length) return this.values;
    if (end > maxColumnBytes) throw new Misfit(this, "the value is too long for a column");
    return (this.values = longerArray(this.values, Math.min(end * 2, maxColumnBytes)));
  }

  setBytes(row: number, bytes: Uint8Array, start: number, length: number): void {
    const at = this.offsets[row]!;
    const values = this.roomTo(at + length);
    // A view is an allocation, which only a long value is worth.
    if (length > 4096) values.set(bytes.subarray(start, start + length), at);
    else for (let index = 0; index < length; index++) values[at + index] = bytes[start + index]!;
    this.offsets[row + 1] = at + length;
  }

  setText(row: number, text: string): void {
    let at = this.offsets[row]!;
    const values = this.roomTo(at + text.length * 3);
    for (let index = 0; index < text.length; index++) {
      const point = text.codePointAt(index)!;
      if (point < 0x80) {
        values[at++] = point;
        continue;
      }
      if (point >> 11 === 0x1b) {
        throw new Misfit(this, `${quote(text)} has half a surrogate pair, which UTF-8 cannot hold`);
      }
      at = putUtf8(values, at, point);
      if (point > 0xffff) index++;
    }
    this.offsets[row + 1] = at;
  }

  /** Takes text that is not decoded, if each byte is a character by `table`. */
  setEncoded(row: number, bytes: Uint8Array, from: number, to: number, table: Int32Array): boolean {
    const { offsets } = this;
    let at = offsets[row]!;
    const values = this.roomTo(at + (to - from) * 3);
    let all = 0;
    for (let index = from | 0; index < to; index++) all |= values[at++] = table[bytes[index]!]!;
    if (all < 0) return false;
    if (all >= 0x80) {
      at = offsets[row]!;
      for (let index = from; index < to; index++) at = putUtf8(values, at, table[bytes[index]!]!);
    }
    offsets[row + 1] = at;
    return true;
  }

  /** Takes UTF-8 that is well-formed. */
  setUtf8(row: number, bytes: Uint8Array, from: number, to: number): boolean {
    const { offsets } = this;
    let at = offsets[row]!;
    const values = this.roomTo(at + to - from);
    let all = 0;
    for (let index = from | 0; index < to; index++) all |= values[at++] = bytes[index]!;
    offsets[row + 1] = at;
    return all < 0x80 || isWellFormedUtf8(bytes, from, to);
  }

  /** Takes UTF-16 that is well-formed. */
  setUtf16(
    row: number,
    view: DataView,
    from: number,
    to: number,
    isLittleEndian: boolean,
  ): boolean {
    if ((to - from) % 2 !== 0) return false;
    let at = this.offsets[row]!;
    const values = this.roomTo(at + (to - from) * 2);
    for (; from < to; from += 2) {
      let point = view.getUint16(from, isLittleEndian);
      if (point >> 11 === 0x1b) {
        const second = (from += 2) < to ? view.getUint16(from, isLittleEndian) : 0;
        if (point >= 0xdc00 || second >> 10 !== 0x37) return false;
        point = 0x10000 + ((point & 0x3ff) << 10) + (second & 0x3ff);
      }
      at = putUtf8(values, at, point);
    }
    this.offsets[row + 1] = at;
    return true;
  }

  /** Takes the text of a safe integer divided by ten to the power of `scale`. */
  setScaled(row: number, unscaled: number, scale: number): boolean {
    const at = this.offsets[row]!;
    this.offsets[row + 1] = putDecimal(this.roomTo(at + 20 + Math.abs(scale)), at, unscaled, scale);
    return true;
  }

  /** The same for `longDigits`. */
  setDigits(row: number, scale: number): boolean {
    const at = this.offsets[row]!;
    this.offsets[row + 1] = putLongDecimal(this.roomTo(at + maxLongDigits + 3 + scale), at, scale);
    return true;
  }

  protected setBlank(row: number): void {
    this.offsets[row + 1] = this.offsets[row]!;
  }

  protected grow(rows: number): void {
    this.offsets = longerArray(this.offsets, rows + 1);
  }

  buffers(): Uint8Array[] {
    const { offsets, length } = this;
    return [bytesOfItems(offsets, length + 1), bytesOfItems(this.values, offsets[length]!)];
  }
}
