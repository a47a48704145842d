import { textOfUnits, unitBlock } from "./code-units.js";

/** Up to this length, building a string costs less than calling a `TextDecoder`. */
export const SHORT_TEXT_BYTES = 32;

/** Some environments have none, such as Jest's jsdom. */
function findEngineDecoder() {
  return typeof TextDecoder === "undefined"
    ? undefined
    : new TextDecoder("utf-8", { ignoreBOM: true });
}

const engineDecoder = /* @__PURE__ */ findEngineDecoder();

/** The text of at most `SHORT_TEXT_BYTES` bytes, if they are all ASCII. */
export function decodeShortAscii(bytes: Uint8Array, from: number, to: number): string | undefined {
  const count = to - from;
  const units = unitBlock(count);
  let allBits = 0;
  for (let index = 0; index < count; index++) allBits |= units[index] = bytes[from + index]!;
  return allBits < 0x80 ? textOfUnits(units) : undefined;
}

export function decodeAscii(bytes: Uint8Array, from: number, to: number): string {
  const range = bytes.subarray(from, to);
  return (
    engineDecoder?.decode(range) ??
    range.reduce((text, byte) => text + String.fromCharCode(byte), "")
  );
}

/** The text of a range of bytes, unless it is malformed UTF-8, holds U+FFFD, or has no quick way. */
export function decodeCleanUtf8(bytes: Uint8Array, from: number, to: number): string | undefined {
  const text = engineDecoder?.decode(bytes.subarray(from, to));
  return text?.includes("\ufffd") ? undefined : text;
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
