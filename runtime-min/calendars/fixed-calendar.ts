import { isValidCalendarYear, type CalendarFormat } from "./calendar-format.js";
import type { CalendarFields } from "./calendar-value.js";
import { daysInGregorianMonth } from "./gregorian.js";

/* A quick path for patterns such as yyyyMMdd. It leaves all that is not plainly valid to the scanner. */

/** Indexes of the components, from the year to the second. */
const componentOf: Readonly<Record<string, number>> = {
  yy: 0,
  yyyy: 0,
  uuuu: 0,
  MM: 1,
  dd: 2,
  HH: 3,
  mm: 4,
  ss: 5,
};

export type FixedCalendarReader = (text: string) => CalendarFields | undefined;

/** Undefined unless every symbol is a component of fixed width. The reader reuses its result. */
export function fixedCalendarReader(
  format: CalendarFormat,
  windowStart: number,
): FixedCalendarReader | undefined {
  // For each character: the component that it is a digit of, or else the complement of its code.
  const plan: number[] = [];
  let hasShortYear = false;
  for (const part of format.parts) {
    if (typeof part === "string") {
      if (/\d/.test(part)) return undefined;
      plan.push(...part.split("").map((character) => ~character.charCodeAt(0)));
      continue;
    }
    const symbol = part.letter.repeat(part.count);
    const component = componentOf[symbol];
    if (component === undefined || plan.includes(component)) return undefined;
    hasShortYear ||= symbol === "yy";
    plan.push(...Array.from(symbol, () => component));
  }
  const initial = [1970, 1, 1, 0, 0, 0].map((value, at) => (plan.includes(at) ? 0 : value));
  const values = new Int32Array(initial.length);
  const fields: CalendarFields = {
    year: 0,
    month: 0,
    day: 0,
    hour: 0,
    minute: 0,
    second: 0,
    fraction: "",
    zoneMinutes: undefined,
  };
  return (text) => {
    if (text.length !== plan.length) return undefined;
    for (let at = 0; at < initial.length; at++) values[at] = initial[at]!;
    for (let at = 0; at < plan.length; at++) {
      const step = plan[at]!;
      const unit = text.charCodeAt(at);
      if (step < 0 ? unit !== ~step : (unit - 48) >>> 0 > 9) return undefined;
      if (step >= 0) values[step] = values[step]! * 10 + unit - 48;
    }
    let year = values[0]!;
    if (hasShortYear) year = windowStart + ((year + 100 - (windowStart % 100)) % 100);
    const month = (fields.month = values[1]!);
    const day = (fields.day = values[2]!);
    fields.year = year;
    fields.zoneMinutes = undefined;
    const isDate =
      month >= 1 && month <= 12 && day >= 1 && day <= daysInGregorianMonth(year, month);
    const isTime =
      (fields.hour = values[3]!) < 24 &&
      (fields.minute = values[4]!) < 60 &&
      (fields.second = values[5]!) < 60;
    return isDate && isTime && year >= 1 && isValidCalendarYear(format, year) ? fields : undefined;
  };
}
