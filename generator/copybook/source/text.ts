import { findEncoding } from "../../codecs/encodings.js";

export const cardWidth = 80;

function decodeBy(encoding: string, bytes: Uint8Array): string {
  const table = findEncoding(encoding, "fixed")!.charset.byteTable!;
  return Array.from(bytes, (byte) => String.fromCharCode(table[byte]!)).join("");
}

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  const count = (wanted: number) => bytes.filter((byte) => byte === wanted).length;
  // COBOL is mostly spaces, and those of EBCDIC are the at signs of ASCII.
  if (count(0x40) > count(0x20)) return decodeBy("IBM037", bytes).replaceAll("\x85", "\n");
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeBy("ISO-8859-1", bytes);
  }
}

/** The lines of a copybook in UTF-8, UTF-16, Latin-1 or EBCDIC, with line ends or as cards. */
export function copybookLines(content: string | Uint8Array): string[] {
  const text = (typeof content === "string" ? content : decode(content))
    .replace(/^\ufeff/, "")
    .replace(/(?![\t\r\n])[\p{Cc}\u00a0]/gu, " ");
  const isDeck = !/[\r\n]/.test(text) && text.length % cardWidth === 0;
  return isDeck ? (text.match(/.{80}/gs) ?? []) : text.split(/\r*\n|\r/);
}
