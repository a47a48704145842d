import { hexBinaryFromLexical, toLexical } from "../values/lexical.js";
import type { ExiBitReader } from "./bit-reader.js";
import type { ExiBitWriter } from "./bit-writer.js";
import type { ExiDatatype } from "./schema.js";

/* The typed representations of section 7.1, to and from the text that XML has for a value. */

type Typed = Exclude<ExiDatatype, { kind: "string" }>;
type WriteValue = (output: ExiBitWriter) => void;

const maxTypedDigits = 100000;
const specialExponent = -0x4000n;
const patternedBooleans = ["false", "0", "true", "1"];
const zoneOffset = 14 * 64;

const datePattern = /^(-?\d{4,9})-(\d\d)-(\d\d)/;
const timePattern = /(?:^|T)(\d\d):(\d\d):(\d\d)(?:\.(\d+))?/;
const zonePattern = /(?:Z|([-+])(\d\d):(\d\d))$/;
const calendarPatterns = {
  date: /^-?\d{4,9}-[01]\d-[0-3]\d(?:Z|[-+][01]\d:[0-5]\d)?$/,
  time: /^[0-2]\d:[0-5]\d:[0-6]\d(?:\.\d+)?(?:Z|[-+][01]\d:[0-5]\d)?$/,
  dateTime: /^-?\d{4,9}-[01]\d-[0-3]\dT[0-2]\d:[0-5]\d:[0-6]\d(?:\.\d+)?(?:Z|[-+][01]\d:[0-5]\d)?$/,
};

function reversed(digits: string): string {
  return [...digits].reverse().join("");
}

function indexWriter(index: number, count: number): WriteValue | undefined {
  return index >= 0 && index < count ? (output) => output.index(index, count) : undefined;
}

function floatWriter(text: string): WriteValue | undefined {
  const special = ["-INF", "NaN", "INF"].indexOf(text);
  const match = /^(-?\d{1,20})(?:\.(\d{1,20}))?(?:[eE]([-+]?\d{1,3}))?$/.exec(text);
  let [mantissa, exponent] = [BigInt(special - 1), specialExponent];
  if (special < 0) {
    // A mantissa has no negative zero.
    if (!match || Object.is(Number(text), -0)) return undefined;
    const [, whole, fraction = "", power = "0"] = match;
    [mantissa, exponent] = [BigInt(whole + fraction), BigInt(Number(power) - fraction.length)];
    for (; mantissa !== 0n && mantissa % 10n === 0n; exponent++) mantissa /= 10n;
    if (mantissa === 0n) exponent = 0n;
    if (BigInt.asIntN(64, mantissa) !== mantissa) return undefined;
  }
  return (output) => {
    output.signed(mantissa);
    output.signed(exponent);
  };
}

function calendarWriter(kind: "date" | "time" | "dateTime", text: string): WriteValue | undefined {
  if (!calendarPatterns[kind].test(text)) return undefined;
  const date = datePattern.exec(text);
  const time = timePattern.exec(text);
  const zone = zonePattern.exec(text);
  const shift = zone?.[1] ? Number(zone[1] + "1") * (Number(zone[2]) * 64 + Number(zone[3])) : 0;
  if (Math.abs(shift) > zoneOffset) return undefined;
  return (output) => {
    if (date) {
      output.signed(BigInt(date[1]!) - 2000n);
      output.bits(Number(date[2]) * 32 + Number(date[3]), 9);
    }
    if (time) {
      output.bits((Number(time[1]) * 64 + Number(time[2])) * 64 + Number(time[3]), 17);
      const fraction = BigInt(reversed(time[4] ?? "0"));
      output.bits(fraction > 0 ? 1 : 0, 1);
      if (fraction > 0) output.bigUnsigned(fraction);
    }
    output.bits(zone ? 1 : 0, 1);
    if (zone) output.bits(shift + zoneOffset, 11);
  };
}

