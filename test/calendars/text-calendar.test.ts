import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { planTextCalendar } from "../../generator/codecs/text-calendar.js";
import { defaultTunables } from "../../generator/schema/tunables.js";
import type { CalendarPrimitive } from "../../runtime-min/core/simple-types.js";
import { plannedCodec } from "./planned-codec.js";

const defaults = {
  calendarPatternKind: "explicit",
  calendarCheckPolicy: "strict",
  calendarTimeZone: "",
  calendarObserveDST: "yes",
  calendarFirstDayOfWeek: "Monday",
  calendarDaysInFirstWeek: "4",
  calendarCenturyStart: "70",
  calendarLanguage: "en",
};

type Options = Partial<typeof defaults> & { digitsOnly?: boolean; daffodilCompatibility?: boolean };

function codec(primitive: CalendarPrimitive, calendarPattern: string, options: Options = {}) {
  const { digitsOnly = false, daffodilCompatibility = false, ...values } = options;
  const tunables = { ...defaultTunables, daffodilCompatibility };
  return plannedCodec({ ...defaults, calendarPattern, ...values }, (properties) =>
    planTextCalendar(properties, primitive, { tunables, digitsOnly }),
  );
}

// The window for two-digit years holds the current year.
beforeAll(() => void vi.setSystemTime("2030-03-01T00:00:00Z"));
afterAll(() => void vi.useRealTimers());

describe("both ways", () => {
  it.each([
    ["date", "yyMMdd", "691231", "2069-12-31"],
    ["date", "yyMMdd", "700101", "1970-01-01"],
    ["date", "EEEE d MMMM y G", "Friday 15 March 44 BC", "-0043-03-15"],
    ["date", "uuuu/DDD", "-0004/366", "-0004-12-31"],
    ["date", "YYYY-'W'ww-e", "2020-W53-7", "2021-01-03"],
    ["date", "yyyy MMM F EEEEEE", "2024 Nov 4 Th", "2024-11-28"],
    ["date", "yyyy MM W E", "2024 09 0 Sun", "2024-09-01"],
    ["time", "h 'o''clock' a", "12 o'clock AM", "00:00:00"],
    ["time", "kk:mm:ss.SSSSS", "24:01:02.03000", "00:01:02.030000"],
    ["time", "K a X", "0 PM +0530", "12:00:00+05:30"],
    ["time", "H Z", "7 -2130", "07:00:00-21:30"],
    ["time", "HH XXX", "07 Z", "07:00:00+00:00"],
    ["time", "HH O", "07 GMT-8", "07:00:00-08:00"],
    ["time", "HH ZZZZ", "07 GMT-08:00", "07:00:00-08:00"],
    ["dateTime", "'['I']'", "[2024-05-06T07:08:09.010+00:00]", "2024-05-06T07:08:09.010000+00:00"],
    ["date", "I", "2024-05-06", "2024-05-06"],
    ["time", "T", "07:08:09.000", "07:08:09"],
  ] as const)("%s %j: %j", (primitive, pattern, text, value) => {
    expect(codec(primitive, pattern).parse(text)).toBe(value);
    expect(codec(primitive, pattern).format(value)).toBe(text);
  });

  it.each([
    ["fr_FR", "mardi 6 août 2024"],
    ["pl", "wtorek 6 sierpnia 2024"],
    ["zz-toolong1", "Tuesday 6 August 2024"],
  ])("in the language %s", (calendarLanguage, text) => {
    const dates = codec("date", "EEEE d MMMM y", { calendarLanguage });
    expect(dates.format("2024-08-06")).toBe(text);
    expect(dates.parse(text.toUpperCase())).toBe("2024-08-06");
  });
});

