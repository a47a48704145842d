import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import {
  findLoneSurrogate,
  isSurrogateUnit,
  startsSurrogatePair,
  textOfUnits,
  unitBlock,
  UNITS_PER_BLOCK,
} from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";

const ONE_UNIT = 16 << WIDTH_SHIFT;

/** With utf16Width "fixed", a surrogate is a character of its own and no error (section 11.2.2). */
function utf16Charset(order: "BE" | "LE", utf16Width: "fixed" | "variable"): Charset {
  const fixed = utf16Width === "fixed";
  const high = order === "BE" ? 0 : 1;
  const low = 1 - high;
  const unitAt = (bytes: Uint8Array, at: number) => (bytes[at + high]! << 8) | bytes[at + low]!;

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + 16 > limit) return -1;
    const unit = unitAt(bytes, position / 8);
    if (fixed || !isSurrogateUnit(unit)) return ONE_UNIT | unit;
    if (unit < 0xdc00) {
      if (position + 32 > limit) return -1;
      const next = unitAt(bytes, position / 8 + 2);
      if ((next & 0xfc00) === 0xdc00) {
        return (32 << WIDTH_SHIFT) | ((unit - 0xd7c0) << 10) | (next & 0x3ff);
      }
    }
    return ONE_UNIT | MALFORMED | 0xfffd;
  }

  function decode(bytes: Uint8Array, start: number, end: number): string {
    let text = "";
    let at = start / 8;
    for (let left = Math.floor((end - start) / 16); left > 0; left -= UNITS_PER_BLOCK) {
      const units = unitBlock(Math.min(left, UNITS_PER_BLOCK));
      for (let index = 0; index < units.length; index++, at += 2) units[index] = unitAt(bytes, at);
      text += textOfUnits(units);
    }
    return fixed || findLoneSurrogate(text) < 0 ? text : decodeByReading(read, bytes, start, end);
  }

  function encode(text: string, bytes: Uint8Array, position: number): number {
    let at = position / 8;
    for (let index = 0; index < text.length; index++, at += 2) {
      let unit = text.charCodeAt(index);
      if (!fixed && isSurrogateUnit(unit)) {
        if (!startsSurrogatePair(text, unit < 0xdc00 ? index : index - 1)) unit = 0xfffd;
      }
      bytes[at + high] = unit >> 8;
      bytes[at + low] = unit;
    }
    return at * 8;
  }

  return {
    kind: "charset",
    name: `UTF-16${order}`,
    alignmentInBits: 8,
    widthInBits: fixed ? 16 : 0,
    maxBitsPerUnit: 16,
    bitOrder: undefined,
    byteTable: undefined,
    read,
    decode,
    measure: (text) => text.length * 16,
    encode,
    findUnmappable: fixed ? () => -1 : findLoneSurrogate,
  };
}

export const utf16BeCharset = /* @__PURE__ */ utf16Charset("BE", "fixed");
export const utf16LeCharset = /* @__PURE__ */ utf16Charset("LE", "fixed");
export const utf16BeVariableCharset = /* @__PURE__ */ utf16Charset("BE", "variable");
export const utf16LeVariableCharset = /* @__PURE__ */ utf16Charset("LE", "variable");
