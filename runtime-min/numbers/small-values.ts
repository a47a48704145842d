import type { NumberDomain, NumericValue } from "./numeral.js";
import { bigIntOf } from "../values/big-integer.js";
import { decimalFromNumber, padDecimal } from "../values/decimal.js";
import { isBetweenFloats } from "../values/float-rounding.js";
import { shortestFloat } from "../values/floating-text.js";
import {
  POWERS_OF_TEN,
  SMALL_LIMIT,
  smallFromDecimal,
  smallFromDouble,
  type SmallNumber,
} from "../values/small-number.js";

/* Between small numbers and the values of a type. Undefined leaves a value to the general path. */

/** The magnitudes below this are read without text. An integer needs no digits to spare. */
export function quickLimitOf({ kind }: NumberDomain): number {
  return kind === "integer" ? 2 ** 53 : SMALL_LIMIT;
}

/** Where a quick path that `givesDigits` leaves them. A field holds a double without a new box. */
export const lastDigits = { unscaled: 0.5, scale: 0 };

/** Makes a function that gives the value of `unscaled` divided by ten to the power of `scale`. */
export function smallNumberConverter(
  domain: NumberDomain,
): (unscaled: number, scale: number) => NumericValue | undefined {
  const min = Number(domain.min ?? -Infinity);
  const max = Number(domain.max ?? Infinity);
  if (domain.givesDigits) {
    const isInteger = domain.kind !== "decimal";
    return (unscaled, scale) => {
      lastDigits.unscaled = unscaled;
      lastDigits.scale = scale;
      return unscaled >= min && unscaled <= max && !(isInteger && scale !== 0) ? 0 : undefined;
    };
  }
  switch (domain.kind) {
    case "integer":
      // Adding zero turns a negative zero positive.
      return (unscaled, scale) =>
        scale === 0 && unscaled >= min && unscaled <= max ? unscaled + 0 : undefined;
    case "bigInteger":
      return (unscaled, scale) =>
        scale === 0 && unscaled >= min && unscaled <= max ? bigIntOf(unscaled) : undefined;
    case "decimal":
      if (domain.scale !== undefined) {
        return (unscaled, scale) =>
          unscaled === 0
            ? undefined
            : padDecimal(decimalFromNumber(unscaled, scale), domain.scale!);
      }
      return (unscaled, scale) => (unscaled < min ? undefined : decimalFromNumber(unscaled, scale));
    case "float":
    case "double":
      return (unscaled, scale) => {
        const unit = POWERS_OF_TEN[Math.abs(scale)];
        if (unit === undefined) return undefined;
        const value = scale < 0 ? unscaled * unit : unscaled / unit;
        if (domain.kind === "double") return value;
        return isBetweenFloats(value) ? undefined : Math.fround(value);
      };
  }
}

/** Makes a function that checks a value that is to be unparsed, and takes it apart. */
export function smallNumberSplitter(
  domain: NumberDomain,
): (value: unknown) => SmallNumber | undefined {
  const min = Math.max(Number(domain.min ?? -Infinity), 1 - SMALL_LIMIT);
  const max = Math.min(Number(domain.max ?? Infinity), SMALL_LIMIT - 1);
  switch (domain.kind) {
    case "integer":
    case "bigInteger":
      return (value) => {
        const number = typeof value === "bigint" ? Number(value) : value;
        const fits = typeof number === "number" && number >= min && number <= max;
        if (!fits || !Number.isInteger(number)) return undefined;
        return { negative: number < 0, magnitude: Math.abs(number), places: 0 };
      };
    case "decimal":
      return (value) => {
        const small = typeof value === "string" ? smallFromDecimal(value) : undefined;
        return small?.negative && min >= 0 ? undefined : small;
      };
    case "double":
      return (value) => (typeof value === "number" ? smallFromDouble(value) : undefined);
    case "float":
      return (value) =>
        typeof value === "number" ? smallFromDouble(shortestFloat(Math.fround(value))) : undefined;
  }
}
