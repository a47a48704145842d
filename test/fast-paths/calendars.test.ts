import fc from "fast-check";
import { expect, it } from "vitest";
import { parseCalendarPattern } from "../../generator/syntax/calendar-pattern.js";
import { fixedCalendarReader } from "../../runtime-min/calendars/fixed-calendar.js";
import {
  calendarFieldsAt,
  CalendarScanner,
  calendarWords,
  printCalendar,
  resolveCalendar,
} from "../../runtime-min/calendars/index.js";
import { steppedCalendarReader } from "../../runtime-min/calendars/stepped-calendar.js";
import { readDecoded } from "../../runtime-min/text/codec.js";

const fixedPatterns = [
  "yyyyMMdd",
  "yyMMddHHmm",
  "dd/MM/yy HH:mm:ss",
  "uuuu-MM",
  "HHmmssSSS",
  "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  "HH:mm Z",
  "MMddX",
];
const otherPatterns = [
  ["M/d/yy h:mm a"],
  ["EEE, dd MMM yyyy HH:mm:ss xx"],
  ["ddHHmm'Z'MMMyy"],
  ["XXX MMMM d y G"],
  ["kk:mm:ss.SSSSSS Z"],
  ["ss.S'1'K"],
  ["yyyyDDD", { dayFrom: "dayOfYear" }],
  ["YYYY-'W'ww-e", { dayFrom: "weekOfYear" }],
  ["d MMM yyyy", {}, "fr"],
  ["d. MMMM yyyy", {}, "de"],
];

const instant = fc.tuple(
  fc.nat(36_500).map((day) => day * 86_400_000),
  fc.nat(86_399_999),
  fc.constantFrom(0, 60, 330, -300, 21 * 60 + 30),
);
const edit = fc.tuple(fc.nat(32), fc.nat(1), fc.constantFrom("", ..."01236979 .:+-ZarMé"));

function expectToAgree(makeReader, pattern, more = {}, locale = "en") {
  for (const lax of [false, true]) {
    const format = {
      ...{ primitive: "dateTime", minYear: 0, maxYear: 9999, centuryStart: 53, lax },
      ...{ dayFrom: "day", firstWeekday: 1, daysInFirstWeek: 4 },
      hourFrom: /[hK]/.test(pattern) ? "hourOfHalfDay" : "hourOfDay",
      ...parseCalendarPattern(pattern),
      ...more,
    };
    const words = calendarWords(format, locale);
    const read = makeReader(format, new CalendarScanner(format, words), words);
    const scanner = new CalendarScanner(format, words);
    let quickCount = 0;
    const property = fc.property(instant, fc.array(edit, { maxLength: 2 }), (time, edits) => {
      const text = edits.reduce(
        (result, [at, removed, added]) => result.slice(0, at) + added + result.slice(at + removed),
        printCalendar(format, words, calendarFieldsAt(time[0] + time[1], time[2])),
      );
      const quick = readDecoded(read, text);
      if (!quick) return;
      quickCount++;
      expect([text, quick]).toEqual([text, scanner.scan(text) && resolveCalendar(format, scanner)]);
    });
    fc.assert(property, { seed: 2, numRuns: 600 });
    expect(quickCount).toBeGreaterThan(10);
  }
}

it.each(fixedPatterns)("reads %s at fixed offsets as the scanner does", (pattern) => {
  expectToAgree((format, { windowStart }) => fixedCalendarReader(format, windowStart), pattern);
});

it.each([...fixedPatterns.map((pattern) => [pattern]), ...otherPatterns])(
  "reads %s step by step as the scanner does",
  (...row) => expectToAgree(steppedCalendarReader, ...row),
);
