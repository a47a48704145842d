import { Fault, quote } from "../core/errors.js";
import type { CalendarPrimitive } from "../core/simple-types.js";
import { dateOfEpochDay, epochDayOf, isGregorianDate, millisecondsPerDay } from "./gregorian.js";

/** The components of a calendar. Those that its type lacks are from 1970-01-01T00:00:00. */
export interface CalendarFields {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** Calendars are no more accurate than this (13.11.1). */
  millisecond: number;
  /** Minutes east of UTC, or undefined for no time zone. */
  zoneMinutes: number | undefined;
}

/** Years beyond this, either way, would not be exact as a count of milliseconds. */
export const maxCalendarYear = 270_000;

const digitPairs = /* @__PURE__ */ Array.from({ length: 100 }, (_, value) =>
  String(value).padStart(2, "0"),
);

/** An integer with its sign and at least `width` digits. */
export function calendarDigits(value: number, width: number): string {
  if (value < 0) return `-${calendarDigits(-value, width)}`;
  if (width === 2 && value < 100) return digitPairs[value]!;
  const digits = String(value);
  return digits.length < width ? digits.padStart(width, "0") : digits;
}

/** The index after the ASCII digits that start at `start`. */
export function endOfCalendarDigits(text: string, start: number): number {
  let end = start;
  while (end < text.length && (text.charCodeAt(end) - 48) >>> 0 < 10) end++;
  return end;
}

/** The first three of the digits from `start` to `end`, which follow a decimal point. */
export function millisecondsOfFraction(text: string, start: number, end: number): number {
  let value = 0;
  for (let index = start; index < start + 3; index++) {
    value = value * 10 + (index < end ? text.charCodeAt(index) - 48 : 0);
  }
  return value;
}

/** Beyond the range of every component. */
const NO_PAIR = 100;
const DASH = 0x2d;
const COLON = 0x3a;

/** The value of two digits that follow `separator` at `index`. */
function pairAfter(text: string, index: number, separator: number): number {
  return index < text.length && text.charCodeAt(index) === separator
    ? pairAt(text, index + 1)
    : NO_PAIR;
}

function pairAt(text: string, index: number): number {
  if (index + 2 > text.length) return NO_PAIR;
  const tens = text.charCodeAt(index) - 48;
  const units = text.charCodeAt(index + 1) - 48;
  return tens >>> 0 < 10 && units >>> 0 < 10 ? tens * 10 + units : NO_PAIR;
}

/** Returns the index after the date, or -1. */
function readDate(text: string, fields: CalendarFields): number {
  const start = text.charCodeAt(0) === DASH ? 1 : 0;
  let year = 0;
  let end = start;
  for (let digit; end < text.length && (digit = text.charCodeAt(end) - 48) >>> 0 < 10; end++) {
    year = year * 10 + digit;
  }
  if (end - start < 4 || (end - start > 4 && text[start] === "0")) return -1;
  fields.year = start ? 0 - year : year;
  const month = (fields.month = pairAfter(text, end, DASH));
  const day = (fields.day = pairAfter(text, end + 3, DASH));
  return isGregorianDate(year, month, day) && year <= maxCalendarYear ? end + 6 : -1;
}

/** Returns the index after the time, or -1. */
function readTime(text: string, start: number, fields: CalendarFields): number {
  const hour = (fields.hour = pairAt(text, start));
  const minute = (fields.minute = pairAfter(text, start + 2, COLON));
  const second = (fields.second = pairAfter(text, start + 5, COLON));
  let end = start + 8;
  if (end < text.length && text[end] === ".") {
    end = endOfCalendarDigits(text, end + 1);
    if (end === start + 9) return -1;
    fields.millisecond = millisecondsOfFraction(text, start + 9, end);
  }
  if (hour === 24) return minute + second + fields.millisecond === 0 ? end : -1;
  return hour < 24 && minute < 60 && second < 60 ? end : -1;
}

