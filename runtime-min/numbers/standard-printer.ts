import type { NumberSymbols } from "./number-symbols.js";
import { shiftNumeral, type Numeral } from "./numeral.js";
import { roundNumeral } from "./rounding.js";
import type { ScientificNotation, StandardNumberFormat } from "./standard-format.js";

/** The count of digits before the point, less the zeros just after it. Zero has one digit. */
function integerLength({ digits, exponent }: Numeral): number {
  return digits === "" ? 1 : digits.length + exponent;
}

function groupDigits(whole: string, format: StandardNumberFormat, separator: string): string {
  const { groupingSize, secondaryGroupingSize } = format;
  let end = whole.length - groupingSize;
  if (groupingSize === 0 || end <= 0) return whole;
  let text = separator + whole.slice(end);
  for (; end > secondaryGroupingSize; end -= secondaryGroupingSize) {
    text = separator + whole.slice(end - secondaryGroupingSize, end) + text;
  }
  return whole.slice(0, end) + text;
}

/** @param shownLength The digits before the point that count as significant. */
function printDigits(
  { digits, exponent }: Numeral,
  shownLength: number,
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): string {
  const { minIntegerDigits, minFractionDigits, minSignificantDigits } = format;
  const point = digits.length + exponent;
  const whole = point <= 0 ? "" : digits.slice(0, point).padEnd(point, "0");
  const fraction = (point < 0 ? "0".repeat(-point) + digits : digits.slice(point)).padEnd(
    minSignificantDigits > 0 ? minSignificantDigits - shownLength : minFractionDigits,
    "0",
  );
  const filled = whole.padStart(Math.max(minIntegerDigits, fraction === "" ? 1 : 0), "0");
  const grouped = groupDigits(filled, format, symbols.grouping);
  if (fraction === "" && !format.alwaysShowsPoint) return grouped;
  return grouped + symbols.decimals[0] + fraction;
}

function chooseExponent(numeral: Numeral, notation: ScientificNotation): number {
  const { integerDigits, engineering } = notation;
  if (numeral.digits === "") return 0;
  const length = integerLength(numeral);
  if (!engineering) return length - integerDigits;
  return Math.floor((length - 1) / integerDigits) * integerDigits;
}

function printScientific(
  numeral: Numeral,
  notation: ScientificNotation,
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): string {
  let exponent = chooseExponent(numeral, notation);
  let mantissa = roundNumeral(shiftNumeral(numeral, -exponent), format.precision);
  // Rounding up may have added a digit.
  const carry = chooseExponent(mantissa, notation);
  if (carry > 0) {
    exponent += carry;
    mantissa = roundNumeral(shiftNumeral(mantissa, -carry), format.precision);
  }
  const shownLength = notation.engineering ? integerLength(mantissa) : notation.integerDigits;
  // Without a symbol, only the sign can mark where the exponent starts.
  const plus = notation.showsPlus || symbols.exponent === "" ? "+" : "";
  return (
    printDigits(mantissa, shownLength, format, symbols) +
    symbols.exponent +
    (exponent < 0 ? "-" : plus) +
    String(Math.abs(exponent)).padStart(notation.minExponentDigits, "0")
  );
}

/** Puts the prefix, the suffix and the pattern's padding around `body`. */
export function affixNumber(body: string, negative: boolean, format: StandardNumberFormat): string {
  const { prefix, suffix } = negative ? format.negative : format.positive;
  const { padding } = format;
  if (!padding) return prefix + body + suffix;
  const missing = padding.widthInCodeUnits - prefix.length - body.length - suffix.length;
  const pad = padding.character.repeat(Math.max(missing, 0));
  switch (padding.position) {
    case "beforePrefix":
      return pad + prefix + body + suffix;
    case "afterPrefix":
      return prefix + pad + body + suffix;
    case "beforeSuffix":
      return prefix + body + pad + suffix;
    case "afterSuffix":
      return prefix + body + suffix + pad;
  }
}

/** Writes a number by a pattern (section 13.6.1.1). */
export function printStandardNumber(
  value: Numeral,
  format: StandardNumberFormat,
  symbols: NumberSymbols,
): string {
  const numeral = shiftNumeral(value, format.scale);
  if (format.scientific) {
    const body = printScientific(numeral, format.scientific, format, symbols);
    return affixNumber(body, value.negative, format);
  }
  const rounded = roundNumeral(numeral, format.precision);
  const body = printDigits(rounded, integerLength(rounded), format, symbols);
  return affixNumber(body, value.negative, format);
}
