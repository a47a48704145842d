import { decodeAscii, endOfAscii } from "./ascii-text.js";
import type { Decoder } from "./charset.js";

/*
 * An outline is the text of some bytes with a blank for each byte that is no ASCII character. The
 * engine decodes ASCII ten times as fast as text with even one other character, and an outline lets
 * it do so where accents or binary fields lie between the text.
 */

/** DEL, which is rare in text, and in padding and delimiters too. */
export const BLANK = "\x7f";
const BLANK_BYTE = 0x7f;

/** With more blanks than one in so many bytes, it costs less to decode or translate every byte. */
const minBytesPerBlank = 32;

let scratch = /* @__PURE__ */ new Uint8Array(0);
let scratchView = /* @__PURE__ */ new DataView(scratch.buffer);

function scratchOf(count: number): Uint8Array {
  if (scratch.length < count) scratchView = new DataView((scratch = new Uint8Array(count)).buffer);
  return scratch;
}

/** The outline in an encoding that extends ASCII, unless it has many blanks. */
export function sparseOutline(
  bytes: Uint8Array,
  view: DataView,
  from: number,
  to: number,
): string | undefined {
  let at = endOfAscii(view, from, to);
  if (at === to) return decodeAscii(bytes, from, to);
  const copy = scratchOf(to - from);
  copy.set(bytes.subarray(from, to));
  for (let allowed = (to - from) / minBytesPerBlank; at < to; at = endOfAscii(view, at + 1, to)) {
    if (--allowed < 0) return undefined;
    copy[at - from] = BLANK_BYTE;
  }
  return decodeAscii(copy, 0, to - from);
}

interface Translation {
  readonly table: Uint8Array;
  readonly extendsAscii: boolean;
}

const translations = /* @__PURE__ */ new WeakMap<Decoder, Translation>();

function translationOf(charset: Decoder): Translation {
  const known = translations.get(charset);
  if (known) return known;
  const table = Uint8Array.from(charset.byteTable!, (unit) => (unit >>> 7 ? BLANK_BYTE : unit));
  const extendsAscii = table.every((unit, byte) => unit === Math.min(byte, BLANK_BYTE));
  translations.set(charset, { table, extendsAscii });
  return { table, extendsAscii };
}

/** The single-byte encodings for which this holds have the same outlines as UTF-8. */
export function hasAsciiOutlines(charset: Decoder): boolean {
  return translationOf(charset).extendsAscii;
}

/** Apart, since V8 optimises a long loop before the code after it has run, and then bails out there. */
function translateWords(
  table: Uint8Array,
  view: DataView,
  from: number,
  target: DataView,
  count: number,
): void {
  for (let at = 0; at < count; at += 4) {
    const word = view.getInt32(from + at, true);
    const low = table[word & 0xff]! | (table[(word >> 8) & 0xff]! << 8);
    const high = table[(word >> 16) & 0xff]! | (table[word >>> 24]! << 8);
    target.setInt32(at, low | (high << 16), true);
  }
}

/** The outline in a single-byte encoding. */
export function singleByteOutline(
  charset: Decoder,
  bytes: Uint8Array,
  view: DataView,
  from: number,
  to: number,
): string {
  const { table, extendsAscii } = translationOf(charset);
  if (extendsAscii && endOfAscii(view, from, to) === to) return decodeAscii(bytes, from, to);
  const count = to - from;
  const target = scratchOf(count);
  const wholeWords = count & ~3;
  translateWords(table, view, from, scratchView, wholeWords);
  for (let at = wholeWords; at < count; at++) target[at] = table[bytes[from + at]!]!;
  return decodeAscii(target, 0, count);
}