/** Returns whether the text from `start` is empty or a time zone. */
function readZone(text: string, start: number, fields: CalendarFields): boolean {
  if (start === text.length) return true;
  const sign = text[start];
  if (sign === "Z") {
    fields.zoneMinutes = 0;
    return start + 1 === text.length;
  }
  const hours = pairAt(text, start + 1);
  const minutes = pairAfter(text, start + 3, COLON);
  fields.zoneMinutes = sign === "-" ? 0 - hours * 60 - minutes : hours * 60 + minutes;
  return (sign === "+" || sign === "-") && hours < 24 && minutes < 60 && start + 6 === text.length;
}

/** Those of 1970-01-01T00:00:00. */
export function epochFields(): CalendarFields {
  return {
    year: 1970,
    month: 1,
    day: 1,
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
    zoneMinutes: undefined,
  };
}

function readFields(primitive: CalendarPrimitive, text: string): CalendarFields | undefined {
  const fields = epochFields();
  let index = primitive === "time" ? 0 : readDate(text, fields);
  if (primitive === "dateTime") index = text[index] === "T" ? index + 1 : -1;
  if (primitive !== "date" && index >= 0) index = readTime(text, index, fields);
  if (index < 0 || !readZone(text, index, fields)) return undefined;
  if (fields.hour < 24) return fields;
  if (primitive === "time") return { ...fields, hour: 0 };
  return calendarFieldsAt(localCalendarMilliseconds(fields), fields.zoneMinutes);
}

/** The components of an XSD date, time or dateTime. Throws a `Fault` if it is none. */
export function calendarFields(primitive: CalendarPrimitive, text: string): CalendarFields {
  if (typeof text !== "string") {
    throw new Fault(`expected an xs:${primitive} as a string but found a ${typeof text}`);
  }
  const fields = readFields(primitive, text);
  if (!fields) throw new Fault(`${quote(text)} is not a valid xs:${primitive}`);
  return fields;
}

const zoneTexts = /* @__PURE__ */ new Array<string | undefined>(2 * 24 * 60);

/** "+05:30" and the like. */
export function zoneOffsetText(zoneMinutes: number): string {
  const size = Math.abs(zoneMinutes);
  const isWest = zoneMinutes < 0;
  return (zoneTexts[size * 2 + (isWest ? 1 : 0)] ??=
    `${isWest ? "-" : "+"}${calendarDigits(Math.floor(size / 60), 2)}:${calendarDigits(size % 60, 2)}`);
}

function tensCode(value: number): number {
  return 48 + ((value / 10) | 0);
}

function unitsCode(value: number): number {
  return 48 + (value % 10);
}

/** Dates repeat in most data, and sharing their text makes a tree smaller. 44 years fit at once. */
const dateSlots = 0x4000;
const recentDates = /* @__PURE__ */ new Array<string>(dateSlots);
const recentDateKeys = /* @__PURE__ */ new Int32Array(dateSlots);

export function dateText({ year, month, day }: CalendarFields): string {
  if (year < 0 || year > 9999) {
    const digits = `${Math.abs(year)}`.padStart(4, "0");
    return (year < 0 ? "-" : "") + digits + spellDate(0, month, day).slice(4);
  }
  const key = (year * 12 + month) * 31 + day;
  const slot = key & (dateSlots - 1);
  if (recentDateKeys[slot] === key) return recentDates[slot]!;
  recentDateKeys[slot] = key;
  return (recentDates[slot] = spellDate(year, month, day));
}

// One call makes one string, where each concatenation would make another.
function spellDate(year: number, month: number, day: number): string {
  const century = (year / 100) | 0;
  // prettier-ignore
  return String.fromCharCode(
    tensCode(century), unitsCode(century), tensCode(year % 100), unitsCode(year), 45,
    tensCode(month), unitsCode(month), 45, tensCode(day), unitsCode(day),
  );
}

function clockText({ hour, minute, second }: CalendarFields): string {
  // prettier-ignore
  return String.fromCharCode(
    tensCode(hour), unitsCode(hour), 58, tensCode(minute), unitsCode(minute), 58,
    tensCode(second), unitsCode(second),
  );
}

