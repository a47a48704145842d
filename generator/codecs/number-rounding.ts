import { quote } from "../../runtime-min/core/errors.js";
import {
  makeNumeral,
  numeralFromDouble,
  shiftNumeral,
  type Numeral,
} from "../../runtime-min/numbers/numeral.js";
import { numberRoundingModes, type NumberPrecision } from "../../runtime-min/numbers/rounding.js";
import { doubleFromNumeral } from "../../runtime-min/values/floating-text.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import type { DigitPattern, Subpattern } from "../syntax/number-pattern.js";
import type { TextCodecContext } from "./number-domain.js";

function readIncrement(properties: Properties): Numeral {
  const text = properties.text("textNumberRoundingIncrement").trim();
  const value = doubleFromNumeral(text) ?? NaN;
  if (value >= 0 && value < Infinity) return numeralFromDouble(value);
  const message = `textNumberRoundingIncrement ${quote(text)} is no step to round to, and is ignored`;
  properties.diagnostics.warn("ignoreDFDLProperty", message, properties.location);
  return numeralFromDouble(0);
}

/** A default pattern with fewer optional places than these was hardly chosen for the element. */
const amplePlaces = 6;

/**
 * Warns where unparsing drops places that parsing keeps, unless the schema shows that it is meant:
 * by a pattern with places of its own, by a facet, or by a rounding that is asked for.
 */
export function warnOfRounding(
  properties: Properties,
  primitive: Primitive,
  { digits, percentScale }: Subpattern,
  { roundingMode, increment, maxFractionDigits }: NumberPrecision,
  { unparses, fractionDigits }: TextCodecContext,
): void {
  if (!unparses || isIntegerPrimitive(primitive) || roundingMode === "roundUnnecessary") return;
  if (increment || digits.exponent || digits.atSigns > 0) return;
  const places = maxFractionDigits + percentScale + (digits.virtualScale ?? 0);
  const isCasual =
    digits.virtualScale === undefined &&
    !properties.isExplicit("textNumberRoundingMode") &&
    (maxFractionDigits === 0 ||
      (digits.trailingHashes > 0 &&
        places < amplePlaces &&
        !properties.isExplicit("textNumberPattern")));
  if (fractionDigits === undefined ? !isCasual : fractionDigits <= places) return;
  const message =
    `textNumberPattern ${quote(properties.source("textNumberPattern").text)} rounds an ` +
    `xs:${primitive} to ${places} decimal place(s) on unparse; give it more, or make that an ` +
    'error with textNumberRounding="explicit" and textNumberRoundingMode="roundUnnecessary"';
  properties.diagnostics.warn("numberPatternRounds", message, properties.location);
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
    ? shiftNumeral(readIncrement(properties), virtualScale ?? 0)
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
