import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { CodeTable } from "./code-table.js";
import { startsSurrogatePair, textOfUnits, unitBlock, UNITS_PER_BLOCK } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";

/**
 * An encoding of 1 to 16 bits a character that may start at any bit (section 33). `characters`
 * holds the character of each code from 0 up; a code with U+FFFD or past its end is malformed.
 * `substitute` is the code written for a character without a mapping.
 */
export function bitPackedCharset(
  name: string,
  widthInBits: number,
  bitOrder: NonNullable<Charset["bitOrder"]>,
  characters: string,
  substitute = 0,
  aliases?: Record<string, string>,
): Charset {
  if (!Number.isInteger(widthInBits) || widthInBits < 1 || widthInBits > 16) {
    throw new RangeError(`the characters of ${name} must be from 1 to 16 bits wide`);
  }
  const table = new CodeTable(characters, widthInBits, aliases);
  const { units } = table;
  const mask = (1 << widthInBits) - 1;
  const mostFirst = bitOrder === "mostSignificantBitFirst";

  // A code lies within a window of three bytes, read as one number in the bit order.
  const shiftOfByte = (index: number) => (mostFirst ? 16 - 8 * index : 8 * index);
  const shiftOfCode = (bitOffset: number) => (mostFirst ? 24 - widthInBits - bitOffset : bitOffset);

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + widthInBits > limit) return -1;
    const bitOffset = position & 7;
    const at = (position - bitOffset) / 8;
    const first = bytes[at]!;
    const second = at + 1 < bytes.length ? bytes[at + 1]! : 0;
    const third = bitOffset + widthInBits > 16 ? bytes[at + 2]! : 0;
    const window = (second << 8) | (mostFirst ? (first << 16) | third : first | (third << 16));
    const unit = units[(window >> shiftOfCode(bitOffset)) & mask]!;
    return (widthInBits << WIDTH_SHIFT) | (unit === 0xfffd ? MALFORMED | unit : unit);
  }

  function decode(bytes: Uint8Array, start: number, end: number): string {
    const count = Math.floor((end - start) / widthInBits);
    if (count > UNITS_PER_BLOCK || count <= 0) return decodeByReading(read, bytes, start, end);
    const text = unitBlock(count);
    let at = (start - (start & 7)) / 8;
    // The low `held` bits of the window are not yet taken.
    let held = 8 - (start & 7);
    let window = mostFirst ? bytes[at++]! : bytes[at++]! >> (start & 7);
    for (let index = 0; index < count; index++) {
      for (; held < widthInBits; held += 8) {
        window = mostFirst ? (window << 8) | bytes[at++]! : window | (bytes[at++]! << held);
      }
      held -= widthInBits;
      text[index] = units[(mostFirst ? window >> held : window) & mask]!;
      if (!mostFirst) window >>= widthInBits;
    }
    return textOfUnits(text);
  }

  function write(code: number, bytes: Uint8Array, position: number): void {
    const bitOffset = position & 7;
    const at = (position - bitOffset) / 8;
    const kept = ~(mask << shiftOfCode(bitOffset));
    const window = (code & mask) << shiftOfCode(bitOffset);
    for (let index = 0; 8 * index < bitOffset + widthInBits; index++) {
      const shift = shiftOfByte(index);
      bytes[at + index] = (bytes[at + index]! & (kept >> shift)) | (window >> shift);
    }
  }

  return {
    kind: "charset",
    name,
    alignmentInBits: 1,
    widthInBits,
    maxBitsPerUnit: widthInBits,
    bitOrder,
    byteTable: undefined,
    packedUnits: units,
    read,
    decode,
    measure: (text) => table.measure(text),
    encode(text, bytes, position) {
      const codes = table.codes();
      for (let index = 0; index < text.length; index++, position += widthInBits) {
        const code = codes[text.charCodeAt(index)] ?? -1;
        if (code < 0 && startsSurrogatePair(text, index)) index++;
        write(code < 0 ? substitute : code, bytes, position);
      }
      return position;
    },
    findUnmappable: (text) => table.findUnmappable(text),
  };
}
