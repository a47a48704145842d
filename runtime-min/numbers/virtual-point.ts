import { Fault, quote } from "../core/errors.js";
import { decimalFromDigits, decimalFromNumber } from "../values/decimal.js";
import { scaledValue, smallFromDecimal } from "../values/small-number.js";
import { numeralFromValue, type NumberDomain } from "./numeral.js";

const ANY_DECIMAL: NumberDomain = {
  kind: "decimal",
  name: "xs:decimal",
  min: undefined,
  max: undefined,
};

/** A safe integer, or an optional "-" and digits. */
export type Unscaled = number | string;

/** The canonical decimal for a whole number, by binaryDecimalVirtualPoint. */
export function scaleDigits(digits: Unscaled, virtualPoint: number): string {
  if (typeof digits === "number") return decimalFromNumber(digits, virtualPoint);
  const negative = digits[0] === "-";
  return decimalFromDigits(negative, negative ? digits.slice(1) : digits, virtualPoint);
}

/** The reverse of `scaleDigits`. Nothing is rounded (section 13.7.1). */
export function unscaleDecimal(decimal: string, virtualPoint: number): Unscaled {
  const small = scaledValue(smallFromDecimal(decimal), virtualPoint);
  if (!Number.isNaN(small)) return small;
  const { negative, digits, exponent } = numeralFromValue(decimal, ANY_DECIMAL);
  if (digits !== "" && exponent + virtualPoint < 0) {
    throw new Fault(
      `${quote(decimal)} has more precision than binaryDecimalVirtualPoint ${virtualPoint} keeps`,
    );
  }
  return decimalFromDigits(negative, digits, -exponent - virtualPoint);
}
