import { calendarSlots, type CalendarSymbol } from "./calendar-format.js";
import { intlCalendarPart } from "./calendar-language.js";
import { epochDayOf, millisecondsPerDay } from "./gregorian.js";
import { CalendarNameMatcher } from "./name-matcher.js";

type NameWidth = "short" | "long" | "narrow" | "twoLetters";

function englishNames(slot: number, width: NameWidth): string[] {
  if (slot === calendarSlots.halfDay) return width === "narrow" ? ["a", "p"] : ["AM", "PM"];
  if (slot === calendarSlots.era && width === "short") return ["BC", "AD"];
  const names =
    slot === calendarSlots.era
      ? "Before Christ,Anno Domini"
      : slot === calendarSlots.weekday
        ? "Sunday,Monday,Tuesday,Wednesday,Thursday,Friday,Saturday"
        : ",January,February,March,April,May,June,July,August,September,October,November,December";
  const length = { narrow: 1, twoLetters: 2, short: 3, long: undefined }[width];
  return names.split(",").map((name) => name.slice(0, length));
}

/** Many languages inflect a name inside a date, and not when it stands alone. */
function intlNames(locale: string, slot: number, wanted: NameWidth, alone: boolean): string[] {
  const width = wanted === "twoLetters" ? "short" : wanted;
  const formatter = (options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(locale, { calendar: "gregory", timeZone: "UTC", ...options });
  const names = (
    type: Intl.DateTimeFormatPartTypes,
    options: Intl.DateTimeFormatOptions,
    epochDays: number[],
  ) => {
    const each = formatter(options);
    return epochDays.map((day) => intlCalendarPart(each, type, day * millisecondsPerDay));
  };

  switch (slot) {
    case calendarSlots.era:
      return names("era", { era: width, year: "numeric" }, [epochDayOf(-1, 1, 1), 0]);
    case calendarSlots.halfDay:
      return names("dayPeriod", { hour: "numeric", hourCycle: "h12" }, [0.375, 0.625]);
    case calendarSlots.weekday: {
      const date = alone ? {} : ({ day: "numeric", month: "long", year: "numeric" } as const);
      return names("weekday", { weekday: width, ...date }, [3, 4, 5, 6, 7, 8, 9]);
    }
    default: {
      const days = Array.from({ length: 12 }, (_, index) => epochDayOf(1970, index + 1, 1));
      const inDate = names("month", { month: width, day: "numeric" }, days);
      if (!alone && !/^\p{Nd}*$/u.test(inDate[0]!)) return ["", ...inDate];
      const monthAlone = formatter({ month: width });
      return ["", ...days.map((day) => monthAlone.format(day * millisecondsPerDay))];
    }
  }
}

function namesOf(locale: string, slot: number, width: NameWidth, alone = false): string[] {
  return locale === "en" ? englishNames(slot, width) : intlNames(locale, slot, width, alone);
}

/** The names that a symbol writes, indexed by value. Months count from 1, the rest from 0. */
export function calendarNamesToWrite(locale: string, { slot, count }: CalendarSymbol): string[] {
  if (count === 6 && slot === calendarSlots.weekday) return namesOf(locale, slot, "twoLetters");
  return namesOf(locale, slot, count < 4 ? "short" : count === 5 ? "narrow" : "long");
}

/** The names that a symbol accepts (13.11.2). The dot of an abbreviation may be left out. */
export function calendarNamesToRead(
  locale: string,
  { slot, count }: CalendarSymbol,
): CalendarNameMatcher<number> {
  const widths: NameWidth[] = ["long", "short"];
  if (slot === calendarSlots.weekday) widths.push("twoLetters");
  if (slot !== calendarSlots.month && (slot !== calendarSlots.era || count === 5)) {
    widths.push("narrow");
  }
  const entries = widths
    .flatMap((width) => [namesOf(locale, slot, width), namesOf(locale, slot, width, true)])
    .flatMap((names) => names.map((name, value) => [name, value] as const));
  const undotted = entries.map(([name, value]) => [name.replace(/\.$/, ""), value] as const);
  return new CalendarNameMatcher([...entries, ...undotted]);
}
