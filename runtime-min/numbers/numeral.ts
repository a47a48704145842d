import { CURED_BY_SWITCH } from "../core/compatibility.js";
import { Fault, quote } from "../core/errors.js";
import { inexactFault } from "./exact-numbers.js";
import { decimalFromDigits, padDecimal } from "../values/decimal.js";
import { floatOfNumeral } from "../values/float-rounding.js";
import { shortestFloat } from "../values/floating-text.js";
import { smallFromDouble } from "../values/small-number.js";

/** An exact number: `digits` times ten to the power of `exponent`. */
export type Numeral = {
  readonly negative: boolean;
  /** Without leading or trailing zeros, and so empty for zero. */
  readonly digits: string;
  readonly exponent: number;
};

/** The number that a text shows, before scaling. Infinity and NaN are given as a `number`. */
export type NumberScan = (text: string) => Numeral | number | undefined;

export type NumericValue = number | bigint | string;

/** The values that a codec may give and take. */
export type NumberDomain = {
  /** An "integer" is held as a `number` and a "bigInteger" as a `bigint`. */
  readonly kind: "integer" | "bigInteger" | "decimal" | "float" | "double";
  /** For messages: "xs:int". */
  readonly name: string;
  /** A decimal has no bound but 0, when it is unsigned. */
  readonly min: bigint | undefined;
  readonly max: bigint | undefined;
  /** With daffodilCompatibility, the fewest digits that a decimal has after its point. */
  readonly scale?: number;
  /** The quick path makes no value: it gives 0, and leaves the digits in `lastDigits`. */
  readonly givesDigits?: true;
  /** The tunables of these names, where they are not the defaults below. */
  readonly maxNumberDigits?: number;
  readonly maxImpliedZeros?: number;
};

/** The most zeros that an exponent in the data may add to an integer or a decimal. */
export const MAX_IMPLIED_ZEROS = 10_000;
/** The most digits of a number in the data, which bounds the time to make a `bigint`. */
export const MAX_NUMBER_DIGITS = 1_048_576;

export function checkDigitCount(count: number, maxNumberDigits = MAX_NUMBER_DIGITS): void {
  if (count <= maxNumberDigits) return;
  throw new Fault(`the number has more digits than maxNumberDigits (${maxNumberDigits})`, "limit");
}

export function makeNumeral(negative: boolean, digits: string, exponent: number): Numeral {
  let start = 0;
  let end = digits.length;
  while (start < end && digits.charCodeAt(start) === 0x30) start++;
  if (start === end) return { negative, digits: "", exponent: 0 };
  while (digits.charCodeAt(end - 1) === 0x30) end--;
  return { negative, digits: digits.slice(start, end), exponent: exponent + digits.length - end };
}

/** The numeral times ten to the power of `places`. */
export function shiftNumeral(numeral: Numeral, places: number): Numeral {
  const { negative, digits, exponent } = numeral;
  return places === 0 || digits === ""
    ? numeral
    : { negative, digits, exponent: exponent + places };
}

/** The numeral of a lexical form of xs:decimal, or undefined. */
export function numeralFromDecimal(text: string): Numeral | undefined {
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text)) return undefined;
  const negative = text[0] === "-";
  const start = negative || text[0] === "+" ? 1 : 0;
  const point = text.indexOf(".");
  const digits = point < 0 ? text.slice(start) : text.slice(start, point) + text.slice(point + 1);
  const numeral = makeNumeral(negative, digits, point < 0 ? 0 : point + 1 - text.length);
  return numeral.digits === "" ? makeNumeral(false, "", 0) : numeral;
}

/** The shortest numeral that identifies a finite double. */
export function numeralFromDouble(value: number): Numeral {
  const small = smallFromDouble(value);
  if (small) return makeNumeral(small.negative, `${small.magnitude}`, -small.places);
  const text = Math.abs(value).toExponential();
  const mark = text.indexOf("e");
  const digits = text[0] + text.slice(2, mark);
  const exponent = Number(text.slice(mark + 1)) + 1 - digits.length;
  return makeNumeral(value < 0 || Object.is(value, -0), digits, exponent);
}

function wrongValue(value: unknown, { name }: NumberDomain, wanted: string): Fault {
  const found =
    typeof value === "string"
      ? `the string ${quote(value)}`
      : typeof value === "number" || value === null || value === undefined
        ? String(value)
        : `a value of type ${typeof value}`;
  return new Fault(`${name} needs ${wanted}, but found ${found}`);
}

export function isInDomain(value: number | bigint, { min, max }: NumberDomain): boolean {
  return (min === undefined || value >= min) && (max === undefined || value <= max);
}

