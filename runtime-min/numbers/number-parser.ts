import { readDecoded, type ByteReader, type QuickParser } from "../text/codec.js";
import type { NumberMaker } from "./number-makers.js";
import { shapedNumberReader } from "./number-shapes.js";
import { makeNumeral, type NumberDomain, type Numeral } from "./numeral.js";
import { plainNumberReader, type PlainDigits } from "./plain-number.js";

/* Parsers of numbers without affixes, whose whole syntax the generator has put in a regular expression. */

export type BareNumberFormat = {
  readonly domain: NumberDomain;
  readonly scale: number;
  /** Its groups are named signs, whole, fraction, exponent, infinity and nan. */
  readonly syntax: RegExp;
  readonly plain: PlainDigits;
  readonly strict: boolean;
};

function groupsOf(syntax: RegExp, text: string): Partial<Record<string, string>> {
  return syntax.exec(text)?.groups ?? {};
}

/** The number that a text shows, with `places` taken off its exponent. */
function scanFinite(syntax: RegExp, text: string, places: number): Numeral | undefined {
  const { signs, whole = "", fraction = "", exponent = 0 } = groupsOf(syntax, text);
  const digits = whole.replace(/\D/g, "") + fraction;
  // The bound is beyond any exponent that gives a value, and small enough to add to exactly.
  const power = Math.max(Math.min(+exponent, 1e12), -1e12) - fraction.length - places;
  return digits ? makeNumeral(signs!.includes("-"), digits, power) : undefined;
}

function bareNumberParser<T>(
  { domain, scale, syntax, plain }: BareNumberFormat,
  { ofSmall, ofNumeral }: NumberMaker<T>,
  others: ByteReader<T>,
): QuickParser<T> {
  const read = plainNumberReader(plain, scale, ofSmall, others);
  const parse = (text: string) => {
    const numeral = scanFinite(syntax, text, scale);
    return numeral && ofNumeral(numeral, domain);
  };
  return { read, parse: (text) => readDecoded(read, text) ?? parse(text) };
}

/** For a pattern that is digits and a point. Lax data may have spaces and a plus sign too. */
export function plainNumberParser<T>(
  format: BareNumberFormat,
  makerOf: (domain: NumberDomain) => NumberMaker<T>,
): QuickParser<T> {
  const parser = bareNumberParser(format, makerOf(format.domain), (bytes, from, to, table) => {
    const length = to - from;
    if (format.strict) return undefined;
    while (from < to && table[bytes[from]!] === 0x20) from++;
    if (table[bytes[from]!] === 0x2b) from++;
    while (from < to && table[bytes[to - 1]!] === 0x20) to--;
    return to - from < length ? read(bytes, from, to, table) : undefined;
  });
  const read: ByteReader<T> = parser.read;
  return parser;
}

/** For numbers that may well have groups or an exponent. */
export function shapedNumberParser<T>(
  format: BareNumberFormat,
  makerOf: (domain: NumberDomain) => NumberMaker<T>,
): QuickParser<T> {
  const maker = makerOf(format.domain);
  const scan = (text: string) => scanFinite(format.syntax, text, 0);
  return bareNumberParser(format, maker, shapedNumberReader(scan, format.scale, maker.ofSmall));
}

/** For a float or a double, which may be infinite or NaN too. */
export function floatingNumberParser(
  format: BareNumberFormat,
  makerOf: (domain: NumberDomain) => NumberMaker<number>,
): QuickParser<number> {
  const { read, parse } = shapedNumberParser(format, makerOf);
  const special = (text: string) => {
    const { signs, infinity, nan } = groupsOf(format.syntax, text);
    if (!infinity) return nan ? NaN : undefined;
    return signs!.includes("-") ? -Infinity : Infinity;
  };
  return { read, parse: (text) => parse(text) ?? special(text) };
}
