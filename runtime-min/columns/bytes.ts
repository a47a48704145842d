import { quote } from "../core/errors.js";
import type { ByteSpan } from "../nodes/nodes.js";
import { bytesOfItems, ColumnBuilder, longerArray, Misfit } from "./builder.js";

/** Offsets are signed, and of 32 bits. */
const maxColumnBytes = 0x7fffffff;

/** Strings, as UTF-8, and binary values. */
export class BytesBuilder extends ColumnBuilder {
  values = new Uint8Array(0);
  offsets = new Int32Array(1);

  setValue(row: number, value: string | bigint | ByteSpan): void {
    if (typeof value === "object") this.setBytes(row, value.bytes, value.start, value.length);
    else this.setText(row, String(value));
  }

  /** The values, with room up to `end`. */
  roomTo(end: number): Uint8Array {
    if (end <= this.values.length) return this.values;
    if (end > maxColumnBytes) throw new Misfit("the value is too long for a column");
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
        throw new Misfit(`${quote(text)} has half a surrogate pair, which UTF-8 cannot hold`);
      }
      const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      values[at++] = (0xff80 >> following) | (point >> (following * 6));
      for (let left = following; left-- > 0;) values[at++] = 0x80 | ((point >> (left * 6)) & 0x3f);
      if (following === 3) index++;
    }
    this.offsets[row + 1] = at;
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
