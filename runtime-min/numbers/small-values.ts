import type { NumberDomain } from "./numeral.js";
import { shortestFloat } from "../values/floating-text.js";
import {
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
