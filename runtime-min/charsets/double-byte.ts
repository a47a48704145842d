import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { CodeMap, type CodeTables } from "./code-map.js";
import { countEncodedCharacters } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";

/** What IBM's pages write for a double-byte character that they lack. */
export const DOUBLE_SUBSTITUTE = 0xfefe;

/** The double-byte part of a mixed EBCDIC page by itself, as in COBOL's PIC G. It has no shifts. */
export function doubleByteCharset(tables: CodeTables): Charset {
  const map = new CodeMap(tables);
  const codeOf = (character: number) => map.codeOf(character);

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + 16 > limit) return -1;
    const character = map.characterOf((bytes[position / 8]! << 8) | bytes[position / 8 + 1]!);
    return (16 << WIDTH_SHIFT) | (character || MALFORMED | 0xfffd);
  }

  return {
    kind: "charset",
    name: tables.name,
    aliases: tables.aliases,
    alignmentInBits: 8,
    widthInBits: 16,
    maxBitsPerUnit: 16,
    bitOrder: undefined,
    byteTable: undefined,
    read,
    decode: (bytes, start, end) => decodeByReading(read, bytes, start, end, map.pairs),
    measure: (text) =>
      16 * (map.hasLongCharacters ? map.split(text).length : countEncodedCharacters(text)),
    encode(text, bytes, position) {
      let at = position / 8;
      for (let index = 0; index < text.length; index++) {
        const character = map.characterAt(text, index);
        const found = codeOf(character);
        const code = found < 0 ? DOUBLE_SUBSTITUTE : found;
        bytes[at++] = code >> 8;
        bytes[at++] = code;
        if (character > 0xffff) index++;
      }
      return at * 8;
    },
    findUnmappable: (text) => map.findUnmappable(text, codeOf),
    split: (text) => map.split(text),
  };
}
