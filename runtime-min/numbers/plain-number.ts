import { maxQuickLength, type ByteReader } from "../text/codec.js";
import type { SmallConverter } from "./number-makers.js";
import type { NumberSymbols } from "./number-symbols.js";
import { quickLimitOf } from "./small-values.js";
import type { StandardNumberFormat } from "./standard-format.js";

export function hasPlainPositive({ positive, padding }: StandardNumberFormat): boolean {
  return positive.prefix === "" && positive.suffix === "" && !padding;
}

export function hasPlainNegative({ negative }: StandardNumberFormat): boolean {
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

/** How a format has numbers that are digits, with an optional minus sign and point. */
export type PlainDigits = {
  readonly minusCode: number;
  readonly pointCode: number;
  readonly needsPoint: boolean;
  /** The magnitudes below this are read without text. */
  readonly limit: number;
};

export function plainDigitsOf(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): PlainDigits | undefined {
  if (!hasPlainPositive(format) || hasNumericSymbol(format, symbols)) return undefined;
  return {
    minusCode: hasPlainNegative(format) ? 0x2d : NO_CODE,
    pointCode: format.point === "forbidden" ? NO_CODE : symbols.decimals[0]!.codePointAt(0)!,
    needsPoint: format.point === "required",
    limit: quickLimitOf(format.domain),
  };
}

/** A quick path for plain digits. `others` gets all else. */
export function plainNumberReader<T>(
  { minusCode, pointCode, needsPoint, limit }: PlainDigits,
  scale: number,
  convert: SmallConverter<T>,
  others: ByteReader<T>,
): ByteReader<T> {
  return (bytes, from, to, table) => {
    if (to <= from || to - from > maxQuickLength) return undefined;
    const start = table[bytes[from]!] === minusCode ? from + 1 : from;
    let magnitude = 0;
    let point = -1;
    for (let at = start; at < to; at++) {
      const code = table[bytes[at]!]!;
      if (code >= 0x30 && code <= 0x39) magnitude = magnitude * 10 + (code - 0x30);
      else if (code === pointCode && point < 0) point = at;
      else return others(bytes, from, to, table);
    }
    const digitCount = to - start - (point < 0 ? 0 : 1);
    if (digitCount === 0 || magnitude >= limit || (needsPoint && point < 0)) return undefined;
    const fractionLength = point < 0 ? 0 : to - point - 1;
    return convert(start === from ? magnitude : -magnitude, scale + fractionLength);
  };
}