/** The same after a "T". */
function markedClockText({ hour, minute, second }: CalendarFields): string {
  // prettier-ignore
  return String.fromCharCode(
    84, tensCode(hour), unitsCode(hour), 58, tensCode(minute), unitsCode(minute), 58,
    tensCode(second), unitsCode(second),
  );
}

const fractionTexts = /* @__PURE__ */ new Array<string | undefined>(1000);

function withFraction(text: string, millisecond: number): string {
  if (millisecond === 0) return text;
  return text + (fractionTexts[millisecond] ??= `.${calendarDigits(millisecond, 3)}000`);
}

/** Like `dateText`, the canonical form without its zone. */
export function timeText(fields: CalendarFields): string {
  return withFraction(clockText(fields), fields.millisecond);
}

export function dateTimeText(fields: CalendarFields): string {
  return withFraction(dateText(fields) + markedClockText(fields), fields.millisecond);
}

/** The canonical form, which is Daffodil's: UTC is "+00:00", and a fraction has six digits. */
export function calendarText(primitive: CalendarPrimitive, fields: CalendarFields): string {
  const { zoneMinutes } = fields;
  const text =
    primitive === "date"
      ? dateText(fields)
      : primitive === "time"
        ? timeText(fields)
        : dateTimeText(fields);
  return zoneMinutes === undefined ? text : text + zoneOffsetText(zoneMinutes);
}

/** The shortest forms, which are canonical unless their hour is 24. */
const plainLengths = { date: 10, time: 8, dateTime: 19 };

/** The canonical form of an XSD date, time or dateTime, or undefined if it is malformed. */
export function canonicalCalendar(primitive: CalendarPrimitive, text: string): string | undefined {
  const fields = readFields(primitive, text.trim());
  const isPlain = fields && text.length === plainLengths[primitive];
  if (isPlain && (fields.hour > 0 || !text.includes("24:00:00"))) return text;
  return fields && calendarText(primitive, fields);
}

/** Milliseconds since 1970-01-01T00:00:00 on the calendar's own clock. */
export function localCalendarMilliseconds(fields: CalendarFields): number {
  const seconds = (fields.hour * 60 + fields.minute) * 60 + fields.second;
  const epochDay = epochDayOf(fields.year, fields.month, fields.day);
  return epochDay * millisecondsPerDay + seconds * 1000 + fields.millisecond;
}

/** Milliseconds since 1970-01-01T00:00:00Z. A calendar without a time zone is taken as UTC. */
export function utcCalendarMilliseconds(fields: CalendarFields): number {
  return localCalendarMilliseconds(fields) - (fields.zoneMinutes ?? 0) * 60_000;
}

/** Sets all but the zone, and allocates nothing. */
export function setCalendarFields(
  fields: CalendarFields,
  epochDay: number,
  sinceMidnight: number,
): void {
  const { year, month, day } = dateOfEpochDay(epochDay);
  fields.year = year;
  fields.month = month;
  fields.day = day;
  fields.hour = (sinceMidnight / 3_600_000) | 0;
  fields.minute = ((sinceMidnight / 60_000) | 0) % 60;
  fields.second = ((sinceMidnight / 1000) | 0) % 60;
  fields.millisecond = sinceMidnight % 1000;
}

/** The inverse of `localCalendarMilliseconds`. */
export function calendarFieldsAt(
  localMilliseconds: number,
  zoneMinutes: number | undefined,
): CalendarFields {
  const epochDay = Math.floor(localMilliseconds / millisecondsPerDay);
  const fields = {
    year: 0,
    month: 0,
    day: 0,
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
    zoneMinutes,
  };
  setCalendarFields(fields, epochDay, (localMilliseconds - epochDay * millisecondsPerDay) | 0);
  return fields;
}

/** Orders two calendars on the time line: -1, 0 or 1. One without a time zone is taken as UTC. */
export function compareCalendars(primitive: CalendarPrimitive, a: string, b: string): number {
  return Math.sign(
    utcCalendarMilliseconds(calendarFields(primitive, a)) -
      utcCalendarMilliseconds(calendarFields(primitive, b)),
  );
}
