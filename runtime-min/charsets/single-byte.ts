import { decodeCleanUtf8, SHORT_TEXT_BYTES } from "./ascii-text.js";
import { MALFORMED, WIDTH_SHIFT, type Charset, type Decoder } from "./charset.js";
import { CodeTable } from "./code-table.js";
import {
  firstCharacters,
  startsSurrogatePair,
  textOfUnits,
  unitBlock,
  UNITS_PER_BLOCK,
} from "./code-units.js";

function decodeBlock(table: Uint16Array, bytes: Uint8Array, from: number, count: number): string {
  const units = unitBlock(count);
  for (let index = 0; index < count; index++) units[index] = table[bytes[from + index]!]!;
  return textOfUnits(units);
}

/** The first `ownCount` bytes are the characters of the same value, and `rest` has those after them. */
export function singleByteDecoder(name: string, ownCount: number, rest: string): Decoder {
  const units = Uint16Array.from({ length: 256 }, (_, byte) =>
    byte < ownCount ? byte : (rest[byte - ownCount] ?? "\ufffd").charCodeAt(0),
  );
  const extendsAscii = units.every((unit, byte) => byte > 0x7f || unit === byte);
  return {
    name,
    alignmentInBits: 8,
    widthInBits: 8,
    maxBitsPerUnit: 8,
    bitOrder: undefined,
    byteTable: Int32Array.from(units, (unit) => (unit === 0xfffd ? -1 : unit)),
    read(bytes, position, limit) {
      if (position + 8 > limit) return -1;
      const unit = units[bytes[position / 8]!]!;
      return (8 << WIDTH_SHIFT) | (unit === 0xfffd ? MALFORMED | unit : unit);
    },
    decode(bytes, start, end) {
      let from = start / 8;
      const to = Math.floor(end / 8);
      if (extendsAscii && to - from > SHORT_TEXT_BYTES) {
        const text = decodeCleanUtf8(bytes, from, to);
        if (text?.length === to - from) return text;
      }
      let text = "";
      for (; from < to; from += UNITS_PER_BLOCK) {
        text += decodeBlock(units, bytes, from, Math.min(to - from, UNITS_PER_BLOCK));
      }
      return text;
    },
  };
}

/**
 * An encoding of one byte a character. `characters` holds the character of each byte from 0 up; a
 * byte with U+FFFD or past its end is malformed. `substitute` is the byte written for a character
 * without a mapping: by default that of "?".
 */
export function singleByteCharset(
  name: string,
  characters: string,
  substitute: number = Math.max(characters.indexOf("?"), 0),
): Charset {
  const table = new CodeTable(characters, 8);
  const { byteTable, read, decode } = singleByteDecoder(name, 0, characters);
  return {
    kind: "charset",
    name,
    alignmentInBits: 8,
    widthInBits: 8,
    maxBitsPerUnit: 8,
    bitOrder: undefined,
    byteTable,
    read,
    decode,
    measure: (text) => table.measure(text),
    encode(text, bytes, position) {
      const codes = table.codes();
      let at = position / 8;
      for (let index = 0; index < text.length; index++) {
        const code = codes[text.charCodeAt(index)] ?? -1;
        if (code < 0 && startsSurrogatePair(text, index)) index++;
        bytes[at++] = code < 0 ? substitute : code;
      }
      return at * 8;
    },
    findUnmappable: (text) => table.findUnmappable(text),
  };
}

/** A code page whose last bytes are `lastCharacters`, and whose others are as in ISO-8859-1. */
export function asciiBasedCharset(name: string, lastCharacters: string): Charset {
  return singleByteCharset(name, firstCharacters(0x100 - lastCharacters.length) + lastCharacters);
}