/** What writes the value. Undefined if the datatype cannot hold it, so that it goes as text. */
export function exiValueWriter(type: Typed, text: string): WriteValue | undefined {
  if (type.kind === "enumeration")
    return indexWriter(type.values.indexOf(text), type.values.length);
  if (type.kind === "hexBinary") {
    if (text.length % 2 !== 0 || /[^\dA-F]/.test(text)) return undefined;
    return (output) => {
      output.unsigned(text.length / 2);
      for (const byte of hexBinaryFromLexical(text)) output.bits(byte, 8);
    };
  }
  if (text.length > maxTypedDigits) return undefined;
  switch (type.kind) {
    case "boolean":
      return indexWriter(["false", "true"].indexOf(text), 2);
    case "patternedBoolean":
      return indexWriter(patternedBooleans.indexOf(text), 4);
    case "bounded":
      if (!/^-?\d+$/.test(text)) return undefined;
      return indexWriter(Number(BigInt(text) - type.min), type.count);
    case "unsigned":
      return /^\d+$/.test(text) ? (output) => output.bigUnsigned(BigInt(text)) : undefined;
    case "integer":
      return /^-?\d+$/.test(text) ? (output) => output.signed(BigInt(text)) : undefined;
    case "decimal": {
      const [, sign, whole, fraction = "0"] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
      if (whole === undefined) return undefined;
      return (output) => {
        output.bits(sign ? 1 : 0, 1);
        output.bigUnsigned(BigInt(whole));
        output.bigUnsigned(BigInt(reversed(fraction)));
      };
    }
    case "float":
      return floatWriter(text);
    default:
      return calendarWriter(type.kind, text);
  }
}

function twoDigitsOf(...numbers: readonly number[]): string[] {
  return numbers.map((number) => String(number).padStart(2, "0"));
}

function readFraction(input: ExiBitReader): string {
  const fraction = input.bigUnsigned();
  return fraction > 0 ? `.${reversed(String(fraction))}` : "";
}

function readDate(input: ExiBitReader): string {
  const year = String(input.signed() + 2000n).replace(/\d+/, (digits) => digits.padStart(4, "0"));
  return [year, ...twoDigitsOf(input.bits(4), input.bits(5))].join("-");
}

function readTime(input: ExiBitReader): string {
  const time = twoDigitsOf(input.bits(5), input.bits(6), input.bits(6)).join(":");
  return input.bits(1) ? time + readFraction(input) : time;
}

function readZone(input: ExiBitReader): string {
  if (!input.bits(1)) return "";
  const shift = input.bits(11) - zoneOffset;
  const size = Math.abs(shift);
  return (shift < 0 ? "-" : "+") + twoDigitsOf(size >> 6, size & 63).join(":");
}

export function readExiValue(input: ExiBitReader, type: Typed): string {
  switch (type.kind) {
    case "enumeration":
      return type.values[input.index(type.values.length, "enumerated value")]!;
    case "hexBinary": {
      const length = input.unsigned();
      input.need(length * 8);
      const bytes = new Uint8Array(length).map(() => input.bits(8));
      return toLexical("hexBinary", bytes);
    }
    case "boolean":
      return input.bits(1) ? "true" : "false";
    case "patternedBoolean":
      return patternedBooleans[input.bits(2)]!;
    case "bounded":
      return String(type.min + BigInt(input.index(type.count, "value")));
    case "unsigned":
      return String(input.bigUnsigned());
    case "integer":
      return String(input.signed());
    case "decimal":
      return (input.bits(1) ? "-" : "") + input.bigUnsigned() + readFraction(input);
    case "float": {
      const [mantissa, exponent] = [input.signed(), input.signed()];
      if (exponent !== specialExponent) return `${mantissa}E${exponent}`;
      return mantissa === 1n ? "INF" : mantissa === -1n ? "-INF" : "NaN";
    }
    case "date":
      return readDate(input) + readZone(input);
    case "time":
      return readTime(input) + readZone(input);
    case "dateTime":
      return `${readDate(input)}T${readTime(input)}${readZone(input)}`;
  }
}
