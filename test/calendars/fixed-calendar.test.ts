import fc from "fast-check";
import { expect, it } from "vitest";
import type { CalendarFormat } from "../../runtime-min/calendars/calendar-format.js";
import { resolveCalendar } from "../../runtime-min/calendars/calendar-resolver.js";
import { CalendarScanner } from "../../runtime-min/calendars/calendar-scanner.js";
import { fixedCalendarReader } from "../../runtime-min/calendars/fixed-calendar.js";
import { readDecoded } from "../../runtime-min/text/codec.js";
import { parseCalendarPattern } from "../../generator/syntax/calendar-pattern.js";

const patterns = ["yyyyMMdd", "yyMMddHHmm", "dd/MM/yy HH:mm:ss", "MMdd", "uuuu-MM"];

it.each(patterns)("reads %s as the scanner does", (pattern) => {
  const format = {
    ...{ primitive: "dateTime", minYear: 0, maxYear: 9999, centuryStart: 53, lax: false },
    ...{ dayFrom: "day", hourFrom: "hourOfDay", firstWeekday: 1, daysInFirstWeek: 4 },
    ...parseCalendarPattern(pattern),
  } as CalendarFormat;
  const scanner = new CalendarScanner(format, undefined);
  const read = fixedCalendarReader(format, scanner.windowStart)!;
  const pairs = fc.array(fc.oneof(fc.nat(13), fc.nat(32), fc.nat(99)), {
    minLength: 7,
    maxLength: 7,
  });
  let valid = 0;
  const property = fc.property(pairs, (numbers) => {
    let next = 0;
    const text = pattern.replace(/[a-z]{2}/gi, () => String(numbers[next++]).padStart(2, "0"));
    const quick = readDecoded(read, text);
    if (!quick) return;
    valid++;
    expect(quick).toEqual(scanner.scan(text) && resolveCalendar(format, scanner));
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
  expect(valid).toBeGreaterThan(100);
});
