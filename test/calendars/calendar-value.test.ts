import fc from "fast-check";
import { expect, it } from "vitest";
import {
  calendarFields,
  calendarFieldsAt,
  calendarText,
  canonicalCalendar,
  compareCalendars,
  utcCalendarMilliseconds,
} from "../../runtime-min/calendars/calendar-value.js";

it.each([
  ["dateTime", " 2024-02-29T01:02:03.5Z ", "2024-02-29T01:02:03.500000+00:00"],
  ["dateTime", "1999-12-31T24:00:00-03:30", "2000-01-01T00:00:00-03:30"],
  ["time", "10:00:00.0009", "10:00:00"],
  ["date", "-0044-03-15-00:00", "-0044-03-15+00:00"],
  ["date", "12345-01-01", "12345-01-01"],
  ["date", "1900-02-29", undefined],
  ["date", "2024-1-01", undefined],
  ["date", "2024-01-01T00:00:00", undefined],
  ["dateTime", "2024-01-01", undefined],
  ["time", "24:00:01", undefined],
  ["time", "10:00:00.", undefined],
  ["time", "10:00:00+0100", undefined],
] as const)("the canonical %s of %j is %j", (primitive, text, expected) => {
  expect(canonicalCalendar(primitive, text)).toBe(expected);
});

it("orders calendars on the time line", () => {
  expect(compareCalendars("time", "12:00:00+01:00", "11:00:00Z")).toBe(0);
  expect(compareCalendars("time", "12:00:00.001", "12:00:00")).toBe(1);
  expect(compareCalendars("date", "9999-01-01", "10000-01-01")).toBe(-1);
});

it("agrees with Date", () => {
  const dates = fc.date({ min: new Date("0000-01-01"), max: new Date("9999-12-31") });
  fc.assert(
    fc.property(dates, (date) => {
      const iso = date.toISOString();
      expect(utcCalendarMilliseconds(calendarFields("dateTime", iso))).toBe(date.getTime());
      expect(calendarText("dateTime", calendarFieldsAt(date.getTime(), 0))).toBe(
        canonicalCalendar("dateTime", iso),
      );
    }),
  );
});

it("prints each day of two centuries as itself, whichever it printed before", () => {
  const days = Array.from({ length: 73_000 }, (_, day) => (day - 25_000) * 86_400_000);
  const printed = days.map((each) => calendarText("date", calendarFieldsAt(each, undefined)));
  expect(printed.join()).toBe(days.map((each) => new Date(each).toISOString().slice(0, 10)).join());
});
