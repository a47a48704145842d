import type { ByteReader } from "../text/codec.js";
import { NO_DIGITS, pairAt, readOffset } from "./calendar-bytes.js";
import { calendarSlots, isValidCalendarYear, type CalendarFormat } from "./calendar-format.js";
import type { CalendarFields } from "./calendar-value.js";
import { daysInGregorianMonth } from "./gregorian.js";

/* A quick path for patterns such as yyyyMMdd. It leaves all that is not plainly valid to the scanner. */

/** Indexes of the components, from the year to the millisecond. */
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

/** Undefined unless every symbol is a component of fixed width, or a last zone. The reader reuses its result. */
export function fixedCalendarReader(
  format: CalendarFormat,
  windowStart: number,
): ByteReader<CalendarFields> | undefined {
  const offsets = [-1, -1, -1, -1, -1, -1, -1];
  /** Pairs of an offset and the code of the character there. */
  const literals: number[] = [];
  let width = 0;
  let hasShortYear = false;
  const last = format.parts.at(-1);
  const hasZone = typeof last === "object" && last.slot === calendarSlots.zone;
  for (const part of hasZone ? format.parts.slice(0, -1) : format.parts) {
    if (typeof part === "string") {
      if (/\d/.test(part)) return undefined;
      for (const unit of part.split("")) literals.push(width++, unit.charCodeAt(0));
      continue;
    }
    const symbol = part.letter.repeat(part.count);
    const component = componentOf[symbol];
    if (component === undefined || offsets[component]! >= 0) return undefined;
    hasShortYear ||= symbol === "yy";
    offsets[component] = width;
    width += part.count;
  }
  const [yearAt = -1, monthAt = -1, dayAt = -1, hourAt = -1, minuteAt = -1, secondAt = -1] =
    offsets;
  const millisecondAt = offsets[6]!;
  const offset = { zone: 0 };
  const fields: CalendarFields = {
    year: 0,
    month: 0,
    day: 0,
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
    zoneMinutes: undefined,
  };
  return (bytes, from, to, table) => {
    const end = from + width;
    const fits = hasZone
      ? end < to && readOffset(bytes, end, to, table, offset) === to
      : end === to;
    if (!fits) return undefined;
    for (let at = 0; at < literals.length; at += 2) {
      if (table[bytes[from + literals[at]!]!] !== literals[at + 1]) return undefined;
    }
    let year = yearAt < 0 ? 1970 : pairAt(bytes, from + yearAt, table);
    if (yearAt >= 0 && !hasShortYear) year = year * 100 + pairAt(bytes, from + yearAt + 2, table);
    if (year >= NO_DIGITS) return undefined;
    if (hasShortYear) year = windowStart + ((year + 100 - (windowStart % 100)) % 100);
    const month = (fields.month = monthAt < 0 ? 1 : pairAt(bytes, from + monthAt, table));
    const day = (fields.day = dayAt < 0 ? 1 : pairAt(bytes, from + dayAt, table));
    fields.year = year;
    fields.zoneMinutes = hasZone ? offset.zone : undefined;
    if (millisecondAt >= 0) {
      const tens = pairAt(bytes, from + millisecondAt, table);
      const lastPair = pairAt(bytes, from + millisecondAt + 1, table);
      if (tens + lastPair >= NO_DIGITS) return undefined;
      fields.millisecond = tens * 10 + (lastPair % 10);
    }
    const isDate =
      month >= 1 && month <= 12 && day >= 1 && day <= daysInGregorianMonth(year, month);
    const isTime =
      (hourAt < 0 || (fields.hour = pairAt(bytes, from + hourAt, table)) < 24) &&
      (minuteAt < 0 || (fields.minute = pairAt(bytes, from + minuteAt, table)) < 60) &&
      (secondAt < 0 || (fields.second = pairAt(bytes, from + secondAt, table)) < 60);
    return isDate && isTime && year >= 1 && isValidCalendarYear(format, year) ? fields : undefined;
  };
}