describe("parsing", () => {
  it.each([
    ["time", "HHmmss", "70809", "07:08:09", "07:08:09"],
    ["time", "HHmmss", "0809", undefined, undefined],
    ["time", "HH:mm", "25:61", undefined, "02:01:00"],
    ["time", "HH:mm", "01:02 ", undefined, "01:02:00"],
    ["time", "HH Z", "01 +01:00:30", undefined, undefined],
    ["date", "y-M-d", "2023-2-29", undefined, "2023-03-01"],
    ["date", "y-M-d", "10000-1-1", undefined, undefined],
    ["date", "y-M-d", "2023-1-99999999999", undefined, undefined],
    ["date", "MMM d y", "october  1 2023", "2023-10-01", "2023-10-01"],
    ["date", "MMM d y", "Oct.1 2023", undefined, "2023-10-01"],
    ["date", "y'year'", "2023y", undefined, "2023-01-01"],
    ["dateTime", "I", "2023-04", "2023-04-01T00:00:00", "2023-04-01T00:00:00"],
    ["date", "I", "2023-04-01T00:00", undefined, undefined],
  ] as const)("%s %j: %j, strict and lax", (primitive, pattern, text, strict, lax) => {
    expect(codec(primitive, pattern).parse(text)).toBe(strict);
    expect(codec(primitive, pattern, { calendarCheckPolicy: "lax" }).parse(text)).toBe(lax);
  });

  it.each([
    ["z", "MDT", "-06:00"],
    ["zzzz", "Japan Standard Time", "+09:00"],
    ["vvvv", "Eastern Time", "-04:00"],
    ["V", "deber", "+02:00"],
    ["VV", "Asia/Kolkata", "+05:30"],
    ["VVV", "Zurich", "+02:00"],
    ["VVVV", "Chicago Time", "-05:00"],
  ])("the zone %s %j", (letters, name, offset) => {
    expect(codec("date", `y-M-d ${letters}`).parse(`2022-7-1 ${name}`)).toBe(`2022-07-01${offset}`);
  });

  it.each([
    ["UTC-3:30", "yes", "2022-07-01T12:00:00", "-03:30"],
    ["Europe/Paris", "yes", "2022-07-01T12:00:00", "+02:00"],
    ["Europe/Paris", "no", "2022-07-01T12:00:00", "+01:00"],
    ["Europe/Paris", "yes", "2022-10-30T01:30:00", "+02:00"],
    ["Europe/Paris", "yes", "2022-10-30T02:30:00", "+01:00"],
  ])("assumes %s, DST %s, at %s", (calendarTimeZone, calendarObserveDST, text, offset) => {
    const options = { calendarPatternKind: "implicit", calendarTimeZone, calendarObserveDST };
    expect(codec("dateTime", "", options).parse(text)).toBe(text + offset);
  });

  it("drops only the zeros that pad a packed calendar", () => {
    const dates = codec("date", "yyMMdd", { digitsOnly: true, calendarCheckPolicy: "lax" });
    expect(dates.parse("00000102")).toBe("2000-01-02");
    expect(dates.parse("-10102")).toBeUndefined();
    expect(dates.format("2000-01-02")).toBe("00102");
  });
});

it("refuses to unparse what the pattern cannot show", () => {
  expect(() => codec("time", "HHZ").format("01:00:00")).toThrow(/lacks the time zone/);
  expect(() => codec("date", "y H").format("2020-01-01")).toThrow(/letter H/);
  expect(() => codec("date", "y").format("-0001-01-01")).toThrow(/before the year 1/);
  expect(() => codec("date", "y").format("soon")).toThrow(/not a valid xs:date/);
});

it("takes any number of fractional digits, and keeps milliseconds", () => {
  const picoseconds = codec("time", "HH.SSSSSSSSSSSS");
  expect(picoseconds.parse("01.123456789012")).toBe("01:00:00.123000");
  expect(picoseconds.format("01:00:00.123000")).toBe("01.123000000000");
});

it("follows Daffodil on request", () => {
  const options = { daffodilCompatibility: true };
  expect(codec("date", "yy", options).parse("60")).toBe("1960-01-01");
  expect(codec("time", "HHZ", options).format("01:00:00")).toBe("01+0000");
  expect(codec("time", "HH z", options).parse("09 EDT")).toBe("08:00:00-05:00");
  expect(codec("time", "HHmm", { ...options, digitsOnly: true }).format("01:02:00")).toBe("102");
});

it.each<[string, Options, RegExp]>([
  ["yyyy q", {}, /no pattern letter/],
  ["'y'", {}, /must be a pattern letter/],
  ["y I", {}, /other pattern letters/],
  ["yyMMM", { digitsOnly: true }, /only digits/],
  ["y", { digitsOnly: true, calendarPatternKind: "implicit" }, /must be "explicit"/],
  ["y", { calendarTimeZone: "Mars/Olympus" }, /calendarTimeZone/],
  ["y", { calendarLanguage: "e n" }, /calendarLanguage/],
  ["y", { calendarDaysInFirstWeek: "8" }, /calendarDaysInFirstWeek/],
])("reports a schema error for %j with %j", (pattern, options, message) => {
  expect(() => codec("dateTime", pattern, options)).toThrow(message);
});
