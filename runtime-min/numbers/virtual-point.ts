import { Fault, quote } from "../errors.js";
import { decimalFromDigits } from "../values/decimal.js";
import { numeralFromValue, type NumberDomain } from "./numeral.js";
import { plainTextConverter, plainUnscaledDigits } from "./plain-number.js";

const ANY_DECIMAL: NumberDomain = {
  kind: "decimal",
  name: "xs:decimal",
  min: undefined,
  max: undefined,
};

const canonicalText = /* @__PURE__ */ plainTextConverter(ANY_DECIMAL);

/** The canonical decimal for an optional "-" and digits, by binaryDecimalVirtualPoint. */
export function scaleDigits(digits: string, virtualPoint: number): string {
  const negative = digits[0] === "-";
  return decimalFromDigits(negative, negative ? digits.slice(1) : digits, virtualPoint);
}

/** The reverse of `scaleDigits`. Nothing is rounded (section 13.7.1). */
export function unscaleDecimal(decimal: string, virtualPoint: number): string {
  const text = canonicalText(decimal);
  const plain = text && plainUnscaledDigits(text, virtualPoint);
  if (plain) return text.charCodeAt(0) === 0x2d ? `-${plain}` : plain;
  const { negative, digits, exponent } = numeralFromValue(decimal, ANY_DECIMAL);
  if (digits !== "" && exponent + virtualPoint < 0) {
    throw new Fault(
      `${quote(decimal)} has more precision than binaryDecimalVirtualPoint ${virtualPoint} keeps`,
    );
  }
  return decimalFromDigits(negative, digits, -exponent - virtualPoint);
}
