import { Fault, quote } from "../core/errors.js";
import { checkDigitCount, MAX_NUMBER_DIGITS } from "./numeral.js";
import { lastDigits } from "./number-makers.js";
import type { Unscaled } from "./virtual-point.js";
import { SMALL_LIMIT } from "../values/small-number.js";

export type PackedRep = "packed" | "bcd" | "ibm4690Packed";

/** How decimal digits are held in nibbles (section 13.7). Only "packed" uses the signs. */
export type PackedFormat = {
  readonly rep: PackedRep;
  /** The nibbles that are written. */
  readonly positiveSign: number;
  readonly negativeSign: number;
  readonly zeroSign: number;
  /** The nibbles that are read, as sets: bit N stands for the nibble N. */
  readonly positiveSigns: number;
  readonly negativeSigns: number;
  /** Those that are valid only when every digit is zero. */
  readonly zeroSigns: number;
};

const IBM4690_FILL = 0xf;
export const IBM4690_MINUS = 0xd;

/** Positions count nibbles, and may exceed 2^32. */
export function nibbleAt(bytes: Uint8Array, position: number): number {
  const byte = bytes[(position - (position & 1)) / 2]!;
  return position & 1 ? byte & 0xf : byte >> 4;
}

export function setNibble(bytes: Uint8Array, position: number, nibble: number): void {
  const index = (position - (position & 1)) / 2;
  const byte = bytes[index]!;
  bytes[index] = position & 1 ? (byte & 0xf0) | nibble : (byte & 0xf) | (nibble << 4);
}

/** The position of the first digit, which follows the fill and the sign of "ibm4690Packed". */
export function firstDigit(bytes: Uint8Array, start: number, end: number, rep: PackedRep): number {
  if (rep !== "ibm4690Packed") return start;
  let position = start;
  while (position < end && nibbleAt(bytes, position) === IBM4690_FILL) position++;
  return position < end && nibbleAt(bytes, position) === IBM4690_MINUS ? position + 1 : position;
}

/**
 * The value, or NaN if it is malformed. It is exact for up to 15 digits; beyond that only its sign
 * can be trusted. `bitPosition` is a multiple of 4.
 */
export function readPackedNumber(
  bytes: Uint8Array,
  bitPosition: number,
  lengthInBits: number,
  format: PackedFormat,
): number {
  const { rep } = format;
  const start = bitPosition / 4;
  const end = start + lengthInBits / 4 - (rep === "packed" ? 1 : 0);
  const first = firstDigit(bytes, start, end, rep);
  if (first >= end || lengthInBits & 3) return NaN;
  let magnitude = 0;
  for (let position = first; position < end; position++) {
    const digit = nibbleAt(bytes, position);
    if (digit > 9) return NaN;
    magnitude = magnitude * 10 + digit;
  }
  // Subtracting from zero, unlike negating, gives no negative zero.
  if (rep !== "packed") {
    return first > start && nibbleAt(bytes, first - 1) === IBM4690_MINUS
      ? 0 - magnitude
      : magnitude;
  }
  return withSign(magnitude, nibbleAt(bytes, end), format);
}

function withSign(magnitude: number, nibble: number, format: PackedFormat): number {
  const sign = 1 << nibble;
  if (sign & format.positiveSigns) return magnitude;
  if (sign & format.negativeSigns) return 0 - magnitude;
  return magnitude === 0 && sign & format.zeroSigns ? 0 : NaN;
}

function isPackedInBytes(bitPosition: number, lengthInBits: number, { rep }: PackedFormat) {
  return rep === "packed" && lengthInBits > 0 && ((bitPosition | lengthInBits) & 7) === 0;
}

/** The same for whole bytes in the representation "packed", of which there is at least one. */
export function readPackedBytes(
  bytes: Uint8Array,
  from: number,
  to: number,
  format: PackedFormat,
): number {
  let magnitude = 0;
  for (let at = from; at < to - 1; at++) {
    const byte = bytes[at]!;
    if (byte > 0x9f || (byte & 0xf) > 9) return NaN;
    magnitude = magnitude * 100 + (byte - (byte >> 4) * 6);
  }
  const last = bytes[to - 1]!;
  return last > 0x9f ? NaN : withSign(magnitude * 10 + (last >> 4), last & 0xf, format);
}

/**
 * Leaves the same in `lastDigits`, or NaN for a rare sign. Returning more than 31 bits would cost a
 * box wherever the call is not inlined, and so would handing them to another function.
 */
export function holdPackedBytes(
  bytes: Uint8Array,
  from: number,
  to: number,
  format: PackedFormat,
): void {
  const last = bytes[to - 1]!;
  const sign = 1 << (last & 0xf);
  let isBad = last > 0x9f || (sign & (format.positiveSigns | format.negativeSigns)) === 0;
  let magnitude = 0;
  for (let at = from; at < to - 1; at++) {
    const byte = bytes[at]!;
    if (byte > 0x9f || (byte & 0xf) > 9) isBad = true;
    magnitude = magnitude * 100 + (byte - (byte >> 4) * 6);
  }
  // Choosing between the results themselves would box them. Adding zero turns a negative zero positive.
  const factor = isBad ? NaN : sign & format.positiveSigns ? 1 : -1;
  lastDigits.unscaled = (magnitude * 10 + (last >> 4)) * factor + 0;
}

