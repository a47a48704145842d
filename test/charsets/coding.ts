import type { Charset } from "../../runtime-min/charsets/index.js";

export function decodeHex(charset: Charset, hex: string): string {
  const bytes = Buffer.from(hex, "hex");
  return charset.decode(bytes, 0, bytes.length * 8);
}

export function encodeHex(charset: Charset, text: string): string {
  const bytes = Buffer.alloc(Math.ceil(charset.measure(text) / 8));
  charset.encode(text, bytes, 0);
  return bytes.toString("hex");
}
