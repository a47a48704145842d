import type { TextCodec } from "../text/codec.js";
import {
  makeNumeral,
  numeralFromValue,
  shiftNumeral,
  valueFromNumeral,
  type NumberDomain,
  type NumericValue,
} from "./numeral.js";
import type { OverpunchedDigits } from "./overpunch.js";
import { plainTextConverter, plainUnscaledDigits, smallNumberConverter } from "./plain-number.js";
import { roundNumeral, type NumberPrecision } from "./rounding.js";

export type ZonedNumberFormat = {
  readonly domain: NumberDomain;
  readonly signPosition: "leading" | "trailing" | "none";
  readonly overpunched: OverpunchedDigits;
  /** False for an unsigned type, whose digits are written as they are. */
  readonly writesSign: boolean;
  /** The text shows the value times ten to this power. */
  readonly scale: number;
  readonly precision: NumberPrecision;
  readonly minDigits: number;
  readonly strict: boolean;
};

function zonedParser(format: ZonedNumberFormat): TextCodec<NumericValue>["parse"] {
  const { domain, signPosition, scale, strict } = format;
  const { positive, negative } = format.overpunched;
  const convert = smallNumberConverter(domain);
  /** A digit, plus 10 if it is negative, by character code. */
  const punched = new Map<number, number>();
  for (let index = 0; index < negative.length; index++) {
    punched.set(negative.charCodeAt(index), 10 + (index % 10));
  }
  for (let digit = 0; digit < 10; digit++) {
    punched.set(positive.charCodeAt(digit), digit).set(0x30 + digit, digit);
  }
  const signIndex = (text: string): number =>
    signPosition === "leading" ? 0 : signPosition === "trailing" ? text.length - 1 : -1;

  const general = (text: string): NumericValue | undefined => {
    const index = signIndex(text);
    const sign = index < 0 ? 0 : punched.get(text.charCodeAt(index));
    if (sign === undefined) return undefined;
    const plain = index < 0 ? text : text.slice(0, index) + (sign % 10) + text.slice(index + 1);
    const digits = strict ? plain : plain.trim();
    if (!/^\d+$/.test(digits)) return undefined;
    return valueFromNumeral(makeNumeral(sign >= 10, digits, -scale), domain);
  };

  return (text) => {
    const punchedIndex = signIndex(text);
    let magnitude = 0;
    let minus = false;
    for (let index = 0; index < text.length; index++) {
      let digit = text.charCodeAt(index) - 0x30;
      if (digit < 0 || digit > 9) {
        const sign = index === punchedIndex ? punched.get(digit + 0x30) : undefined;
        if (sign === undefined) return general(text);
        minus = sign >= 10;
        digit = sign % 10;
      }
      magnitude = magnitude * 10 + digit;
    }
    if (text === "" || magnitude >= 1e15) return general(text);
    return convert(minus ? -magnitude : magnitude, scale) ?? general(text);
  };
}

function zonedPrinter(format: ZonedNumberFormat): TextCodec<NumericValue>["format"] {
  const { domain, signPosition, overpunched, writesSign, scale, precision, minDigits } = format;
  const toText = plainTextConverter(domain);
  const overpunch = (unpadded: string, minus: boolean): string => {
    const digits = unpadded.padStart(minDigits, "0");
    if (!writesSign) return digits;
    const signed = minus ? overpunched.negative : overpunched.positive;
    if (signPosition === "leading") return signed[digits.charCodeAt(0) - 0x30] + digits.slice(1);
    return digits.slice(0, -1) + signed[digits.charCodeAt(digits.length - 1) - 0x30];
  };
  return (value) => {
    const text = precision.increment ? undefined : toText(value);
    const plain = text && plainUnscaledDigits(text, scale);
    if (plain) return overpunch(plain, text.charCodeAt(0) === 0x2d);
    const scaled = shiftNumeral(numeralFromValue(value, domain), scale);
    const { negative, digits, exponent } = roundNumeral(scaled, precision);
    return overpunch(digits + "0".repeat(exponent), negative && digits !== "");
  };
}

/** A number with textNumberRep "zoned" (section 13.6.1.2). */
export function zonedNumberCodec<T extends NumericValue = NumericValue>(
  format: ZonedNumberFormat,
): TextCodec<T> {
  return { parse: zonedParser(format) as TextCodec<T>["parse"], format: zonedPrinter(format) };
}
