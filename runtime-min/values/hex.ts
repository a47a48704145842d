import { decodeAscii } from "../charsets/ascii-text.js";
import { Fault, quote } from "../core/errors.js";

const hexDigits = "0123456789ABCDEF";

export function hexDigitValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

/** Two upper-case digits a byte. */
export function hexFromBytes(bytes: Uint8Array): string {
  const codes = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    codes[index * 2] = hexDigits.charCodeAt(bytes[index]! >> 4);
    codes[index * 2 + 1] = hexDigits.charCodeAt(bytes[index]! & 15);
  }
  if (codes.length <= 256) return Reflect.apply(String.fromCharCode, undefined, codes) as string;
  try {
    return decodeAscii(codes, 0, codes.length);
  } catch {
    // The engine's other refusals of a long string are of this class.
    throw new RangeError("the hexadecimal digits are too many for one string");
  }
}

export function bytesFromHex(text: string): Uint8Array {
  if (text.length % 2 !== 0) {
    throw new Fault(`${quote(text)} is not a valid xs:hexBinary: it has an odd number of digits`);
  }
  const bytes = new Uint8Array(text.length / 2);
  for (let index = 0; index < bytes.length; index++) {
    const high = hexDigitValue(text.charCodeAt(index * 2));
    const low = hexDigitValue(text.charCodeAt(index * 2 + 1));
    if ((high | low) < 0) throw new Fault(`${quote(text)} is not a valid xs:hexBinary`);
    bytes[index] = (high << 4) | low;
  }
  return bytes;
}
