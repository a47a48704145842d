import { textOfUnits, unitBlock, UNITS_PER_BLOCK } from "../charsets/code-units.js";
import { makerFor } from "./number-makers.js";
import {
  makeNumeral,
  numeralFromValue,
  shiftNumeral,
  valueFromNumeral,
  type NumberDomain,
  type NumericValue,
} from "./numeral.js";
import type { OverpunchedDigits } from "./overpunch.js";
import { roundNumeral, type NumberPrecision } from "./rounding.js";
import { quickLimitOf, smallNumberSplitter } from "./small-values.js";
import {
  maxQuickLength,
  readDecoded,
  type ByteReader,
  type QuickCodec,
  type TextCodec,
} from "../text/codec.js";
import { digitCount, scaledMagnitude, spellDigits } from "../values/small-number.js";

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

/** By character code: a digit, plus 10 if it is negative. */
export function punchedDigits({ positive, negative }: OverpunchedDigits): Map<number, number> {
  const punched = new Map<number, number>();
  for (let index = 0; index < negative.length; index++) {
    punched.set(negative.charCodeAt(index), 10 + (index % 10));
  }
  for (let digit = 0; digit < 10; digit++) {
    punched.set(positive.charCodeAt(digit), digit).set(0x30 + digit, digit);
  }
  return punched;
}

/** A zoned number's parser without its quick path. */
export function zonedParser(format: ZonedNumberFormat): TextCodec<NumericValue>["parse"] {
  const { domain, signPosition, scale, strict } = format;
  const punched = punchedDigits(format.overpunched);
  return (text) => {
    const index = { leading: 0, trailing: text.length - 1, none: -1 }[signPosition];
    const sign = index < 0 ? 0 : punched.get(text.charCodeAt(index));
    if (sign === undefined) return undefined;
    const plain = index < 0 ? text : text.slice(0, index) + (sign % 10) + text.slice(index + 1);
    const digits = strict ? plain : plain.trim();
    if (!/^\d+$/.test(digits)) return undefined;
    return valueFromNumeral(makeNumeral(sign >= 10, digits, -scale), domain);
  };
}

function zonedReader(format: ZonedNumberFormat): ByteReader<NumericValue> {
  const { domain, scale } = format;
  const [leads, trails] = ["leading", "trailing"].map((each) => format.signPosition === each);
  const convert = makerFor(domain)(domain).ofSmall;
  const limit = quickLimitOf(domain);
  const known = punchedDigits(format.overpunched);
  const punched = Int8Array.from({ length: 256 }, (_, code) => known.get(code) ?? -1);
  return (bytes, from, to, table) => {
    if (to <= from || to - from > maxQuickLength) return undefined;
    const punchedAt = leads ? from : trails ? to - 1 : -1;
    let magnitude = 0;
    let minus = false;
    for (let at = from; at < to; at++) {
      const code = table[bytes[at]!]!;
      let digit = code - 0x30;
      if (digit < 0 || digit > 9) {
        const sign = at === punchedAt && code >>> 8 === 0 ? punched[code]! : -1;
        if (sign < 0) return undefined;
        minus = sign >= 10;
        digit = minus ? sign - 10 : sign;
      }
      magnitude = magnitude * 10 + digit;
    }
    return magnitude < limit ? convert(minus ? -magnitude : magnitude, scale) : undefined;
  };
}

/** A zoned number's printer without its quick path. */
export function zonedPrinter(format: ZonedNumberFormat): TextCodec<NumericValue>["format"] {
  const { domain, signPosition, overpunched, writesSign, scale, precision, minDigits } = format;
  return (value) => {
    const scaled = shiftNumeral(numeralFromValue(value, domain), scale);
    const { negative, digits, exponent } = roundNumeral(scaled, precision);
    const text = (digits + "0".repeat(exponent)).padStart(minDigits, "0");
    if (!writesSign) return text;
    const signed = negative && digits !== "" ? overpunched.negative : overpunched.positive;
    if (signPosition === "leading") return signed[text.charCodeAt(0) - 0x30] + text.slice(1);
    return text.slice(0, -1) + signed[text.charCodeAt(text.length - 1) - 0x30];
  };
}

function quickZonedPrinter(format: ZonedNumberFormat): TextCodec<NumericValue>["format"] {
  const { signPosition, overpunched, writesSign, scale, minDigits } = format;
  const general = zonedPrinter(format);
  if (format.precision.increment || minDigits > UNITS_PER_BLOCK) return general;
  const split = smallNumberSplitter(format.domain);
  return (value) => {
    const small = split(value);
    const magnitude = small ? scaledMagnitude(small, scale) : -1;
    const length = Math.max(digitCount(magnitude), minDigits);
    if (magnitude < 0 || length === 0) return general(value);
    const units = unitBlock(length);
    spellDigits(units, length, magnitude, length);
    if (writesSign) {
      const signed = small!.negative && magnitude > 0 ? overpunched.negative : overpunched.positive;
      const at = signPosition === "leading" ? 0 : length - 1;
      units[at] = signed.charCodeAt(units[at]! - 0x30);
    }
    return textOfUnits(units);
  };
}

/** A number with textNumberRep "zoned" (section 13.6.1.2). */
export function zonedNumberCodec<T extends NumericValue = NumericValue>(
  format: ZonedNumberFormat,
): QuickCodec<T> {
  const read = zonedReader(format) as ByteReader<T>;
  const general = zonedParser(format) as TextCodec<T>["parse"];
  return {
    read,
    parse: (text) => readDecoded(read, text) ?? general(text),
    format: quickZonedPrinter(format),
  };
}
