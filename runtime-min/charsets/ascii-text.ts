import { type Charset } from "./charset.js";
import { textOfUnits, unitBlock } from "./code-units.js";

/** Up to this length, building a string costs less than calling a `TextDecoder`. */
export const SHORT_TEXT_BYTES = 32;

const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** The text of at most `SHORT_TEXT_BYTES` bytes, if they are all ASCII. */
export function decodeShortAscii(bytes: Uint8Array, from: number, to: number): string | undefined {
  const count = to - from;
  const units = unitBlock(count);
  let allBits = 0;
  for (let index = 0; index < count; index++) allBits |= units[index] = bytes[from + index]!;
  return allBits < 0x80 ? textOfUnits(units) : undefined;
}

export function decodeUtf8(bytes: Uint8Array, from: number, to: number): string {
  return utf8Decoder.decode(bytes.subarray(from, to));
}

/** The text of a range of bytes, unless it is malformed UTF-8 or holds U+FFFD itself. */
export function decodeCleanUtf8(bytes: Uint8Array, from: number, to: number): string | undefined {
  const text = decodeUtf8(bytes, from, to);
  return text.includes("\ufffd") ? undefined : text;
}

/** For each byte, its character if that is ASCII, and otherwise 0. */
interface Outline {
  readonly table: Uint8Array;
  readonly extendsAscii: boolean;
}

const outlines = /* @__PURE__ */ new WeakMap<Charset, Outline>();
let translated = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(0));

function outlineOf(charset: Charset): Outline {
  const table = Uint8Array.from(charset.byteTable!, (unit) => (unit >>> 7 ? 0 : unit));
  const extendsAscii = table.every((unit, byte) => byte > 0x7f || unit === byte);
  outlines.set(charset, { table, extendsAscii });
  return { table, extendsAscii };
}

const HIGH_BITS = 0x80808080 | 0;

/** Passes over most of a long stretch of ASCII. The three bytes before `from` are known to be so. */
function skipAsciiWords({ buffer, byteOffset }: DataView, from: number, to: number): number {
  const first = from - ((byteOffset + from) % 4);
  const words = new Int32Array(buffer, byteOffset + first, Math.floor((to - first) / 4));
  let at = 0;
  for (const end = words.length - 3; at < end; at += 4) {
    if ((words[at]! | words[at + 1]! | words[at + 2]! | words[at + 3]!) & HIGH_BITS) break;
  }
  return Math.max(first + at * 4, from);
}

/** The index of the first byte from 0x80 up, or `to`. */
export function endOfAscii(view: DataView, from: number, to: number): number {
  const worthAView = from + 128;
  for (; from + 4 <= to; from += 4) {
    if (view.getInt32(from, true) & HIGH_BITS) break;
    if (from === worthAView) from = skipAsciiWords(view, from + 4, to) - 4;
  }
  while (from < to && view.getInt8(from) >= 0) from++;
  return from;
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

/**
 * Text in a single-byte encoding, with U+0000 for each character beyond ASCII. That lets the
 * engine's decoder build the string, even where binary fields lie between the text.
 */
export function asciiOutline(charset: Charset, view: DataView, from: number, to: number): string {
  const { table, extendsAscii } = outlines.get(charset) ?? outlineOf(charset);
  const count = to - from;
  if (extendsAscii && endOfAscii(view, from, to) === to) {
    return utf8Decoder.decode(new Uint8Array(view.buffer, view.byteOffset + from, count));
  }
  if (translated.byteLength < count) translated = new DataView(new ArrayBuffer(count));
  const target = translated;
  const wholeWords = count & ~3;
  translateWords(table, view, from, target, wholeWords);
  for (let at = wholeWords; at < count; at++) target.setUint8(at, table[view.getUint8(from + at)]!);
  return utf8Decoder.decode(new Uint8Array(target.buffer, 0, count));
}
