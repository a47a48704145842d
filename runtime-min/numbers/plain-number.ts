import { maxQuickLength, type ByteReader } from "../text/codec.js";
import { bigIntOf } from "../values/big-integer.js";
import { decimalFromNumber } from "../values/decimal.js";
import type { NumberSymbols } from "./number-symbols.js";
import type { NumberDomain, NumericValue } from "./numeral.js";
import type { StandardNumberFormat } from "./standard-format.js";

/*
 * Quick paths for standard numbers that are digits with an optional minus sign and point. Each
 * agrees with the general path, to which it leaves all else.
 */

type NumberPrinter = (value: NumericValue) => string;

/** All that are exact, so that dividing by one rounds correctly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];

/**
 * Makes a function that gives the value of `unscaled`, an integer of up to 15 digits, divided by
 * ten to the power of `scale`. It gives undefined where the general path must decide.
 */
export function smallNumberConverter(
  domain: NumberDomain,
): (unscaled: number, scale: number) => NumericValue | undefined {
  const min = Number(domain.min ?? -Infinity);
  const max = Number(domain.max ?? Infinity);
  switch (domain.kind) {
    case "integer":
      // Adding zero turns a negative zero positive.
      return (unscaled, scale) =>
        scale === 0 && unscaled >= min && unscaled <= max ? unscaled + 0 : undefined;
    case "bigInteger":
      return (unscaled, scale) =>
        scale === 0 && unscaled >= min && unscaled <= max ? bigIntOf(unscaled) : undefined;
    case "decimal":
      return (unscaled, scale) => {
        if (unscaled < min) return undefined;
        return decimalFromNumber(unscaled, scale);
      };
    case "float":
    case "double":
      return (unscaled, scale) => {
        if (scale < 0 || scale >= POWERS_OF_TEN.length) return undefined;
        const value = unscaled / POWERS_OF_TEN[scale]!;
        return domain.kind === "float" ? Math.fround(value) : value;
      };
  }
}

function hasPlainPositive({ positive, padding }: StandardNumberFormat): boolean {
  return positive.prefix === "" && positive.suffix === "" && !padding;
}

function hasPlainNegative({ negative }: StandardNumberFormat): boolean {
  return negative.prefix === "-" && negative.suffix === "";
}

/** Whether plain digits could be read as one of the format's symbols. */
function hasNumericSymbol(format: StandardNumberFormat, symbols: NumberSymbols): boolean {
  const { infinityRep = "", nanRep = "", zeroReps, negative } = format;
  const point = symbols.decimals[0]!;
  const words = [infinityRep, nanRep, symbols.grouping, symbols.exponent, negative.suffix];
  if (negative.prefix !== "-") words.push(negative.prefix);
  return (
    point === "-" ||
    words.some((word) => /^[-\d]/.test(word) || word.startsWith(point)) ||
    zeroReps.some((rep) => /[1-9%-]/.test(rep))
  );
}

/** No entry of a byte table. */
const NO_CODE = -2;

export function plainNumberReader(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): ByteReader<NumericValue> {
  if (!hasPlainPositive(format) || hasNumericSymbol(format, symbols)) return () => undefined;
  const convert = smallNumberConverter(format.domain);
  const { scale } = format;
  const minusCode = hasPlainNegative(format) ? 0x2d : NO_CODE;
  const pointCode = format.point === "forbidden" ? NO_CODE : symbols.decimals[0]!.codePointAt(0);
  const needsPoint = format.point === "required";
  return (bytes, from, to, table) => {
    if (to <= from || to - from > maxQuickLength) return undefined;
    const start = table[bytes[from]!] === minusCode ? from + 1 : from;
    let magnitude = 0;
    let point = -1;
    for (let at = start; at < to; at++) {
      const code = table[bytes[at]!]!;
      if (code >= 0x30 && code <= 0x39) magnitude = magnitude * 10 + (code - 0x30);
      else if (code === pointCode && point < 0) point = at;
      else return undefined;
    }
    const digitCount = to - start - (point < 0 ? 0 : 1);
    if (digitCount === 0 || magnitude >= 1e15 || (needsPoint && point < 0)) return undefined;
    const fractionLength = point < 0 ? 0 : to - point - 1;
    return convert(start === from ? magnitude : -magnitude, scale + fractionLength);
  };
}

