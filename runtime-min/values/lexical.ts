import { canonicalCalendar } from "../calendars/calendar-value.js";
import { Fault, quote } from "../core/errors.js";
import {
  integerBounds,
  type CalendarPrimitive,
  type IntegerPrimitive,
  type Primitive,
  type Value,
} from "../core/simple-types.js";
import { decimalFromNumeral } from "./decimal.js";
import { floatOfNumeral } from "./float-rounding.js";
import { doubleFromNumeral, doubleLexical, floatLexical } from "./floating-text.js";
import { bytesFromHex, hexFromBytes } from "./hex.js";

/* There is one reader a type, so that a bundle holds only those that its expressions use. */

function isXmlSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

function trimXmlSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isXmlSpace(text.charCodeAt(start))) start++;
  while (end > start && isXmlSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function malformed(text: string, primitive: Primitive): never {
  throw new Fault(`${quote(text)} is not a valid xs:${primitive}`);
}

export function outOfRange(value: number | bigint, range: string): never {
  const digits = String(value);
  const shown = digits.length > 60 ? `${digits.slice(0, 60)}…` : digits;
  throw new Fault(`${shown} is out of range for ${range}`);
}

/** Names a type and its bounds in a message. */
export function integerRangeText(primitive: Primitive, min?: bigint, max?: bigint): string {
  return `xs:${primitive} (${min ?? "-INF"} to ${max ?? "INF"})`;
}

/** Returns the value, in whichever representation it came, if the type has room for it. */
export function integerInRange<T extends number | bigint>(
  value: T,
  primitive: IntegerPrimitive,
): T {
  const [min, max] = integerBounds[primitive];
  if ((min === undefined || value >= min) && (max === undefined || value <= max)) return value;
  return outOfRange(value, integerRangeText(primitive, min, max));
}

/** The value of 1 to 15 ASCII digits, or -1 for any other text. */
export function plainDigitsValue(text: string): number {
  if (text.length === 0 || text.length > 15) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** A `bigint` for the types that do not fit 32 bits, else a `number`. */
export function integerFromLexical(text: string, primitive: IntegerPrimitive): number | bigint {
  const numeral = trimXmlSpace(text);
  if (!/^[+-]?\d+$/.test(numeral)) malformed(text, primitive);
  const max = integerBounds[primitive][1];
  const isBig = max === undefined || max > 0xffffffffn;
  if (!isBig && numeral.length < 16) return integerInRange(Number(numeral) || 0, primitive);
  const value = integerInRange(BigInt(numeral), primitive);
  return isBig ? value : Number(value);
}

/** Like Daffodil, and unlike XSD, this allows an exponent. */
export function decimalFromLexical(text: string, primitive: Primitive = "decimal"): string {
  return decimalFromNumeral(trimXmlSpace(text)) ?? malformed(text, primitive);
}

export function floatingFromLexical(text: string, primitive: "float" | "double"): number {
  const numeral = trimXmlSpace(text);
  const value = doubleFromNumeral(numeral) ?? malformed(text, primitive);
  return primitive === "float" ? floatOfNumeral(numeral, value) : value;
}

export function booleanFromLexical(text: string): boolean {
  const word = trimXmlSpace(text);
  if (word === "true" || word === "1") return true;
  return word === "false" || word === "0" ? false : malformed(text, "boolean");
}

export function hexBinaryFromLexical(text: string): Uint8Array {
  return bytesFromHex(trimXmlSpace(text));
}

export function calendarFromLexical(text: string, primitive: CalendarPrimitive): string {
  return canonicalCalendar(primitive, trimXmlSpace(text)) ?? malformed(text, primitive);
}

/** The value of an XSD lexical form. Throws a processing `Fault` if there is none. */
export function fromLexical(primitive: Primitive, text: string): Value {
  switch (primitive) {
    case "string":
      return text;
    case "anyURI":
      return trimXmlSpace(text).replace(/[ \t\r\n]+/g, " ");
    case "boolean":
      return booleanFromLexical(text);
    case "decimal":
      return decimalFromLexical(text);
    case "float":
    case "double":
      return floatingFromLexical(text, primitive);
    case "hexBinary":
      return hexBinaryFromLexical(text);
    case "date":
    case "time":
    case "dateTime":
      return calendarFromLexical(text, primitive);
    default:
      return integerFromLexical(text, primitive);
  }
}

/** The text of a value in an XML infoset. */
export function toLexical(primitive: Primitive, value: Value): string {
  if (typeof value === "object") return hexFromBytes(value);
  if (primitive === "float") return floatLexical(Number(value));
  return primitive === "double" ? doubleLexical(Number(value)) : String(value);
}
