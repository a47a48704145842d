import { MALFORMED, WIDTH_SHIFT, type Charset } from "./charset.js";
import { CodeMap, type CodeTables } from "./code-map.js";
import { CodeTable } from "./code-table.js";
import { firstCharacters } from "./code-units.js";
import { decodeByReading } from "./decode-by-reading.js";
import { trimByReading } from "./trim-by-reading.js";

export interface MultiByteTables extends CodeTables {
  /** The bytes from 0x80 on that are characters by themselves, with U+FFFD for the others. */
  readonly highBytes: string;
  /**
   * The lowest and the highest value of each byte of a code that has more than two. The table
   * numbers these codes in order, from 0x10000.
   */
  readonly longCodes?: readonly (readonly [lowest: number, highest: number])[];
}

const FIRST_LONG_CODE = 0x10000;
const QUESTION_MARK = 0x3f;
/** A digit, as in GB18030. No page has a lower byte inside a character. */
const LOWEST_TRAIL_BYTE = 0x30;

function malformed(lengthInBytes: number): number {
  return ((8 * lengthInBytes) << WIDTH_SHIFT) | MALFORMED | 0xfffd;
}

/** An encoding that extends ASCII with longer codes, as GBK, Big5 and the EUC family do. */
export function multiByteCharset(tables: MultiByteTables): Charset {
  const { highBytes, longCodes = [] } = tables;
  const map = new CodeMap(tables);
  const singles = new CodeTable(firstCharacters(0x80) + highBytes, 8);
  const byteTable = Int32Array.from(singles.units, (unit) => (unit === 0xfffd ? -1 : unit));

  /** Undefined unless the bytes are a long code, or as much of one as the data holds. */
  function readLong(bytes: Uint8Array, at: number, limit: number): number | undefined {
    let index = 0;
    for (let place = 0; place < longCodes.length; place++, at++) {
      if (at * 8 + 8 > limit) return -1;
      const range = longCodes[place]!;
      if (bytes[at]! < range[0] || bytes[at]! > range[1]) return undefined;
      index = index * (range[1] - range[0] + 1) + bytes[at]! - range[0];
    }
    const character = map.characterOf(FIRST_LONG_CODE + index);
    if (character === 0) return malformed(longCodes.length);
    return ((8 * longCodes.length) << WIDTH_SHIFT) | character;
  }

  function read(bytes: Uint8Array, position: number, limit: number): number {
    if (position + 8 > limit) return -1;
    const at = position / 8;
    const lead = bytes[at]!;
    if (byteTable[lead]! >= 0) return (8 << WIDTH_SHIFT) | byteTable[lead]!;
    if (lead === 0x80 || lead === 0xff) return malformed(1);
    if (position + 16 > limit) return -1;
    const trail = bytes[at + 1]!;
    const character = map.characterOf((lead << 8) | trail);
    if (character !== 0) return (16 << WIDTH_SHIFT) | character;
    const long = longCodes.length > 0 ? readLong(bytes, at, limit) : undefined;
    // An ASCII byte may be a delimiter, so it is never part of an error.
    return long ?? malformed(trail < 0x80 ? 1 : 2);
  }

  function codeOf(character: number): number {
    if (character < 0x80) return character;
    const byte = singles.codes()[character] ?? -1;
    return byte >= 0 ? byte : map.codeOf(character);
  }

  function writeLong(index: number, bytes: Uint8Array, at: number): void {
    for (let place = longCodes.length - 1; place >= 0; place--) {
      const range = longCodes[place]!;
      const count = range[1] - range[0] + 1;
      bytes[at + place] = range[0] + (index % count);
      index = Math.floor(index / count);
    }
  }

  /** Without `bytes`, it only counts. */
  function encode(text: string, bytes: Uint8Array | undefined, position: number): number {
    let at = position / 8;
    for (let index = 0; index < text.length; index++) {
      const character = map.characterAt(text, index);
      const code = codeOf(character);
      if (character > 0xffff) index++;
      if (code >= FIRST_LONG_CODE) {
        if (bytes) writeLong(code - FIRST_LONG_CODE, bytes, at);
        at += longCodes.length;
      } else if (!bytes) at += code > 0xff ? 2 : 1;
      else {
        if (code > 0xff) bytes[at++] = code >> 8;
        bytes[at++] = code < 0 ? QUESTION_MARK : code;
      }
    }
    return at * 8;
  }

  return {
    kind: "charset",
    name: tables.name,
    aliases: tables.aliases,
    alignmentInBits: 8,
    widthInBits: 0,
    maxBitsPerUnit: 8 * Math.max(longCodes.length, 2),
    bitOrder: undefined,
    // Two bytes that give two code units would pass for two characters of one byte.
    byteTable: map.hasLongCharacters ? undefined : byteTable,
    read,
    decode: (bytes, start, end) => decodeByReading(read, bytes, start, end, map.pairs),
    measure: (text) => encode(text, undefined, 0),
    encode,
    findUnmappable: (text) => map.findUnmappable(text, codeOf),
    split: map.hasLongCharacters ? (text) => map.split(text) : undefined,
    trimmerOf: trimByReading({ read }, LOWEST_TRAIL_BYTE),
  };
}
