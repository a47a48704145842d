import { textOfUnits, unitBlock, UNITS_PER_BLOCK } from "../charsets/code-units.js";
import { digitCount, scaledMagnitude, spellDigits } from "../values/small-number.js";
import type { NumberSymbols } from "./number-symbols.js";
import type { NumericValue } from "./numeral.js";
import { hasPlainPositive } from "./plain-number.js";
import { smallNumberSplitter } from "./small-values.js";
import type { StandardNumberFormat } from "./standard-format.js";
import { affixNumber } from "./standard-printer.js";

type NumberPrinter = (value: NumericValue) => string;

/** Whether a value that needs no rounding is shown as its digits, groups and point. */
function isPositional(format: StandardNumberFormat, { grouping, decimals }: NumberSymbols) {
  const { precision, minIntegerDigits, minFractionDigits } = format;
  return (
    precision.increment === undefined &&
    precision.maxSignificantDigits === undefined &&
    !format.scientific &&
    format.scale >= 0 &&
    (minIntegerDigits + minFractionDigits) * 2 < UNITS_PER_BLOCK &&
    grouping.length <= 1 &&
    decimals[0]!.length === 1
  );
}

/** Spells small numbers in one string, and leaves those that need rounding to `general`. */
export function withSmallPrinter(
  general: NumberPrinter,
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): NumberPrinter {
  if (!isPositional(format, symbols)) return general;
  const { scale, minIntegerDigits, minFractionDigits, alwaysShowsPoint } = format;
  const { maxFractionDigits } = format.precision;
  const split = smallNumberSplitter(format.domain);
  const firstGroupSize = format.groupingSize || UNITS_PER_BLOCK;
  const laterGroupSize = format.secondaryGroupingSize;
  const groupingCode = symbols.grouping.charCodeAt(0) | 0;
  const pointCode = symbols.decimals[0]!.charCodeAt(0);
  const hasZeroRep = format.zeroReps.length > 0;
  const isPositiveBare = hasPlainPositive(format);

  function spell(magnitude: number, fractionLength: number): string {
    const least = fractionLength === 0 ? minIntegerDigits || 1 : minIntegerDigits;
    let wholeLength = Math.max(digitCount(magnitude) - fractionLength, least);
    const beyondFirst = wholeLength - firstGroupSize;
    let end = wholeLength + (beyondFirst > 0 ? Math.ceil(beyondFirst / laterGroupSize) : 0);
    const hasPoint = fractionLength > 0 || alwaysShowsPoint;
    const units = unitBlock(hasPoint ? end + 1 + fractionLength : end);
    if (hasPoint) {
      units[end] = pointCode;
      magnitude = spellDigits(units, units.length, magnitude, fractionLength);
    }
    for (let size = firstGroupSize; wholeLength > size; size = laterGroupSize) {
      magnitude = spellDigits(units, end, magnitude, size);
      units[(end -= size + 1)] = groupingCode;
      wholeLength -= size;
    }
    spellDigits(units, end, magnitude, wholeLength);
    return textOfUnits(units);
  }

  return (value) => {
    const small = split(value);
    if (small === undefined || small.places - scale > maxFractionDigits) return general(value);
    const fractionLength = Math.max(small.places - scale, minFractionDigits);
    const magnitude = scaledMagnitude(small, scale + fractionLength);
    if (magnitude < 0 || (magnitude === 0 && hasZeroRep)) return general(value);
    const body = spell(magnitude, fractionLength);
    return isPositiveBare && !small.negative ? body : affixNumber(body, small.negative, format);
  };
}
