import type { Charset } from "dfdlc";

const ONE_BYTE = 8 << 22;
const MALFORMED = 1 << 21;
const REPLACEMENT = 0xfffd;
const QUESTION_MARK = 0x3f;

const characters = Array.from({ length: 128 }, (_, byte) => {
  const ascii = String.fromCharCode(byte);
  return "§ÄÖÜäöüß"["@[\\]{|}~".indexOf(ascii)] ?? ascii;
});
const byteOf = new Map(characters.map((character, byte) => [character, byte]));
const byteTable = new Int32Array(256).map((_, byte) => characters[byte]?.charCodeAt(0) ?? -1);

/** The German variant of ASCII, which has umlauts in place of brackets. */
export const din66003: Charset = {
  kind: "charset",
  name: "DIN_66003",
  alignmentInBits: 8,
  widthInBits: 8,
  maxBitsPerUnit: 8,
  bitOrder: undefined,
  byteTable,
  read(bytes, position, limit) {
    if (position + 8 > limit) return -1;
    const codePoint = byteTable[bytes[position / 8]!]!;
    return ONE_BYTE | (codePoint < 0 ? MALFORMED | REPLACEMENT : codePoint);
  },
  decode(bytes, start, end) {
    const range = bytes.subarray(start / 8, Math.floor(end / 8));
    return Array.from(range, (byte) => characters[byte] ?? "\ufffd").join("");
  },
  measure: (text) => [...text].length * 8,
  encode(text, bytes, position) {
    let at = position / 8;
    for (const character of text) bytes[at++] = byteOf.get(character) ?? QUESTION_MARK;
    return at * 8;
  },
  findUnmappable: (text) => text.split("").findIndex((unit) => !byteOf.has(unit)),
};
