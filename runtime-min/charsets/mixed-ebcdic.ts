import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { CodeMap, type CodeTables } from "./code-map.js";
import { CodeTable } from "./code-table.js";
import { decodeByReading } from "./decode-by-reading.js";
import { DOUBLE_SUBSTITUTE } from "./double-byte.js";
import { ebcdicShifts, isControlByte, isShiftCode, SHIFT_IN, SHIFT_OUT } from "./ebcdic-shifts.js";
import { trimByReading } from "./trim-by-reading.js";

export interface MixedTables extends CodeTables {
  /** The character of each byte outside a run, with U+FFFD for none. */
  readonly singleBytes: string;
}

const SINGLE_SUBSTITUTE = 0x3f;
/** The double-byte space is the only character with a lower byte, and trimming it does no harm. */
const LOWEST_TRAIL_BYTE = 0x41;
/** So many shift codes in a row count as malformed, since a width must fit in a result of `read`. */
const MAX_SHIFTS = 56;

/** IBM's EBCDIC of single and double bytes, with shift codes between the two. */
export function mixedEbcdicCharset(tables: MixedTables): Charset {
  const map = new CodeMap(tables);
  const singles = new CodeTable(tables.singleBytes, 8);
  const byteTable = Int32Array.from(singles.units, (unit) => (unit === 0xfffd ? -1 : unit));

  /** A character takes along the shift codes before it, and the one after it that ends its run. */
  function read(bytes: Uint8Array, position: number, limit: number, previous = 0): number {
    const start = position / 8;
    const end = Math.floor(limit / 8);
    let isInRun = ebcdicShifts.isInRun(bytes, position, previous);
    let at = start;
    for (; at < end && isShiftCode(bytes[at]!); at++) {
      if (at - start === MAX_SHIFTS) return ((8 * MAX_SHIFTS) << WIDTH_SHIFT) | MALFORMED | 0xfffd;
      isInRun = bytes[at] === SHIFT_OUT;
    }
    if (at >= end) return -1;
    const lead = bytes[at++]!;
    let character = isInRun ? -1 : byteTable[lead]!;
    if (isInRun && !isControlByte(lead)) {
      if (at === end) return -1;
      if (!isControlByte(bytes[at]!)) character = map.characterOf((lead << 8) | bytes[at++]!) || -1;
      if (at < end && bytes[at] === SHIFT_IN) at++;
    }
    return ((8 * (at - start)) << WIDTH_SHIFT) | (character < 0 ? MALFORMED | 0xfffd : character);
  }

  function codeOf(character: number): number {
    const byte = singles.codes()[character] ?? -1;
    return byte >= 0 ? byte : map.codeOf(character);
  }

  /** Without `bytes`, it only counts. */
  function encode(text: string, bytes: Uint8Array | undefined, position: number): number {
    let at = position / 8;
    let isInRun = false;
    for (let index = 0; index < text.length; index++) {
      const character = map.characterAt(text, index);
      let code = codeOf(character);
      if (code < 0) code = character > 0xff ? DOUBLE_SUBSTITUTE : SINGLE_SUBSTITUTE;
      if (character > 0xffff) index++;
      if (isInRun !== code > 0xff) {
        isInRun = !isInRun;
        if (bytes) bytes[at] = isInRun ? SHIFT_OUT : SHIFT_IN;
        at++;
      }
      if (bytes && isInRun) bytes[at] = code >> 8;
      at += isInRun ? 2 : 1;
      if (bytes) bytes[at - 1] = code;
    }
    if (!isInRun) return at * 8;
    if (bytes) bytes[at] = SHIFT_IN;
    return at * 8 + 8;
  }

  return {
    kind: "charset",
    name: tables.name,
    aliases: tables.aliases,
    alignmentInBits: 8,
    widthInBits: 0,
    maxBitsPerUnit: 32,
    bitOrder: undefined,
    byteTable,
    shifts: ebcdicShifts,
    read,
    decode: (bytes, start, end) => decodeByReading(read, bytes, start, end, map.pairs),
    measure: (text) => encode(text, undefined, 0),
    encode,
    findUnmappable: (text) => map.findUnmappable(text, codeOf),
    split: map.hasLongCharacters ? (text) => map.split(text) : undefined,
    trimmerOf: trimByReading({ read, shifts: ebcdicShifts }, LOWEST_TRAIL_BYTE),
  };
}
