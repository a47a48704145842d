import {
  calendarSlots,
  type CalendarFormat,
  type CalendarPart,
  type CalendarSymbol,
} from "../../runtime-min/calendars/calendar-format.js";
import { Fault } from "../../runtime-min/core/errors.js";

type SlotName = keyof typeof calendarSlots;

/** A calendarPattern (13.11.1). */
export type CalendarPattern =
  | { readonly kind: "symbols"; readonly parts: readonly CalendarPart[] }
  | {
      readonly kind: "iso";
      /** I is ISO 8601 as the type needs it; T, from earlier drafts of DFDL, is its time alone. */
      readonly letter: "I" | "T";
      readonly prefix: string;
      readonly suffix: string;
    };

const lettersBySlot: Readonly<Record<SlotName, string>> = {
  era: "G",
  year: "yuY",
  month: "M",
  day: "d",
  dayOfYear: "D",
  weekday: "Ee",
  weekOfYear: "w",
  weekOfMonth: "W",
  weekdayInMonth: "F",
  halfDay: "a",
  hourOfHalfDay: "hK",
  hourOfDay: "Hk",
  minute: "m",
  second: "s",
  millisecond: "S",
  zone: "zZOvVxX",
};

type Token = string | { readonly letter: string; readonly count: number };

function tokenize(pattern: string): Token[] {
  const tokens: Token[] = [];
  for (const [text, letter] of pattern.matchAll(/([A-Za-z])\1*|''|'(?:[^']|'')*'|[^]/g)) {
    if (letter) {
      tokens.push({ letter, count: text.length });
      continue;
    }
    const literal = (text.length > 2 ? text.slice(1, -1) : text).replaceAll("''", "'");
    if (typeof tokens.at(-1) === "string") tokens.push(tokens.pop() + literal);
    else tokens.push(literal);
  }
  return tokens;
}

function isNumeric(token: Token | undefined): boolean {
  if (typeof token !== "object") return false;
  const { letter, count } = token;
  return "Me".includes(letter) ? count < 3 : "yuYdDwWFhKHkmsS".includes(letter);
}

function toPart(token: Token, index: number, tokens: readonly Token[]): CalendarPart {
  if (typeof token === "string") return token;
  const { letter, count } = token;
  const name = (Object.keys(lettersBySlot) as SlotName[]).find((each) =>
    lettersBySlot[each].includes(letter),
  );
  if (!name) {
    throw new Fault(`${letter} is no pattern letter; put literal text in single quotes`, "schema");
  }
  const numeric = isNumeric(token);
  const next = tokens[index + 1];
  const touchesDigits =
    isNumeric(tokens[index - 1]) || (typeof next === "string" ? /^\d/.test(next) : isNumeric(next));
  return { letter, count, slot: calendarSlots[name], numeric, abuts: numeric && touchesDigits };
}

/** Throws a "schema" `Fault` if the pattern is malformed. */
export function parseCalendarPattern(pattern: string): CalendarPattern {
  const tokens = tokenize(pattern);
  const symbols = tokens.filter((token) => typeof token !== "string");
  if (symbols.length === 0) throw new Fault("there must be a pattern letter", "schema");
  const iso = symbols.find(({ letter }) => letter === "I" || letter === "T");
  if (!iso) return { kind: "symbols", parts: tokens.map(toPart) };
  if (symbols.length > 1 || iso.count > 1) {
    throw new Fault(
      `${iso.letter} cannot be used with other pattern letters; put literal text in single quotes`,
      "schema",
    );
  }
  const at = tokens.indexOf(iso);
  return {
    kind: "iso",
    letter: iso.letter === "I" ? "I" : "T",
    prefix: tokens.slice(0, at).join(""),
    suffix: tokens.slice(at + 1).join(""),
  };
}

/** Where in the pattern a slot is last set, or -1. */
export function lastIndexOfSlot(symbols: readonly CalendarSymbol[], name: SlotName): number {
  return symbols.findLastIndex(({ slot }) => slot === calendarSlots[name]);
}

/** As in ICU, the last complete way to name a day counts, and failing that the last partial one. */
export function decidingDaySlot(symbols: readonly CalendarSymbol[]): CalendarFormat["dayFrom"] {
  type Way = { readonly name: CalendarFormat["dayFrom"]; readonly index: number };
  const present = (...names: Way["name"][]): Way[] =>
    names
      .map((name) => ({ name, index: lastIndexOfSlot(symbols, name) }))
      .filter(({ index }) => index >= 0);
  const last = (ways: Way[]) => ways.toSorted((a, b) => b.index - a.index)[0]?.name;

  const weekday = lastIndexOfSlot(symbols, "weekday");
  const weeks = present("weekOfYear", "weekOfMonth", "weekdayInMonth");
  if (weekday < 0) return last(present("day", "dayOfYear")) ?? last(weeks) ?? "day";
  const withWeekday = weeks.map(({ name, index }) => ({ name, index: Math.max(index, weekday) }));
  return last([...present("day", "dayOfYear"), ...withWeekday]) ?? "weekdayInMonth";
}
