import { maxQuickLength, type ByteReader } from "../text/codec.js";
import type { NumberSymbols } from "./number-symbols.js";
import type { NumericValue } from "./numeral.js";
import { quickLimitOf, smallNumberConverter } from "./small-values.js";
import type { StandardNumberFormat } from "./standard-format.js";

export function hasPlainPositive({ positive, padding }: StandardNumberFormat): boolean {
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

/** A quick path for digits with an optional minus sign and point. `others` gets all else. */
export function plainNumberReader(
  format: StandardNumberFormat,
  symbols: NumberSymbols,
  others: ByteReader<NumericValue>,
): ByteReader<NumericValue> {
  if (!hasPlainPositive(format) || hasNumericSymbol(format, symbols)) return others;
  const convert = smallNumberConverter(format.domain);
  const limit = quickLimitOf(format.domain);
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
      else return others(bytes, from, to, table);
    }
    const digitCount = to - start - (point < 0 ? 0 : 1);
    if (digitCount === 0 || magnitude >= limit || (needsPoint && point < 0)) return undefined;
    const fractionLength = point < 0 ? 0 : to - point - 1;
    return convert(start === from ? magnitude : -magnitude, scale + fractionLength);
  };
}
