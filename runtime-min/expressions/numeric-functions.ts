import { Fault } from "../core/errors.js";
import { compareDecimals } from "../values/decimal.js";
import { floatOfShortest } from "../values/float-rounding.js";
import { shortestFloat } from "../values/floating-text.js";
import { castDoubleToDecimal } from "./casts.js";
import { roundDecimalTo } from "./decimal-arithmetic.js";

export function absoluteBigInt(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** As in Daffodil, NaN is an error and the result is never a negative zero. */
export function roundDouble(value: number): number {
  if (Number.isNaN(value)) throw new Fault("fn:round was given NaN");
  return Math.round(value) + 0;
}

/** Rounds the shortest digits of the value, so that 2.675 is a tie. */
export function roundDoubleHalfEven(value: number, places: number): number {
  if (!Number.isFinite(value)) return value;
  return Number(roundDecimalTo(castDoubleToDecimal(value), places, "halfEven"));
}

export function roundFloatHalfEven(value: number, places: number): number {
  return floatOfShortest(roundDoubleHalfEven(shortestFloat(value), places));
}

/** math:pow follows IEEE 754, which differs from `Math.pow` for a base of 1 or -1. */
export function raiseToPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  return Math.pow(base, exponent);
}

export function isNumberBetween(
  value: number | bigint,
  low: number | bigint,
  high: number | bigint,
  inclusive: boolean,
): boolean {
  return inclusive ? value >= low && value <= high : value > low && value < high;
}

export function isDecimalBetween(
  value: string,
  low: string,
  high: string,
  inclusive: boolean,
): boolean {
  return isNumberBetween(0, compareDecimals(low, value), compareDecimals(high, value), inclusive);
}
