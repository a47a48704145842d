import {
  calendarFields,
  calendarText,
  canonicalCalendar,
  utcCalendarMilliseconds,
  zoneOffsetText,
  type CalendarFields,
} from "../calendars/calendar-value.js";
import { Fault } from "../core/errors.js";
import type { CalendarPrimitive } from "../core/simple-types.js";
import { decimalFromNumber } from "../values/decimal.js";
import { calendarFromLexical } from "../values/lexical.js";

export type CalendarComponent = "year" | "month" | "day" | "hour" | "minute";

const maxZoneOffsetInMilliseconds = 14 * 3_600_000;

/** Canonical, without a fraction or a zone. It leaves out 29 February, which needs arithmetic. */
const plainDateTime =
  /^\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;
/** What was last cast is often compared, or cast again. */
let lastPlain = "1970-01-01T00:00:00";

function isPlainDateTime(text: string): boolean {
  return text.length === 19 && (text === lastPlain || plainDateTime.test(text));
}

/** What values are compared with tends to stay the same. */
const plainBounds = /* @__PURE__ */ new Set<string>();

function isPlainBound(text: string): boolean {
  if (plainBounds.has(text)) return true;
  if (!isPlainDateTime(text)) return false;
  if (plainBounds.size === 16) plainBounds.clear();
  plainBounds.add(text);
  return true;
}

export function castCalendar(
  value: string,
  from: CalendarPrimitive,
  to: CalendarPrimitive,
): string {
  return calendarText(to, calendarFields(from, value));
}

/** As in Daffodil, the text of a date is also that of its first instant. */
export function castTextToDateTime(text: string): string {
  if (isPlainDateTime(text)) return (lastPlain = text);
  const date = text.includes("T") ? undefined : canonicalCalendar("date", text);
  return date ? castCalendar(date, "date", "dateTime") : calendarFromLexical(text, "dateTime");
}

export function joinDateAndTime(date: string, time: string): string {
  const { year, month, day, zoneMinutes: dateZone } = calendarFields("date", date);
  const clock = calendarFields("time", time);
  const zoneMinutes = clock.zoneMinutes ?? dateZone;
  if (dateZone !== undefined && dateZone !== zoneMinutes) {
    throw new Fault(`fn:dateTime was given different time zones: ${date} and ${time}`, "schema");
  }
  return calendarText("dateTime", { ...clock, year, month, day, zoneMinutes });
}

let lastRead: { value: string; primitive: CalendarPrimitive; fields: CalendarFields } | undefined;

/** A schema that asks for one component of a value mostly asks for the others next. */
function rememberedFields(value: string, primitive: CalendarPrimitive): CalendarFields {
  if (lastRead === undefined || lastRead.value !== value || lastRead.primitive !== primitive)
    lastRead = { value, primitive, fields: calendarFields(primitive, value) };
  return lastRead.fields;
}

export function componentOfCalendar(
  value: string,
  primitive: CalendarPrimitive,
  component: CalendarComponent,
): number {
  return rememberedFields(value, primitive)[component];
}

export function secondsOfCalendar(value: string, primitive: CalendarPrimitive): string {
  const { second, millisecond } = rememberedFields(value, primitive);
  return decimalFromNumber(second * 1000 + millisecond, 3);
}

export function timeZoneOfCalendar(value: string, primitive: CalendarPrimitive): string {
  const { zoneMinutes } = calendarFields(primitive, value);
  return zoneMinutes === undefined ? "" : zoneOffsetText(zoneMinutes);
}

interface Instant {
  readonly text: string;
  readonly primitive: CalendarPrimitive;
  readonly utcMilliseconds: number;
  readonly hasZone: boolean;
}

/** The latest first. A value is often compared with several bounds, which stay the same. */
const recentInstants: Instant[] = [];
const maxRecentInstants = 4;

function instantOf(text: string, primitive: CalendarPrimitive): Instant {
  let at = 0;
  while (at < recentInstants.length && recentInstants[at]!.text !== text) at++;
  let instant = recentInstants[at];
  if (instant?.primitive !== primitive) {
    const fields = calendarFields(primitive, text);
    const hasZone = fields.zoneMinutes !== undefined;
    instant = { text, primitive, utcMilliseconds: utcCalendarMilliseconds(fields), hasZone };
  }
  for (at = Math.min(at, maxRecentInstants - 1); at > 0; at--) {
    recentInstants[at] = recentInstants[at - 1]!;
  }
  return (recentInstants[0] = instant);
}

/**
 * Negative, zero or positive. XSD gives no order to a calendar with a time zone and one without
 * that are within 14 hours; Daffodil then takes the left one as the earlier.
 */
export function orderOfCalendars(
  left: string,
  right: string,
  primitive: CalendarPrimitive,
): number {
  if (primitive === "dateTime" && isPlainDateTime(left) && isPlainBound(right)) {
    return left < right ? -1 : Number(left !== right);
  }
  const first = instantOf(left, primitive);
  const second = instantOf(right, primitive);
  const gap = first.utcMilliseconds - second.utcMilliseconds;
  const isMixed = first.hasZone !== second.hasZone;
  return isMixed && gap <= maxZoneOffsetInMilliseconds ? -1 : Math.sign(gap);
}