/** Makes a function that gives a value's canonical decimal text, or undefined if that is slow. */
export function plainTextConverter(domain: NumberDomain): (value: unknown) => string | undefined {
  const min = Math.max(Number(domain.min ?? -Infinity), -1e15);
  const max = Math.min(Number(domain.max ?? Infinity), 1e15);
  switch (domain.kind) {
    case "integer":
    case "bigInteger":
      return (value) => {
        const number = typeof value === "bigint" ? Number(value) : value;
        const fits = typeof number === "number" && number >= min && number <= max;
        return fits && Number.isInteger(number) ? String(number) : undefined;
      };
    case "decimal":
      return (value) =>
        typeof value === "string" &&
        /^-?(?:[1-9]\d*|0(?=\.))(?:\.\d*[1-9])?$/.test(value) &&
        (min < 0 || value[0] !== "-")
          ? value
          : undefined;
    case "double":
      return (value) =>
        typeof value === "number" && Math.abs(value) >= 1e-6 && Math.abs(value) <= max
          ? String(value)
          : undefined;
    case "float":
      return () => undefined;
  }
}

/** Plain decimal text times ten to the power of `scale`, if that is whole and has at most 15 digits. */
export function smallUnscaled(text: string, scale: number): number | undefined {
  const { length } = text;
  const start = length > 1 && text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (length === 0 || length > 17) return undefined;
  let magnitude = 0;
  let places = 0;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) magnitude = magnitude * 10 + (code - 0x30);
    else if (code === 0x2e && places === 0 && at > start && at < length - 1)
      places = length - 1 - at;
    else return undefined;
  }
  if (places > scale || scale > 15) return undefined;
  magnitude *= POWERS_OF_TEN[scale - places]!;
  if (magnitude >= 1e15) return undefined;
  return start === 0 ? magnitude : 0 - magnitude;
}

/** The digits of canonical decimal text times ten to the power of `scale`, if that is whole. */
export function plainUnscaledDigits(text: string, scale: number): string | undefined {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  const point = text.indexOf(".");
  const missing = point < 0 ? scale : scale - (text.length - point - 1);
  if (missing < 0 || (scale > 0 && text.charCodeAt(start) === 0x30)) return undefined;
  const digits = point < 0 ? text.slice(start) : text.slice(start, point) + text.slice(point + 1);
  return missing === 0 ? digits : digits + "0".repeat(missing);
}

export function withPlainPrinter(
  general: NumberPrinter,
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): NumberPrinter {
  const { scale, precision, minIntegerDigits, minFractionDigits, groupingSize } = format;
  const { increment, maxSignificantDigits, maxFractionDigits } = precision;
  const rounds = increment !== undefined || maxSignificantDigits !== undefined;
  if (rounds || format.scientific || format.alwaysShowsPoint || minIntegerDigits === 0)
    return general;
  if (!hasPlainPositive(format) || !hasPlainNegative(format)) return general;
  const toText = plainTextConverter(format.domain);
  const separator = symbols.decimals[0]!;
  const maxWholeLength = groupingSize || Infinity;
  const hasZeroRep = format.zeroReps.length > 0;
  return (value) => {
    const text = toText(value);
    if (text === undefined || (hasZeroRep && text === "0")) return general(value);
    const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
    const point = scale === 0 ? text.indexOf(".") : -1;
    const whole = point < 0 ? plainUnscaledDigits(text, scale) : text.slice(start, point);
    let fraction = point < 0 ? "" : text.slice(point + 1);
    if (whole === undefined || fraction.length > maxFractionDigits) return general(value);
    let body = whole.length < minIntegerDigits ? whole.padStart(minIntegerDigits, "0") : whole;
    if (body.length > maxWholeLength) return general(value);
    if (fraction.length < minFractionDigits) fraction = fraction.padEnd(minFractionDigits, "0");
    if (fraction !== "") body += separator + fraction;
    return start === 0 ? body : `-${body}`;
  };
}