/** All the digits, after "-" if the value is below zero. Undefined if it is malformed. */
export function readPackedDigits(
  bytes: Uint8Array,
  bitPosition: number,
  lengthInBits: number,
  format: PackedFormat,
  maxNumberDigits?: number,
): string | undefined {
  const value = readPackedNumber(bytes, bitPosition, lengthInBits, format);
  if (Number.isNaN(value)) return undefined;
  const start = bitPosition / 4;
  const end = start + lengthInBits / 4 - (format.rep === "packed" ? 1 : 0);
  const first = firstDigit(bytes, start, end, format.rep);
  checkDigitCount(end - first, maxNumberDigits);
  let text = value < 0 ? "-" : "";
  for (let position = first; position < end; position++) text += nibbleAt(bytes, position);
  return text;
}

/** The same, but as a `number` if the value is small, as it mostly is even in a long field. */
export function readPackedValue(
  bytes: Uint8Array,
  bitPosition: number,
  lengthInBits: number,
  format: PackedFormat,
  maxNumberDigits?: number,
): Unscaled | undefined {
  if (lengthInBits / 4 <= (maxNumberDigits ?? MAX_NUMBER_DIGITS)) {
    const value = isPackedInBytes(bitPosition, lengthInBits, format)
      ? readPackedBytes(bytes, bitPosition / 8, (bitPosition + lengthInBits) / 8, format)
      : readPackedNumber(bytes, bitPosition, lengthInBits, format);
    if (Math.abs(value) < SMALL_LIMIT) return value;
  }
  return readPackedDigits(bytes, bitPosition, lengthInBits, format, maxNumberDigits);
}

/** -1, 0 or 1 for an optional "-" and digits, and NaN for any other text. */
function signOf(digits: string): number {
  const first = digits.charCodeAt(0) === 0x2d ? 1 : 0;
  let isZero = true;
  for (let index = first; index < digits.length; index++) {
    const digit = digits.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    if (digit > 0) isZero = false;
  }
  if (digits.length === first) return NaN;
  return isZero ? 0 : 1 - first * 2;
}

function signLengthInNibbles(negative: boolean, rep: PackedRep): number {
  return rep === "packed" || (rep === "ibm4690Packed" && negative) ? 1 : 0;
}

/** The length of the fewest whole bytes that hold the digits and their sign. */
export function packedLengthInBits(value: Unscaled, format: PackedFormat): number {
  const digits = String(value);
  const digitCount = digits.length - (digits[0] === "-" ? 1 : 0);
  return Math.ceil((digitCount + signLengthInNibbles(signOf(digits) < 0, format.rep)) / 2) * 8;
}

/** Writes an optional "-" and digits, filled on the left. Other nibbles are left as they were. */
export function writePackedDigits(
  bytes: Uint8Array,
  bitPosition: number,
  lengthInBits: number,
  digits: string,
  format: PackedFormat,
): void {
  const { rep } = format;
  const sign = signOf(digits);
  if (Number.isNaN(sign)) throw new Fault(`${quote(digits)} is not a whole number`);
  if (lengthInBits & 3) {
    throw new Fault(`a packed number needs a multiple of 4 bits, not ${lengthInBits}`);
  }
  const negative = sign < 0;
  if (negative && rep === "bcd") {
    throw new Fault(`${quote(digits)} is negative, but the representation "bcd" has no sign`);
  }
  const room = lengthInBits / 4 - signLengthInNibbles(negative, rep);
  let first = digits[0] === "-" ? 1 : 0;
  while (digits.length - first > room && digits[first] === "0") first++;
  if (digits.length - first > room || room < 1) {
    throw new Fault(`${quote(digits)} does not fit in ${lengthInBits} bits as "${rep}"`);
  }
  const start = bitPosition / 4;
  let position = start + lengthInBits / 4;
  if (rep === "packed") {
    const unsigned = sign > 0 ? format.positiveSign : format.zeroSign;
    setNibble(bytes, --position, negative ? format.negativeSign : unsigned);
  }
  for (let index = digits.length - 1; index >= first; index--) {
    setNibble(bytes, --position, digits.charCodeAt(index) - 0x30);
  }
  if (negative && rep === "ibm4690Packed") setNibble(bytes, --position, IBM4690_MINUS);
  const fill = rep === "ibm4690Packed" ? IBM4690_FILL : 0;
  while (position > start) setNibble(bytes, --position, fill);
}

/** Returns whether the digits fit. The last byte has one of them and the sign. */
function writePackedBytes(
  bytes: Uint8Array,
  from: number,
  to: number,
  value: number,
  format: PackedFormat,
): boolean {
  const sign = value > 0 ? format.positiveSign : value < 0 ? format.negativeSign : format.zeroSign;
  const magnitude = Math.abs(value);
  let rest = Math.floor(magnitude / 10);
  bytes[--to] = ((magnitude - rest * 10) << 4) | sign;
  while (to > from) {
    const higher = Math.floor(rest / 100);
    const pair = (rest - higher * 100) | 0;
    bytes[--to] = pair + ((pair / 10) | 0) * 6;
    rest = higher;
  }
  return rest === 0;
}

export function writePackedValue(
  bytes: Uint8Array,
  bitPosition: number,
  lengthInBits: number,
  value: Unscaled,
  format: PackedFormat,
): void {
  if (typeof value === "number" && isPackedInBytes(bitPosition, lengthInBits, format)) {
    const from = bitPosition / 8;
    if (writePackedBytes(bytes, from, from + lengthInBits / 8, value, format)) return;
  }
  writePackedDigits(bytes, bitPosition, lengthInBits, String(value), format);
}
