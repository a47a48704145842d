import {
  calendarSlots,
  type CalendarFormat,
} from "../../../runtime-min/calendars/calendar-format.js";
import { calendarFields, zoneOffsetText } from "../../../runtime-min/calendars/calendar-value.js";
import type { EpochCalendarFormat } from "../../../runtime-min/calendars/epoch-calendar.js";
import type { ColumnField } from "../../../runtime-min/columns/fields.js";
import {
  isCalendarPrimitive,
  type CalendarPrimitive,
} from "../../../runtime-min/core/simple-types.js";
import type { ZonedNumberFormat } from "../../../runtime-min/numbers/zoned-number.js";
import { decimalScale } from "../../../runtime-min/values/decimal.js";
import type { ValueType } from "../../schema/value-type.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { Codec, ElementTerm, SimpleContent } from "../../terms/term.js";

/* The type of the column for a simple element. Text is the type that can hold any value. */

type Unnamed<Field> = Field extends unknown ? Omit<Field, "name" | "nullable"> : never;
export type ColumnType = Unnamed<ColumnField>;

/** The most digits before and after the point. */
interface Digits {
  readonly whole: number;
  readonly scale: number;
}

const numberText: ColumnType = { type: "string", holds: "number" };
const calendarText: ColumnType = { type: "string", holds: "calendar" };
/** What 128 bits hold. Readers round wider decimals, or refuse them. */
const maxPrecision = 38;

const plainTypes = {
  byte: "int8",
  short: "int16",
  int: "int32",
  long: "int64",
  unsignedByte: "uint8",
  unsignedShort: "uint16",
  unsignedInt: "uint32",
  unsignedLong: "uint64",
  float: "float32",
  double: "float64",
  boolean: "boolean",
  string: "string",
  anyURI: "string",
  hexBinary: "binary",
} as const;

function digitCountOf({ min, max }: ValueType): number | undefined {
  if (min === undefined || max === undefined) return undefined;
  return String(max > -min ? max : -min).length;
}

function mostDigitsOf({ representation, length }: SimpleContent): number | undefined {
  if ("type" in representation) return digitCountOf(representation.type);
  if (length.kind !== "fixed") return undefined;
  const bits = fixedLengthInBits(length);
  if (representation.kind === "packed") {
    return Math.ceil(bits! / 4) - (representation.format.rep === "packed" ? 1 : 0);
  }
  const width = representation.kind === "text" && representation.encoding.charset?.widthInBits;
  return bits === undefined ? length.count : Math.floor(bits / (width || 8));
}

/** The place of the point, where the data cannot move it as an exponent would. */
function fixedScaleOf({ conversion }: SimpleContent): number | undefined {
  if (conversion.kind === "decimal") return conversion.virtualPoint;
  const isZoned = conversion.kind === "codec" && conversion.codec.factory.startsWith("zoned");
  return isZoned ? (conversion.codec.format as unknown as ZonedNumberFormat).scale : undefined;
}

function provenDigitsOf(content: SimpleContent): Digits | undefined {
  const [scale, count] = [fixedScaleOf(content), mostDigitsOf(content)];
  if (scale === undefined || count === undefined) return undefined;
  return { whole: Math.max(count - scale, 0), scale: Math.max(scale, 0) };
}

/** What the representation proves comes first, and then what the facets declare. */
function decimalDigitsOf({ content, facets }: ElementTerm): Digits | undefined {
  const proven = content.kind === "simple" && provenDigitsOf(content);
  if (proven) return proven;
  const fixedScale = content.kind === "simple" ? fixedScaleOf(content) : undefined;
  const scale = fixedScale === undefined ? facets.fractionDigits : Math.max(fixedScale, 0);
  if (scale === undefined) return undefined;
  const { totalDigits = Infinity } = facets;
  // totalDigits does not count zeros at the end of a fraction, so all may come before the point.
  const room = Math.max(maxPrecision - scale, 0);
  const isTooWide = totalDigits > maxPrecision && totalDigits < Infinity;
  return { whole: isTooWide ? totalDigits : Math.min(totalDigits, room), scale };
}

