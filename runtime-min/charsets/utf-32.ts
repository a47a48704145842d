import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { countEncodedCharacters, findLoneSurrogate, isSurrogateUnit } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";

function utf32Charset(order: "BE" | "LE"): Charset {
  /** Turns the significance of a byte, from 0 for the least, into its offset. */
  const flip = order === "BE" ? 3 : 0;

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + 32 > limit) return -1;
    const at = position / 8;
    let codePoint = 0;
    for (let rank = 3; rank >= 0; rank--) codePoint = (codePoint << 8) | bytes[at + (rank ^ flip)]!;
    const valid = codePoint >>> 0 <= 0x10ffff && !isSurrogateUnit(codePoint);
    return (32 << WIDTH_SHIFT) | (valid ? codePoint : MALFORMED | 0xfffd);
  }

  function encode(text: string, bytes: Uint8Array, position: number): number {
    let at = position / 8;
    for (let index = 0; index < text.length; index++, at += 4) {
      let codePoint = text.codePointAt(index)!;
      if (codePoint > 0xffff) index++;
      else if (isSurrogateUnit(codePoint)) codePoint = 0xfffd;
      for (let rank = 0; rank < 4; rank++) bytes[at + (rank ^ flip)] = codePoint >> (8 * rank);
    }
    return at * 8;
  }

  return {
    kind: "charset",
    name: `UTF-32${order}`,
    alignmentInBits: 8,
    widthInBits: 32,
    maxBitsPerUnit: 32,
    bitOrder: undefined,
    byteTable: undefined,
    read,
    decode: (bytes, start, end) => decodeByReading(read, bytes, start, end),
    measure: (text) => countEncodedCharacters(text) * 32,
    encode,
    findUnmappable: findLoneSurrogate,
  };
}

export const utf32BeCharset = /* @__PURE__ */ utf32Charset("BE");
export const utf32LeCharset = /* @__PURE__ */ utf32Charset("LE");