/** Checks an integer that is to be unparsed. */
export function domainInteger(value: unknown, domain: NumberDomain): bigint {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
    throw wrongValue(value, domain, "a bigint or a whole number that is exact");
  }
  const integer = BigInt(value as number | bigint);
  if (isInDomain(integer, domain)) return integer;
  const { name, min, max } = domain;
  const range = max === undefined ? `${min} or more` : `${min} to ${max}`;
  throw new Fault(`${quote(String(integer))} is out of the range of this ${name}, ${range}`);
}

/** Checks a value that is to be unparsed. Infinity and NaN are the caller's to handle. */
export function numeralFromValue(value: unknown, domain: NumberDomain): Numeral {
  switch (domain.kind) {
    case "integer":
    case "bigInteger": {
      const integer = domainInteger(value, domain);
      return makeNumeral(integer < 0n, String(integer < 0n ? -integer : integer), 0);
    }
    case "decimal": {
      const numeral = typeof value === "string" ? numeralFromDecimal(value) : undefined;
      if (!numeral) throw wrongValue(value, domain, 'a string such as "-1.25"');
      if (!numeral.negative || domain.min === undefined) return numeral;
      throw new Fault(
        `${quote(String(value))} is negative, but decimalSigned is "no"${CURED_BY_SWITCH}`,
      );
    }
    case "double":
      if (typeof value !== "number") throw wrongValue(value, domain, "a number");
      return numeralFromDouble(value);
    case "float": {
      if (typeof value !== "number") throw wrongValue(value, domain, "a number");
      const float = Math.fround(value);
      if (!Number.isFinite(float)) throw new Fault(`${value} is out of the range of xs:float`);
      return numeralFromDouble(shortestFloat(float));
    }
  }
}

function checkSize({ digits, exponent }: Numeral, domain: NumberDomain): void {
  const { maxNumberDigits, maxImpliedZeros = MAX_IMPLIED_ZEROS } = domain;
  if (exponent > maxImpliedZeros || -exponent - digits.length > maxImpliedZeros) {
    throw new Fault(`the number has more zeros than maxImpliedZeros (${maxImpliedZeros})`, "limit");
  }
  checkDigitCount(digits.length + Math.max(exponent, 0), maxNumberDigits);
}

export function floatFromNumeral(numeral: Numeral, { kind }: NumberDomain): number | undefined {
  const { negative, digits, exponent } = numeral;
  const text = digits === "" ? "0" : `${digits}e${exponent}`;
  const magnitude = kind === "float" ? floatOfNumeral(text) : Number(text);
  return !Number.isFinite(magnitude) ? undefined : negative ? -magnitude : magnitude;
}

/** The canonical text, unless it has more digits than any value of the domain. */
function exactText(numeral: Numeral, domain: NumberDomain): string | undefined {
  const { negative, digits, exponent } = numeral;
  if (domain.max === undefined) checkSize(numeral, domain);
  else if (digits.length + exponent > String(domain.max).length) return undefined;
  return decimalFromDigits(negative, digits, -exponent);
}

export function integerOfNumeral(
  numeral: Numeral,
  domain: NumberDomain,
): number | bigint | undefined {
  const text = numeral.exponent < 0 ? undefined : exactText(numeral, domain);
  return text === undefined ? undefined : integerInDomain(text, domain);
}

/** It takes no account of the domain's `scale`. */
export function decimalOfNumeral(numeral: Numeral, domain: NumberDomain): string | undefined {
  const text = exactText(numeral, domain);
  return text?.[0] === "-" && domain.min !== undefined ? undefined : text;
}

/** Undefined if the number is not in the domain. Throws if the domain has no bound but a limit. */
export function valueFromNumeral(numeral: Numeral, domain: NumberDomain): NumericValue | undefined {
  const { kind, scale } = domain;
  if (kind === "float" || kind === "double") return floatFromNumeral(numeral, domain);
  if (kind !== "decimal") return integerOfNumeral(numeral, domain);
  const text = decimalOfNumeral(numeral, domain);
  if (text === undefined || scale === undefined) return text;
  return numeral.negative && text === "0" ? "0.0" : padDecimal(text, scale);
}

/** `text` is an integer in JavaScript's notation. Throws if it is in the domain but cannot be held. */
export function integerInDomain(text: string, domain: NumberDomain): number | bigint | undefined {
  const isNumber = domain.kind === "integer";
  const integer = isNumber && Number.isSafeInteger(+text) ? +text + 0 : BigInt(text);
  if (!isInDomain(integer, domain)) return undefined;
  if (isNumber && typeof integer === "bigint") throw inexactFault(integer);
  return integer;
}
