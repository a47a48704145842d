import { Fault } from "../core/errors.js";
import { makeNumeral, type Numeral } from "./numeral.js";

export const numberRoundingModes = [
  "roundCeiling",
  "roundFloor",
  "roundDown",
  "roundUp",
  "roundHalfEven",
  "roundHalfDown",
  "roundHalfUp",
  "roundUnnecessary",
] as const;

export type NumberRoundingMode = (typeof numberRoundingModes)[number];

/** How many digits are kept (section 13.6.1.1). */
export type NumberPrecision = {
  readonly roundingMode: NumberRoundingMode;
  /** The first of these three that is defined decides. */
  readonly increment: Numeral | undefined;
  readonly maxSignificantDigits: number | undefined;
  readonly maxFractionDigits: number;
};

/** @param excess The sign of the dropped part, which is not zero, less one half. */
function roundsAway(
  mode: NumberRoundingMode,
  negative: boolean,
  excess: number,
  odd: boolean,
): boolean {
  switch (mode) {
    case "roundCeiling":
      return !negative;
    case "roundFloor":
      return negative;
    case "roundDown":
      return false;
    case "roundUp":
      return true;
    case "roundHalfEven":
      return excess > 0 || (excess === 0 && odd);
    case "roundHalfDown":
      return excess > 0;
    case "roundHalfUp":
      return excess >= 0;
    case "roundUnnecessary":
      throw new Fault("the number needs rounding, but textNumberRoundingMode is roundUnnecessary");
  }
}

function addOne(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "9") end--;
  const head = end === 0 ? "1" : digits.slice(0, end - 1) + (Number(digits[end - 1]) + 1);
  return head + "0".repeat(digits.length - end);
}

function roundToExponent(numeral: Numeral, least: number, mode: NumberRoundingMode): Numeral {
  const { negative, digits, exponent } = numeral;
  if (exponent >= least) return numeral;
  const length = digits.length + exponent - least;
  const kept = length > 0 ? digits.slice(0, length) : "0";
  const dropped = length < 0 ? "0" : digits.slice(length);
  const excess = dropped === "5" ? 0 : dropped > "5" ? 1 : -1;
  const away = roundsAway(mode, negative, excess, Number(kept.at(-1)) % 2 === 1);
  return makeNumeral(negative, away ? addOne(kept) : kept, least);
}

function roundToIncrement(numeral: Numeral, increment: Numeral, mode: NumberRoundingMode): Numeral {
  const least = Math.min(numeral.exponent, increment.exponent);
  const value = BigInt(numeral.digits + "0".repeat(numeral.exponent - least));
  const step = BigInt(increment.digits + "0".repeat(increment.exponent - least));
  const remainder = value % step;
  if (remainder === 0n) return numeral;
  const steps = value / step;
  const away = roundsAway(mode, numeral.negative, Number(2n * remainder - step), steps % 2n === 1n);
  return makeNumeral(numeral.negative, String((away ? steps + 1n : steps) * step), least);
}

export function roundNumeral(numeral: Numeral, precision: NumberPrecision): Numeral {
  const { roundingMode, increment, maxSignificantDigits, maxFractionDigits } = precision;
  if (numeral.digits === "") return numeral;
  if (increment) return roundToIncrement(numeral, increment, roundingMode);
  const least =
    maxSignificantDigits === undefined
      ? -maxFractionDigits
      : numeral.exponent + numeral.digits.length - maxSignificantDigits;
  return roundToExponent(numeral, least, roundingMode);
}
