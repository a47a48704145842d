import { decodeCleanUtf8, decodeShortAscii, SHORT_TEXT_BYTES } from "./ascii-text.js";
import { MALFORMED, WIDTH_SHIFT, type Charset, type Decoder } from "./charset.js";
import { findLoneSurrogate, isSurrogateUnit, startsSurrogatePair } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";

/** By the length of a sequence, the lowest character that needs it. */
const lowestCodePoint = [0, 0, 0x80, 0x800, 0x10000, 0x110000, 0x110000];

/**
 * Section 11.2.1.2 leaves the extent of an error open. As in Daffodil, it is a leading byte with
 * as many of the continuation bytes that it announces as are there.
 */
function read(bytes: Uint8Array, position: number, limit: number): number {
  if (position + 8 > limit) return -1;
  const at = position / 8;
  const lead = bytes[at]!;
  if (lead < 0x80) return (8 << WIDTH_SHIFT) | lead;
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 6) return malformed(1);
  let codePoint = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    if (position + 8 * index + 8 > limit) return lead < 0xc2 || lead > 0xf4 ? malformed(index) : -1;
    const next = bytes[at + index]!;
    if ((next & 0xc0) !== 0x80) return malformed(index);
    codePoint = (codePoint << 6) | (next & 0x3f);
  }
  return codePoint < lowestCodePoint[length]! || codePoint > 0x10ffff || isSurrogateUnit(codePoint)
    ? malformed(length)
    : ((8 * length) << WIDTH_SHIFT) | codePoint;
}

function malformed(lengthInBytes: number): number {
  return ((8 * lengthInBytes) << WIDTH_SHIFT) | MALFORMED | 0xfffd;
}

function decode(bytes: Uint8Array, start: number, end: number): string {
  const from = start / 8;
  const to = Math.floor(end / 8);
  if (to - from <= SHORT_TEXT_BYTES) {
    return decodeShortAscii(bytes, from, to) ?? decodeByReading(read, bytes, start, end);
  }
  // A block of text often ends inside a character, which is no reason to leave the quick path.
  let last = to - 1;
  while (last > to - 4 && (bytes[last]! & 0xc0) === 0x80) last--;
  const whole = read(bytes, last * 8, end) < 0 ? last : to;
  return decodeCleanUtf8(bytes, from, whole) ?? decodeByReading(read, bytes, start, end);
}

const beyondAscii = /[^\0-\x7f]/;

function measure(text: string): number {
  if (text.length > 24 && !beyondAscii.test(text)) return text.length * 8;
  let lengthInBytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) continue;
    if (unit < 0x800) lengthInBytes += 1;
    else if (!isSurrogateUnit(unit) || startsSurrogatePair(text, index)) lengthInBytes += 2;
  }
  return lengthInBytes * 8;
}

function encode(text: string, bytes: Uint8Array, position: number): number {
  let at = position / 8;
  for (let index = 0; index < text.length; index++) {
    let unit = text.charCodeAt(index);
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
    } else {
      if (!isSurrogateUnit(unit)) {
        bytes[at++] = 0xe0 | (unit >> 12);
      } else if (startsSurrogatePair(text, index)) {
        unit = text.codePointAt(index++)!;
        bytes[at++] = 0xf0 | (unit >> 18);
        bytes[at++] = 0x80 | ((unit >> 12) & 0x3f);
      } else {
        bytes[at++] = 0x3f;
        continue;
      }
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (unit & 0x3f);
  }
  return at * 8;
}

/** Unlike a `TextEncoder`, this is there wherever a module is loaded. */
export function utf8BytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(measure(text) / 8);
  encode(text, bytes, 0);
  return bytes;
}

const byteTable = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) =>
  byte < 0x80 ? byte : -1,
);

export const utf8Decoder: Decoder = {
  name: "UTF-8",
  alignmentInBits: 8,
  widthInBits: 0,
  maxBitsPerUnit: 24,
  bitOrder: undefined,
  byteTable,
  read,
  decode,
};

/** Strict UTF-8. A byte order mark is a character like any other (section 11.1). */
export const utf8Charset: Charset = {
  kind: "charset",
  name: "UTF-8",
  alignmentInBits: 8,
  widthInBits: 0,
  maxBitsPerUnit: 24,
  bitOrder: undefined,
  byteTable,
  read,
  decode,
  measure,
  encode,
  findUnmappable: findLoneSurrogate,
};
