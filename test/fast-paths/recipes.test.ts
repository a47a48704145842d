import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { calendarRecipe } from "../../generator/analysis/plan/formats/calendars.js";
import { numberRecipe } from "../../generator/analysis/plan/formats/numbers.js";
import { parseCalendarPattern } from "../../generator/syntax/calendar-pattern.js";
import * as runtime from "../../runtime-min/index.js";
import { codecOf, planNumber, propertiesOf } from "../numbers/codecs.js";

const runs = 400;

function cook({ factory, format, constants = [], parts = [] }) {
  return runtime[factory](format, ...constants, ...parts.map((name) => runtime[name]));
}

function outcomeOf(codec, text) {
  try {
    return codec.parse(text);
  } catch ({ message }) {
    return { message };
  }
}

/** Returns how many of the texts have a value. */
function expectSameValues(half, whole, texts, label) {
  const differing = texts.filter((text) => {
    const [found, expected] = [outcomeOf(half, text), outcomeOf(whole, text)];
    return !Object.is(found?.message ?? found, expected?.message ?? expected);
  });
  expect(differing, label).toEqual([]);
  return texts.filter((text) => outcomeOf(whole, text) !== undefined).length;
}

describe("a number's regular expression accepts what the scanner does", () => {
  const pieces = [..."0017-+ .,,.Ee'\t\n\u00a0\u2003x", "12", "345", "678", "Inf", "nan", "E-2"];
  const jumbled = fc.array(fc.constantFrom(...pieces), { maxLength: 7 });
  const texts = [
    ...fc.sample(jumbled, { seed: 1, numRuns: runs * 4 }).map((each) => each.join("")),
    ...["1,234,567.50", "12,34,567", "1.234.567,5", "1 234", "1E99999999999999999", "9".repeat(40)],
  ];
  const policies = [
    {},
    { textNumberCheckPolicy: "strict" },
    { textNumberCheckPolicy: "strict", ignoreCase: "yes", textStandardExponentRep: "" },
    { textStandardExponentRep: "", textStandardGroupingSeparator: "%SP;" },
    { textStandardDecimalSeparator: ",", textStandardGroupingSeparator: "." },
  ];

  it.each(["0", "#0.00", "#,##0.##", "#,##,##0", "0.0E0", "00PP"])("%s", (textNumberPattern) => {
    for (const type of ["short", "nonNegativeInteger", "decimal", "float"]) {
      for (const policy of policies) {
        const { plan } = planNumber(propertiesOf({ textNumberPattern, ...policy }), type);
        const settings = plan.settings.map(({ source }) => source.text);
        const recipe = numberRecipe(plan.format, settings, "parse");
        expect(recipe.format).toHaveProperty("syntax");
        const label = JSON.stringify([type, policy]);
        expect(expectSameValues(cook(recipe), codecOf(plan), texts, label)).toBeGreaterThan(0);
      }
    }
  });
});

describe("a calendar's regular expression accepts what the scanner does", () => {
  const edit = fc.tuple(fc.nat(24), fc.nat(2), fc.constantFrom("", "00", ..."00129  \t.:-\u2028é"));
  const samples = fc.sample(
    fc.tuple(fc.nat(36_500), fc.nat(86_399_999), fc.array(edit, { maxLength: 3 })),
    { seed: 2, numRuns: runs * 2 },
  );

  it.each([
    ["date", "yyyy-MM-dd"],
    ["date", "uuuu-MM-dd", { zone: -300 }],
    ["date", "yyyyMMdd", { minYear: 1990, maxYear: 2030 }],
    ["date", "ddMMyyyy H"],
    ["date", "d/M/yy"],
    ["date", "yyyyMd H"],
    ["date", "yyyy'年'M'月'd"],
    ["time", "HHmmssSSS"],
    ["time", "H:m:s.S", { zone: 0 }],
    ["dateTime", "dd.MM.yy  HH:mm"],
    ["dateTime", "yyMMdd'T'HHmmss.SSSSSS"],
  ])("%s %s", (primitive, pattern, more) => {
    const format = {
      ...{ primitive, minYear: 0, maxYear: 9999, centuryStart: 53, lax: false },
      ...{ dayFrom: "day", hourFrom: "hourOfDay", firstWeekday: 1, daysInFirstWeek: 4 },
      ...parseCalendarPattern(pattern),
      ...more,
    };
    const texts = samples.map(([day, time, edits]) =>
      edits.reduce(
        (text, [at, removed, added]) => text.slice(0, at) + added + text.slice(at + removed),
        runtime.printCalendar(format, undefined, runtime.calendarFieldsAt(day * 86_400_000 + time)),
      ),
    );
    const recipe = calendarRecipe(format, undefined, "parse");
    expect(recipe.factory).toBe("numericCalendarParser");
    const whole = runtime.patternCalendarCodec(format);
    expect(expectSameValues(cook(recipe), whole, texts, pattern)).toBeGreaterThan(20);
  });
});
