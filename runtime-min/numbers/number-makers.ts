import { bigIntOf } from "../values/big-integer.js";
import { decimalFromNumber, padDecimal } from "../values/decimal.js";
import { isBetweenFloats } from "../values/float-rounding.js";
import { POWERS_OF_TEN } from "../values/small-number.js";
import {
  decimalOfNumeral,
  floatFromNumeral,
  integerOfNumeral,
  valueFromNumeral,
  type NumberDomain,
  type Numeral,
  type NumericValue,
} from "./numeral.js";

/* From digits to values. Each kind of domain has its own maker, so that a parser needs no other's. */

/** The value of `unscaled` divided by ten to the power of `scale`. Undefined leaves it to `ofNumeral`. */
export type SmallConverter<T> = (unscaled: number, scale: number) => T | undefined;

export interface NumberMaker<T> {
  readonly ofSmall: SmallConverter<T>;
  /** Undefined if the number is not in the domain. */
  readonly ofNumeral: (numeral: Numeral, domain: NumberDomain) => T | undefined;
}

function boundsOf({ min, max }: NumberDomain): [min: number, max: number] {
  return [Number(min ?? -Infinity), Number(max ?? Infinity)];
}

/** For a domain whose every value is a safe integer. */
export function integerMaker(domain: NumberDomain): NumberMaker<number> {
  const [min, max] = boundsOf(domain);
  // Adding zero turns a negative zero positive.
  const ofSmall: SmallConverter<number> = (unscaled, scale) =>
    scale === 0 && unscaled >= min && unscaled <= max ? unscaled + 0 : undefined;
  return {
    ofSmall,
    ofNumeral: ({ negative, digits, exponent }) =>
      exponent < 0 ? undefined : ofSmall(+`${negative ? "-" : ""}0${digits}e${exponent}`, 0),
  };
}

/** For a wider one that is held as a `number` all the same. */
export function wideIntegerMaker(domain: NumberDomain): NumberMaker<number> {
  const { ofSmall } = integerMaker(domain);
  return { ofSmall, ofNumeral: integerOfNumeral as NumberMaker<number>["ofNumeral"] };
}

export function bigIntegerMaker(domain: NumberDomain): NumberMaker<bigint> {
  const [min, max] = boundsOf(domain);
  return {
    ofSmall: (unscaled, scale) =>
      scale === 0 && unscaled >= min && unscaled <= max ? bigIntOf(unscaled) : undefined,
    ofNumeral: integerOfNumeral as NumberMaker<bigint>["ofNumeral"],
  };
}

export function decimalMaker(domain: NumberDomain): NumberMaker<string> {
  const [min] = boundsOf(domain);
  return {
    ofSmall: (unscaled, scale) => (unscaled < min ? undefined : decimalFromNumber(unscaled, scale)),
    ofNumeral: decimalOfNumeral,
  };
}

/** For a decimal that shows its domain's `scale`. */
export function scaledDecimalMaker(domain: NumberDomain): NumberMaker<string> {
  return {
    ofSmall: (unscaled, scale) =>
      unscaled === 0 ? undefined : padDecimal(decimalFromNumber(unscaled, scale), domain.scale!),
    ofNumeral: valueFromNumeral as NumberMaker<string>["ofNumeral"],
  };
}

export function floatMaker({ kind }: NumberDomain): NumberMaker<number> {
  return {
    ofSmall(unscaled, scale) {
      const unit = POWERS_OF_TEN[Math.abs(scale)];
      if (unit === undefined) return undefined;
      const value = scale < 0 ? unscaled * unit : unscaled / unit;
      if (kind === "double") return value;
      return isBetweenFloats(value) ? undefined : Math.fround(value);
    },
    ofNumeral: floatFromNumeral,
  };
}

/** Where a quick path that `givesDigits` leaves them. A field holds a double without a new box. */
export const lastDigits = { unscaled: 0.5, scale: 0 };

/** For a domain that `givesDigits`, of which only the quick path is used. */
export function digitsMaker(domain: NumberDomain): NumberMaker<number> {
  const [min, max] = boundsOf(domain);
  const isInteger = domain.kind !== "decimal";
  return {
    ofSmall(unscaled, scale) {
      lastDigits.unscaled = unscaled;
      lastDigits.scale = scale;
      return unscaled >= min && unscaled <= max && !(isInteger && scale !== 0) ? 0 : undefined;
    },
    ofNumeral: () => undefined,
  };
}

export function makerFor(
  domain: NumberDomain,
): (domain: NumberDomain) => NumberMaker<NumericValue> {
  if (domain.givesDigits) return digitsMaker;
  switch (domain.kind) {
    case "integer":
      return boundsOf(domain).every(Number.isSafeInteger) ? integerMaker : wideIntegerMaker;
    case "bigInteger":
      return bigIntegerMaker;
    case "decimal":
      return domain.scale === undefined ? decimalMaker : scaledDecimalMaker;
    case "float":
    case "double":
      return floatMaker;
  }
}
