import { decimalFromNumeral } from "../values/decimal.js";

/** A double keeps every integer and decimal whose text is no longer than this. */
export const exactNumeralLength = 15;

/**
 * Whether reading an integer or a decimal as a double would change it: the double prints as another
 * number, or stands for another whole number. The option `quoteInexact` quotes these in JSON.
 */
export function isInexactNumeral(numeral: string): boolean {
  if (numeral.length <= exactNumeralLength) return false;
  const double = Number(numeral);
  const printed = decimalFromNumeral(String(double));
  if (printed === undefined || printed !== decimalFromNumeral(numeral)) return true;
  return Math.abs(double) > Number.MAX_SAFE_INTEGER && String(BigInt(double)) !== printed;
}
