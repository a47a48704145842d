import { Fault } from "../core/errors.js";
import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { startsSurrogatePair } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";
import { trimByReading } from "./trim-by-reading.js";

interface ShiftJisTables {
  /** By two-byte code, its character, or 0. */
  readonly units: Uint16Array;
  /** By character, its code of one or two bytes, or -1. */
  readonly codes: Int32Array;
}

/** ASCII and the half-width katakana. */
const byteTable = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) =>
  byte < 0x80 ? byte : byte >= 0xa1 && byte <= 0xdf ? byte + 0xfec0 : -1,
);

function isLeadingByte(byte: number): boolean {
  return (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xfc);
}

function hostDecoder(): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder("shift_jis");
  } catch {
    throw new Fault("this JavaScript host has no table for Shift_JIS", "unsupported");
  }
}

/** Characters that are written as those of the codes, but read back as others. */
const yenAndOverline = { 0xa5: 0x5c, 0x203e: 0x7e };

/** The six codes that JIS X 0208 and Windows give to different characters, with the former's. */
const jisUnits: Readonly<Record<number, number>> = {
  0x8160: 0x301c,
  0x8161: 0x2016,
  0x817c: 0x2212,
  0x8191: 0xa2,
  0x8192: 0xa3,
  0x81ca: 0xac,
};

/** Windows adds the rows of NEC and IBM, and those for private use. */
function isWindowsRow(leadingByte: number): boolean {
  return leadingByte === 0x87 || leadingByte > 0xea;
}

/** The host knows the thousands of characters of Windows-31J, so that no table need be shipped. */
function buildTables(isWindows: boolean): ShiftJisTables {
  const decoder = hostDecoder();
  const units = new Uint16Array(0x10000);
  const codes = new Int32Array(0x10000).fill(-1);
  byteTable.forEach((unit, byte) => {
    if (unit >= 0) codes[unit] = byte;
  });
  for (let code = 0x8140; code <= 0xfcfc; code++) {
    if (!isLeadingByte(code >> 8) || (code & 0xff) < 0x40) continue;
    if (!isWindows && isWindowsRow(code >> 8)) continue;
    const text = decoder.decode(Uint8Array.of(code >> 8, code));
    if (text.length !== 1 || text === "\ufffd") continue;
    const unit = (units[code] = (!isWindows && jisUnits[code]) || text.charCodeAt(0));
    // Rows 0xED and 0xEE repeat characters whose usual codes come later.
    const known = codes[unit]!;
    if (known < 0 || known >> 8 === 0xed || known >> 8 === 0xee) codes[unit] = code;
  }
  // Java reads 0x815C of Shift_JIS as the em dash, and others as the horizontal bar.
  const oneWay = isWindows ? { 0xa2: 0x8191, 0xa3: 0x8192, 0xac: 0x81ca } : { 0x2014: 0x815c };
  return { units, codes: Object.assign(codes, yenAndOverline, oneWay) };
}

function shiftJisVariant(name: string, isWindows: boolean): Charset {
  let tables: ShiftJisTables | undefined;

  function codeOf(unit: number): number {
    return unit < 0x80 ? unit : (tables ??= buildTables(isWindows)).codes[unit]!;
  }

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + 8 > limit) return -1;
    const lead = bytes[position / 8]!;
    if (byteTable[lead]! >= 0) return (8 << WIDTH_SHIFT) | byteTable[lead]!;
    let widthInBits = 8;
    if (isLeadingByte(lead)) {
      if (position + 16 > limit) return -1;
      const trail = bytes[position / 8 + 1]!;
      const unit = (tables ??= buildTables(isWindows)).units[(lead << 8) | trail]!;
      if (unit !== 0) return (16 << WIDTH_SHIFT) | unit;
      // An ASCII byte may be a delimiter, so it is never part of an error.
      if (trail >= 0x80) widthInBits = 16;
    }
    return (widthInBits << WIDTH_SHIFT) | MALFORMED | 0xfffd;
  }

  return {
    kind: "charset",
    name,
    alignmentInBits: 8,
    widthInBits: 0,
    maxBitsPerUnit: 16,
    bitOrder: undefined,
    byteTable,
    trimmerOf: trimByReading({ read }, 0x40),
    read,
    decode: (bytes, start, end) => decodeByReading(read, bytes, start, end),
    measure(text) {
      let lengthInBits = 0;
      for (let index = 0; index < text.length; index++) {
        lengthInBits += codeOf(text.charCodeAt(index)) > 0xff ? 16 : 8;
        if (startsSurrogatePair(text, index)) index++;
      }
      return lengthInBits;
    },
    encode(text, bytes, position) {
      let at = position / 8;
      for (let index = 0; index < text.length; index++) {
        const code = codeOf(text.charCodeAt(index));
        if (code > 0xff) bytes[at++] = code >> 8;
        bytes[at++] = code < 0 ? 0x3f : code;
        if (code < 0 && startsSurrogatePair(text, index)) index++;
      }
      return at * 8;
    },
    findUnmappable(text) {
      for (let index = 0; index < text.length; index++) {
        if (codeOf(text.charCodeAt(index)) < 0) return index;
      }
      return -1;
    },
  };
}

/** ASCII, the half-width katakana and JIS X 0208. */
export const shiftJisCharset = /* @__PURE__ */ shiftJisVariant("Shift_JIS", false);

/** Microsoft's code page 932, which is what the WHATWG Encoding Standard calls Shift_JIS. */
export const windows31jCharset = /* @__PURE__ */ shiftJisVariant("Windows-31J", true);