function decimalType(digits: Digits | undefined, { defaultValue }: ElementTerm): ColumnType {
  if (!digits) return numberText;
  const fallback = String(defaultValue ?? 0);
  const scale = Math.max(digits.scale, decimalScale(fallback));
  const whole = Math.max(digits.whole, /^-?0*(\d*)/.exec(fallback)![1]!.length);
  const precision = Math.max(whole + scale, 1);
  return precision > maxPrecision ? numberText : { type: "decimal", precision, scale };
}

function integerType(element: ElementTerm, type: ValueType): ColumnType {
  const { min, max } = type;
  const isLong = min !== undefined && max !== undefined && min >= -(2n ** 63n) && max < 2n ** 63n;
  if (isLong) return { type: "int64" };
  const whole = digitCountOf(type) ?? Math.max(element.facets.totalDigits ?? 0, maxPrecision);
  return decimalType({ whole, scale: 0 }, element);
}

/** The one zone of all values, or that each has its own, or that some may have none. */
function zoneOf({
  factory,
  format,
}: Codec): { readonly fixed: number | string | undefined } | "own" | "any" {
  if (factory === "epochCalendarCodec") {
    return { fixed: calendarFields("dateTime", (format as EpochCalendarFormat).epoch).zoneMinutes };
  }
  const { zone, parts } = format as CalendarFormat;
  if (factory === "isoCalendarCodec") return zone === undefined ? "any" : "own";
  const isInData = parts.some(
    (part) => typeof part !== "string" && part.slot === calendarSlots.zone,
  );
  return isInData ? "own" : { fixed: zone };
}

function calendarType(
  { content, defaultValue }: ElementTerm,
  primitive: CalendarPrimitive,
): ColumnType {
  const conversion = content.kind === "simple" ? content.conversion : undefined;
  const zone = conversion?.kind === "codec" ? zoneOf(conversion.codec) : "any";
  if (zone === "any") return calendarText;
  const fallback = typeof defaultValue === "string" && calendarFields(primitive, defaultValue);
  if (primitive === "dateTime") {
    const isZoned = zone === "own" || zone.fixed !== undefined;
    if (fallback && (fallback.zoneMinutes !== undefined) !== isZoned) return calendarText;
    return { type: "timestamp", ...(isZoned && { zone: "UTC" }) };
  }
  if (zone === "own") return calendarText;
  const { fixed } = zone;
  if (fallback && fallback.zoneMinutes !== undefined && fallback.zoneMinutes !== fixed)
    return calendarText;
  const name = typeof fixed === "number" ? zoneOffsetText(fixed) : fixed;
  return { type: primitive, ...(name !== undefined && { zone: name }) };
}

function typeOf(element: ElementTerm, type: ValueType): ColumnType {
  const { primitive } = type;
  if (isCalendarPrimitive(primitive)) return calendarType(element, primitive);
  if (primitive === "decimal") return decimalType(decimalDigitsOf(element), element);
  if (primitive === "integer" || primitive === "nonNegativeInteger")
    return integerType(element, type);
  return { type: plainTypes[primitive] };
}

/** `isForText` asks for a type from which the infoset's text can be had again, whatever the value. */
export function simpleColumnType(element: ElementTerm, isForText: boolean): ColumnType {
  const { content } = element;
  const type = typeOf(element, content.type as ValueType);
  if (!isForText) return type;
  if ("zone" in type) return calendarText;
  const isProven = content.kind === "simple" && provenDigitsOf(content) !== undefined;
  return type.type === "decimal" && !isProven ? numberText : type;
}

/** A type for elements of one primitive that share a column, being in different branches. */
export function commonColumnType(a: ColumnType, b: ColumnType): ColumnType {
  if (JSON.stringify(a) === JSON.stringify(b)) return a;
  const [first, second] = [a, b].map((each): Digits | undefined => {
    if (each.type === "decimal") return { whole: each.precision - each.scale, scale: each.scale };
    return each.type === "int64" ? { whole: 19, scale: 0 } : undefined;
  });
  if (!first || !second) return first || second ? numberText : calendarText;
  const scale = Math.max(first.scale, second.scale);
  const precision = Math.max(first.whole, second.whole) + scale;
  return precision > maxPrecision ? numberText : { type: "decimal", precision, scale };
}
