import { Fault, quote } from "../core/errors.js";
import type { IntegerPrimitive } from "../core/simple-types.js";
import { bytesFromHex } from "../values/hex.js";
import { castTextToBigInt } from "./casts.js";

/** dfdl:int and its kin (section 18.5.4). As in Daffodil, the digits after "x" have no sign bit. */
export function castHexTextToBigInt(
  text: string,
  primitive: IntegerPrimitive,
  maxDigits: number,
): bigint {
  const numeral = text.trim();
  if (numeral[0] !== "x") return castTextToBigInt(text, primitive);
  if (/^x[0-9a-fA-F]+$/.test(numeral) && numeral.length <= maxDigits + 1) {
    return BigInt(`0${numeral}`);
  }
  throw new Fault(`dfdl:${primitive} needs 1 to ${maxDigits} hex digits, but got ${quote(text)}`);
}

/** Big-endian two's complement. */
export function hexBinaryOfWidth(value: bigint, lengthInBytes: number): Uint8Array {
  const digits = BigInt.asUintN(lengthInBytes * 8, value).toString(16);
  return bytesFromHex(digits.padStart(lengthInBytes * 2, "0"));
}

/** The least of 1, 2, 4 and 8 bytes, or as many more as it takes. One byte may be unsigned. */
export function hexBinaryOfInteger(value: bigint): Uint8Array {
  if (value >= -128n && value <= 255n) return hexBinaryOfWidth(value, 1);
  const lengthInBytes = Math.ceil(((value < 0n ? ~value : value).toString(2).length + 1) / 8);
  const rounded = [2, 4, 8].find((length) => length >= lengthInBytes);
  return hexBinaryOfWidth(value, rounded ?? lengthInBytes);
}
