import {
  isForeignCalendarSymbol,
  type CalendarFormat,
  type CalendarPart,
  type CalendarSymbol,
} from "../../runtime-min/calendars/calendar-format.js";
import { calendarLocale } from "../../runtime-min/calendars/calendar-language.js";
import type { IsoCalendarFormat } from "../../runtime-min/calendars/iso-calendar.js";
import { Fault, quote } from "../../runtime-min/core/errors.js";
import type { CalendarPrimitive } from "../../runtime-min/core/simple-types.js";
import { isExpression, type Properties } from "../schema/properties.js";
import type { Tunables } from "../schema/tunables.js";
import {
  decidingDaySlot,
  lastIndexOfSlot,
  parseCalendarPattern,
  type CalendarPattern,
} from "../syntax/calendar-pattern.js";
import { readCalendarContext } from "./calendar-context.js";
import { shortZoneIds } from "./calendar-zone-ids.js";
import type { CodecPlan } from "./plan.js";

export interface TextCalendarContext {
  readonly tunables: Tunables;
  /** For a packed calendar, whose codec gets and gives a string of digits (13.13). */
  readonly digitsOnly: boolean;
  /** False ignores dfdl:calendarTimeZone. */
  readonly assumesZone?: boolean;
  readonly unparses?: boolean;
}

const implicitPatterns: Readonly<Record<CalendarPrimitive, string>> = {
  date: "uuuu-MM-dd",
  dateTime: "uuuu-MM-dd'T'HH:mm:ss",
  time: "HH:mm:ssZ",
};

const weekdays = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

function symbolsOf(pattern: CalendarPattern): CalendarSymbol[] {
  return pattern.kind === "iso" ? [] : pattern.parts.filter((part) => typeof part !== "string");
}

function isAllDigits(part: CalendarPart): boolean {
  return typeof part === "string" ? /^\d+$/.test(part) : part.numeric;
}

function checkedPattern(
  properties: Properties,
  written: string,
  primitive: CalendarPrimitive,
  { digitsOnly, unparses }: TextCalendarContext,
): CalendarPattern {
  const warn = (id: string, complaint: string) =>
    properties.diagnostics.warn(id, `calendarPattern: ${complaint}`, properties.location);
  const isOpen = written.split("'").length % 2 === 0;
  if (isOpen) warn("openQuotation", "a quotation is not closed");
  const text = isOpen ? `${written}'` : written;
  const pattern = parseCalendarPattern(text);
  if (digitsOnly && (pattern.kind === "iso" || !pattern.parts.every(isAllDigits))) {
    throw new Fault(`${quote(text)} must give only digits, since the calendar is packed`, "schema");
  }
  if (pattern.kind === "iso" && pattern.letter === "T" && primitive === "date") {
    throw new Fault("T is not allowed for an xs:date", "schema");
  }
  // A component that the type lacks is a processing error, and only when unparsing (13.11).
  const foreign = symbolsOf(pattern).find((symbol) => isForeignCalendarSymbol(primitive, symbol));
  if (foreign && unparses) {
    const effect = "so parsing drops it and unparsing fails";
    warn("failsIfReached", `an xs:${primitive} has no place for ${foreign.letter}, ${effect}`);
  }
  return pattern;
}

function readPattern(
  properties: Properties,
  primitive: CalendarPrimitive,
  context: TextCalendarContext,
): [text: string, pattern: CalendarPattern] {
  if (properties.oneOf("calendarPatternKind", ["explicit", "implicit"]) === "explicit") {
    return properties.parse("calendarPattern", (text) => [
      text,
      checkedPattern(properties, text, primitive, context),
    ]);
  }
  if (context.digitsOnly) {
    properties.fail("calendarPatternKind", 'must be "explicit" for a packed calendar');
  }
  return [implicitPatterns[primitive], parseCalendarPattern(implicitPatterns[primitive])];
}

function readCenturyStart(properties: Properties, symbols: readonly CalendarSymbol[]) {
  const applies = symbols.some(({ letter, count }) => "yY".includes(letter) && count === 2);
  if (!properties.find("calendarCenturyStart")) {
    const message =
      "calendarCenturyStart is not defined, so a century starts 80 years before today";
    if (applies) properties.diagnostics.warn("centuryStartUndefined", message, properties.location);
    return undefined;
  }
  return properties.integer("calendarCenturyStart", 0, 99);
}

function decidingHourSlot(symbols: readonly CalendarSymbol[]) {
  // ICU lets a later AM or PM override a 24-hour clock, and so loses the hour.
  const marker = lastIndexOfSlot(symbols, "halfDay");
  const halfDay = Math.max(lastIndexOfSlot(symbols, "hourOfHalfDay"), marker);
  return lastIndexOfSlot(symbols, "hourOfDay") > halfDay ? "hourOfDay" : "hourOfHalfDay";
}

function widthOf(parts: readonly CalendarPart[]): number {
  return parts.reduce(
    (sum, part) => sum + (typeof part === "string" ? part.length : part.count),
    0,
  );
}

/** The codec of a date, time or dateTime that a calendarPattern describes (13.11). */
export function planTextCalendar(
  properties: Properties,
  primitive: CalendarPrimitive,
  context: TextCalendarContext,
): CodecPlan {
  const [patternText, pattern] = readPattern(properties, primitive, context);
  const expected = `an xs:${primitive} that matches ${patternText}`;
  const calendarContext = readCalendarContext(
    properties,
    primitive,
    context.tunables,
    context.assumesZone,
  );
  const likeDaffodil = context.tunables.daffodilCompatibility;
  const symbols = symbolsOf(pattern);

  const lax = properties.oneOf("calendarCheckPolicy", ["strict", "lax"]) === "lax";
  const firstWeekday = weekdays.indexOf(properties.oneOf("calendarFirstDayOfWeek", weekdays));
  const daysInFirstWeek = properties.integer("calendarDaysInFirstWeek", 1, 7);
  const centuryStart = likeDaffodil ? undefined : readCenturyStart(properties, symbols);
  const language = properties.source("calendarLanguage");
  if (!isExpression(language)) {
    properties.diagnostics.check(() => calendarLocale(language.text), language.location);
  }

  if (pattern.kind === "iso") {
    const { letter, prefix, suffix } = pattern;
    const timeOnly = letter === "T" || primitive === "time";
    const format: IsoCalendarFormat = { ...calendarContext, timeOnly, prefix, suffix };
    return { factory: "isoCalendarCodec", format, settings: [], expected };
  }

  const format: CalendarFormat = {
    ...calendarContext,
    // Daffodil looks for the letters of zones in quoted text too, and then assumes UTC.
    zone:
      context.assumesZone === false
        ? undefined
        : (calendarContext.zone ?? (likeDaffodil && /[zvx]/i.test(patternText) ? 0 : undefined)),
    parts: pattern.parts,
    lax,
    dayFrom: decidingDaySlot(symbols),
    hourFrom: decidingHourSlot(symbols),
    firstWeekday,
    daysInFirstWeek,
    centuryStart,
    packedDigits: context.digitsOnly ? widthOf(pattern.parts) : undefined,
    likeDaffodil,
    ...(symbols.some(({ letter, count }) => letter === "V" && count === 1) && { shortZoneIds }),
  };
  if (symbols.every(({ numeric }) => numeric) && !isExpression(language)) {
    return { factory: "patternCalendarCodec", format, settings: [], expected };
  }
  const settings = [{ property: "calendarLanguage", source: language }];
  return { factory: "wordedCalendarCodec", format, settings, expected };
}
