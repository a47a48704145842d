import { Fault, quote } from "../../runtime-min/errors.js";
import {
  makeNumeral,
  numeralFromDouble,
  shiftNumeral,
  type Numeral,
} from "../../runtime-min/numbers/numeral.js";
import { numberRoundingModes, type NumberPrecision } from "../../runtime-min/numbers/rounding.js";
import { doubleFromNumeral } from "../../runtime-min/values/floating-text.js";
import type { Properties } from "../schema/properties.js";
import type { DigitPattern } from "../syntax/number-pattern.js";

function parseIncrement(text: string): Numeral {
  const value = doubleFromNumeral(text.trim()) ?? NaN;
  if (value >= 0 && value < Infinity) return numeralFromDouble(value);
  throw new Fault(`${quote(text)} must be a number that is not negative`, "schema");
}

/** Rounding to the pattern's width or to an increment, for digits that are already scaled. */
export function planRounding(properties: Properties, digits: DigitPattern): NumberPrecision {
  const { integerDigits, fractionDigits, trailingHashes, atSigns, virtualScale } = digits;
  const shownFraction = virtualScale === undefined ? fractionDigits.length : 0;
  const maxFractionDigits = atSigns > 0 ? 0 : shownFraction + trailingHashes;
  const explicit = properties.oneOf("textNumberRounding", ["pattern", "explicit"]) === "explicit";
  const roundingMode = explicit
    ? properties.oneOf("textNumberRoundingMode", numberRoundingModes)
    : "roundHalfEven";
  const increment = explicit
    ? shiftNumeral(
        properties.parse("textNumberRoundingIncrement", parseIncrement),
        virtualScale ?? 0,
      )
    : makeNumeral(false, integerDigits + fractionDigits, -shownFraction);
  // As in ICU, an increment of at most half the last digit shown has no effect.
  const inLastDigits = Number(`0${increment.digits}e${increment.exponent + maxFractionDigits}`);
  const counts = atSigns > 0 ? inLastDigits > 0 : inLastDigits > 0.5;
  return {
    roundingMode,
    increment: counts ? increment : undefined,
    maxSignificantDigits: atSigns > 0 ? atSigns + trailingHashes : undefined,
    maxFractionDigits,
  };
}
