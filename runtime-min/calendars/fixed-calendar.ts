import type { ByteReader } from "../text/codec.js";
import { NO_DIGITS, pairAt, readOffset } from "./calendar-bytes.js";
import {
  calendarSlots,
  type CalendarFormat,
  type CalendarPart,
  type CalendarYearLimits,
} from "./calendar-format.js";
import { epochFields, type CalendarFields } from "./calendar-value.js";
import { isGregorianDate } from "./gregorian.js";

/* A quick path for patterns such as yyyyMMdd. It leaves all that is not plainly valid to the scanner. */

/** A number for each component, from the year to the millisecond. */
export type Components = [number, number, number, number, number, number, number];

/** Indexes of the components. */
const componentOf: Readonly<Record<string, number>> = {
  yy: 0,
  yyyy: 0,
  uuuu: 0,
  MM: 1,
  dd: 2,
  HH: 3,
  mm: 4,
  ss: 5,
  SSS: 6,
};

export type FixedLayout = {
  /** Of each component, or -1. */
  readonly offsets: readonly number[];
  /** Pairs of an offset and the code of the character there. */
  readonly literals: readonly number[];
  readonly width: number;
  readonly minYear: number;
  readonly maxYear: number;
};

/** Undefined unless every symbol is a component of fixed width. */
export function fixedLayoutOf(
  parts: readonly CalendarPart[],
  { minYear, maxYear }: CalendarYearLimits,
): FixedLayout | undefined {
  const offsets = [-1, -1, -1, -1, -1, -1, -1];
  const literals: number[] = [];
  let width = 0;
  for (const part of parts) {
    if (typeof part === "string") {
      if (/\d/.test(part)) return undefined;
      for (const unit of part.split("")) literals.push(width++, unit.charCodeAt(0));
      continue;
    }
    const component = componentOf[part.letter.repeat(part.count)];
    if (component === undefined || offsets[component]! >= 0) return undefined;
    offsets[component] = width;
    width += part.count;
  }
  return { offsets, literals, width, minYear: Math.max(minYear, 1), maxYear };
}

export function isShortYear(part: CalendarPart): boolean {
  return typeof part !== "string" && part.letter === "y" && part.count === 2;
}

export function yearInWindow(twoDigits: number, windowStart: number): number {
  return windowStart + ((twoDigits + 100 - (windowStart % 100)) % 100);
}

/** Sets the time of day, and tells whether it is valid. */
type ClockReader = (
  bytes: Uint8Array,
  from: number,
  table: Int32Array,
  fields: CalendarFields,
) => boolean;

function clockReader({ offsets }: FixedLayout): ClockReader {
  const [, , , hourAt, minuteAt, secondAt, millisecondAt] = offsets as Components;
  return (bytes, from, table, fields) => {
    if (millisecondAt >= 0) {
      const tens = pairAt(bytes, from + millisecondAt, table);
      const lastPair = pairAt(bytes, from + millisecondAt + 1, table);
      if (tens + lastPair >= NO_DIGITS) return false;
      fields.millisecond = tens * 10 + (lastPair % 10);
    }
    return (
      (hourAt < 0 || (fields.hour = pairAt(bytes, from + hourAt, table)) < 24) &&
      (minuteAt < 0 || (fields.minute = pairAt(bytes, from + minuteAt, table)) < 60) &&
      (secondAt < 0 || (fields.second = pairAt(bytes, from + secondAt, table)) < 60)
    );
  };
}

export function hasClock({ offsets }: FixedLayout): boolean {
  return offsets.slice(3).some((offset) => offset >= 0);
}

/** `windowStart` is given if the year has two digits. The reader reuses its result, and sets no zone. */
export function layoutReader(
  layout: FixedLayout,
  windowStart?: number,
): ByteReader<CalendarFields> {
  return dateLayoutReader(layout, windowStart, hasClock(layout) ? clockReader(layout) : undefined);
}

/** The same, for a layout that has no time of day unless `readClock` is given. */
export function dateLayoutReader(
  { offsets, literals, width, minYear, maxYear }: FixedLayout,
  windowStart?: number,
  readClock?: ClockReader,
): ByteReader<CalendarFields> {
  const [yearAt, monthAt, dayAt] = offsets as Components;
  const fields = epochFields();
  return (bytes, from, to, table) => {
    if (from + width !== to) return undefined;
    for (let at = 0; at < literals.length; at += 2) {
      if (table[bytes[from + literals[at]!]!] !== literals[at + 1]) return undefined;
    }
    let year = yearAt < 0 ? 1970 : pairAt(bytes, from + yearAt, table);
    if (yearAt >= 0 && !windowStart) year = year * 100 + pairAt(bytes, from + yearAt + 2, table);
    if (year >= NO_DIGITS) return undefined;
    if (windowStart) year = yearInWindow(year, windowStart);
    const month = (fields.month = monthAt < 0 ? 1 : pairAt(bytes, from + monthAt, table));
    const day = (fields.day = dayAt < 0 ? 1 : pairAt(bytes, from + dayAt, table));
    fields.year = year;
    const isValid =
      isGregorianDate(year, month, day) && (!readClock || readClock(bytes, from, table, fields));
    return isValid && year >= minYear && year <= maxYear ? fields : undefined;
  };
}

/** Undefined unless every symbol is a component of fixed width, or a last zone. */
export function fixedCalendarReader(
  format: CalendarFormat,
  windowStart: number,
): ByteReader<CalendarFields> | undefined {
  const { parts } = format;
  const last = parts.at(-1);
  const hasZone = typeof last === "object" && last.slot === calendarSlots.zone;
  const layout = fixedLayoutOf(hasZone ? parts.slice(0, -1) : parts, format);
  if (!layout) return undefined;
  const read = layoutReader(layout, parts.some(isShortYear) ? windowStart : undefined);
  const { width } = layout;
  const offset = { zone: 0 };
  return (bytes, from, to, table) => {
    const end = hasZone ? from + width : to;
    if (hasZone && (end >= to || readOffset(bytes, end, to, table, offset) !== to))
      return undefined;
    const fields = read(bytes, from, end, table);
    if (fields) fields.zoneMinutes = hasZone ? offset.zone : undefined;
    return fields;
  };
}
