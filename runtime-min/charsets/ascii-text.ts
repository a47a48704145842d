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

/** The text of a range of bytes, unless it is malformed UTF-8 or holds U+FFFD itself. */
export function decodeCleanUtf8(bytes: Uint8Array, from: number, to: number): string | undefined {
  const text = utf8Decoder.decode(bytes.subarray(from, to));
  return text.includes("\ufffd") ? undefined : text;
}
