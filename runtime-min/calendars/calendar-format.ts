import type { CalendarPrimitive } from "../core/simple-types.js";
import type { ZoneRules } from "./zone-rules.js";

/** What a pattern can tell of a calendar. Symbols that differ only in presentation share one. */
export const calendarSlots = {
  era: 0,
  year: 1,
  month: 2,
  day: 3,
  dayOfYear: 4,
  weekday: 5,
  weekOfYear: 6,
  weekOfMonth: 7,
  weekdayInMonth: 8,
  halfDay: 9,
  hourOfHalfDay: 10,
  hourOfDay: 11,
  minute: 12,
  second: 13,
  millisecond: 14,
  zone: 15,
} as const;

/** A run of one pattern letter (13.11.1). */
export type CalendarSymbol = {
  readonly letter: string;
  readonly count: number;
  readonly slot: number;
  readonly numeric: boolean;
  /** A number that touches another takes no more than `count` digits. */
  readonly abuts: boolean;
};

/** A symbol, or literal text. */
export type CalendarPart = CalendarSymbol | string;

export type CalendarYearLimits = {
  readonly minYear: number;
  readonly maxYear: number;
};

/** What applies to any text calendar, whatever its pattern. */
export type CalendarContext = CalendarYearLimits & {
  readonly primitive: CalendarPrimitive;
  /** For data without a zone: minutes east of UTC, an IANA name, or none. */
  readonly zone: number | string | undefined;
  readonly observeDst: boolean;
};

export type CalendarFormat = CalendarContext & {
  readonly parts: readonly CalendarPart[];
  readonly lax: boolean;
  /** The slot that says which day is meant, when the pattern has several that could. */
  readonly dayFrom: "day" | "dayOfYear" | "weekOfYear" | "weekOfMonth" | "weekdayInMonth";
  readonly hourFrom: "hourOfDay" | "hourOfHalfDay";
  /** From 0 for Sunday. */
  readonly firstWeekday: number;
  readonly daysInFirstWeek: number;
  /** Undefined for ICU's window, which starts 80 years ago. */
  readonly centuryStart: number | undefined;
  /** For a packed calendar, the number of digits in the pattern. */
  readonly packedDigits: number | undefined;
  /** Do as Daffodil does where it departs from the standard. */
  readonly likeDaffodil: boolean;
  /** CLDR's short zone identifiers and their IANA names, if the pattern has the symbol V. */
  readonly shortZoneIds?: Readonly<Record<string, string>>;
};

/** A time zone that the data names. */
export interface NamedZone {
  /** Minutes east of UTC at a time on the zone's own clock, or at any time if there is no date. */
  offsetAt(localMilliseconds: number | undefined): number;
  /** How much of that is daylight saving, if the name says that it is in force. */
  readonly savingMinutes: number;
  /** Those of the place, or of the chief place that uses the name. */
  readonly rules: ZoneRules;
}

/** What has been read from a text. A codec has one, and reuses it. */
export interface CalendarReading {
  /** By slot. */
  readonly values: number[];
  zone: number | NamedZone | undefined;
}

/** Reads and writes the symbols that are not numbers. Numeric patterns need none. */
export interface CalendarWords {
  /** Returns the index after the symbol's text, or -1. */
  read(symbol: CalendarSymbol, text: string, start: number, reading: CalendarReading): number;
  /** In lower case, each name that a symbol other than a zone accepts, with its value. */
  names(symbol: CalendarSymbol): ReadonlyMap<string, number>;
  write(symbol: CalendarSymbol, value: number | undefined): string;
}

/** The default minimum of 0 bounds the year of the era, as in Daffodil, and so admits years BC. */
export function isValidCalendarYear({ minYear, maxYear }: CalendarYearLimits, year: number) {
  return year <= maxYear && year >= (minYear === 0 ? 1 - maxYear : minYear);
}

/** Whether a symbol is for a component that the type lacks. */
export function isForeignCalendarSymbol(primitive: CalendarPrimitive, { slot }: CalendarSymbol) {
  if (slot === calendarSlots.zone) return false;
  return primitive === (slot < calendarSlots.halfDay ? "time" : "date");
}
