import { decimalFromNumber } from "../values/decimal.js";
import {
  scaledValue,
  signedMagnitude,
  SMALL_LIMIT,
  smallFromDecimal,
} from "../values/small-number.js";

/* Decimal arithmetic in doubles, where they are exact. Undefined leaves the work to `bigint`s. */

export function smallSum(left: string, right: string): string | undefined {
  const [first, second] = [smallFromDecimal(left), smallFromDecimal(right)];
  const scale = Math.max(first?.places ?? 0, second?.places ?? 0);
  const sum = scaledValue(first, scale) + scaledValue(second, scale);
  return Number.isNaN(sum) ? undefined : decimalFromNumber(sum, scale);
}

export function smallProduct(left: string, right: string): string | undefined {
  const [first, second] = [smallFromDecimal(left), smallFromDecimal(right)];
  if (!first || !second || first.magnitude * second.magnitude >= SMALL_LIMIT) return undefined;
  const product = signedMagnitude(first) * signedMagnitude(second);
  return decimalFromNumber(product, first.places + second.places);
}

/** Undefined unless the quotient is exact, and soon found. */
export function smallQuotient(left: string, right: string): string | undefined {
  const [first, second] = [smallFromDecimal(left), smallFromDecimal(right)];
  if (!first || !second || second.magnitude === 0) return undefined;
  const divisor = signedMagnitude(second);
  let scale = first.places - second.places;
  for (let dividend = signedMagnitude(first); Math.abs(dividend) < SMALL_LIMIT; dividend *= 10) {
    const quotient = Math.trunc(dividend / divisor);
    if (quotient * divisor === dividend) return decimalFromNumber(quotient, scale);
    scale++;
  }
  return undefined;
}
