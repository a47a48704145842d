import {
  calendarSlots,
  type CalendarFormat,
  type CalendarPart,
  type CalendarReading,
  type CalendarSymbol,
  type CalendarWords,
  type NamedZone,
} from "./calendar-format.js";
import { endOfCalendarDigits, millisecondsOfFraction } from "./calendar-value.js";
import { floorModulo } from "./gregorian.js";

/** Unicode's Pattern_White_Space. */
function isCalendarSpace(code: number): boolean {
  if (code <= 0x20) return code === 0x20 || (code >= 9 && code <= 13);
  return code === 0x85 || code === 0x200e || code === 0x200f || code === 0x2028 || code === 0x2029;
}

function skipCalendarSpace(text: string, start: number): number {
  let index = start;
  while (index < text.length && isCalendarSpace(text.charCodeAt(index))) index++;
  return index;
}

/** The first of the hundred years in which a two-digit year falls. */
export function firstYearOfWindow(centuryStart: number | undefined): number {
  const now = new Date();
  const year = now.getUTCFullYear();
  if (centuryStart === undefined) return year - (now.getUTCMonth() < 6 ? 80 : 79);
  return year - floorModulo(year - centuryStart, 100);
}

/** Matches text against a pattern as ICU does, with the leniencies of section 13.11.2. */
export class CalendarScanner implements CalendarReading {
  /** Every scan sets the same slots, so the others keep these values, from 1970-01-01. */
  readonly values: number[] = [1, 1970, 1, 1, 1, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0];
  zone: number | NamedZone | undefined = undefined;
  readonly #format: CalendarFormat;
  readonly #words: CalendarWords | undefined;
  readonly windowStart: number;

  constructor(format: CalendarFormat, words: CalendarWords | undefined) {
    this.#format = format;
    this.#words = words;
    this.windowStart = firstYearOfWindow(format.centuryStart);
    this.values[calendarSlots.weekday] = format.firstWeekday;
  }

  /** Whether the whole text matches. */
  scan(text: string): boolean {
    const { parts, lax, likeDaffodil } = this.#format;
    let index = 0;
    for (let at = 0; at < parts.length && index >= 0; at++) {
      const part = parts[at]!;
      if (typeof part === "string") {
        index = this.#literal(part, at, text, index);
      } else if (part.abuts) {
        const first = at;
        while (at + 1 < parts.length && (parts[at + 1] as CalendarSymbol).abuts) at++;
        index = this.#abuttingNumbers(first, at, text, index);
      } else if (part.numeric) {
        index = this.#number(part, text, index, 0);
      } else {
        index = this.#words!.read(part, text, skipCalendarSpace(text, index), this);
      }
    }
    if (index === text.length || index < 0 || !lax) return index === text.length;
    if (text[index] === "." && isWordSymbol(parts[parts.length - 1])) index++;
    return (likeDaffodil ? index : skipCalendarSpace(text, index)) === text.length;
  }

  /** The first number of a run gives up digits until the others have theirs. */
  #abuttingNumbers(first: number, last: number, text: string, start: number): number {
    const symbols = this.#format.parts as readonly CalendarSymbol[];
    for (let width = symbols[first]!.count; width > 0; width--) {
      let index = this.#number(symbols[first]!, text, start, width);
      for (let at = first + 1; at <= last && index >= 0; at++) {
        index = this.#number(symbols[at]!, text, index, symbols[at]!.count);
      }
      if (index >= 0) return index;
    }
    return -1;
  }

  /** Reads `width` digits (if lax, up to that), or any number if it is 0. Returns the end, or -1. */
  #number(symbol: CalendarSymbol, text: string, from: number, width: number): number {
    let start = skipCalendarSpace(text, from);
    // Before a number, Daffodil passes over the other spaces of Unicode too.
    while (this.#format.likeDaffodil && /\p{Zs}/u.test(text.charAt(start))) start++;
    const limit = width === 0 ? text.length : start + width;
    if (limit > text.length || start === limit) return -1;
    if (symbol.slot === calendarSlots.millisecond) {
      const end = Math.min(endOfCalendarDigits(text, start), limit);
      this.values[symbol.slot] = millisecondsOfFraction(text, start, end);
      return end === limit || (end > start && width === 0) ? end : -1;
    }

    const first = width === 0 && text.charCodeAt(start) === 45 ? start + 1 : start;
    let value = 0;
    let end = first;
    for (; end < limit; end++) {
      const digit = text.charCodeAt(end) - 48;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (end === first || value > 0x7fffffff) return -1;
    if (width > 0 && end < limit && !this.#format.lax) return -1;
    const isStored =
      first > start ? this.store(symbol, 0 - value, 0) : this.store(symbol, value, end - start);
    return isStored ? end : -1;
  }

  /**
   * Refuses what is out of range only once the symbol is known; the rest is checked later.
   *
   * @param length The digits of a number without a sign.
   */
  store({ letter, count, slot }: CalendarSymbol, value: number, length: number): boolean {
    const { lax, firstWeekday } = this.#format;
    if (slot === calendarSlots.year) {
      if (count === 2 && length === 2 && letter !== "u") {
        value = this.windowStart + floorModulo(value - this.windowStart, 100);
      }
      this.values[slot] = value;
      return lax || value > 0 || letter !== "y";
    }
    this.values[slot] = value;
    if (slot === calendarSlots.weekday) {
      this.values[slot] = floorModulo(firstWeekday + value - 1, 7);
      return lax || (value >= 1 && value <= 7);
    }
    if ((value === 12 && letter === "h") || (value === 24 && letter === "k")) this.values[slot] = 0;
    return true;
  }

  #literal(literal: string, at: number, text: string, start: number): number {
    const { parts, lax, likeDaffodil } = this.#format;
    let index = start;
    let matched = 0;
    while (matched < literal.length && index < text.length) {
      const expected = literal.charCodeAt(matched);
      const found = text.charCodeAt(index);
      if (isCalendarSpace(expected) && isCalendarSpace(found)) {
        matched = skipCalendarSpace(literal, matched);
        index = skipCalendarSpace(text, index);
      } else if (expected === found) {
        matched++;
        index++;
      } else if (lax && found === 46 && index === start && at > 0) {
        if (!isWordSymbol(parts[at - 1])) break;
        index++;
      } else if (
        index > start ? lax || likeDaffodil : lax && (expected === 32 || expected === 46)
      ) {
        // Once a literal has begun, ICU lets the data lack any of its characters.
        matched++;
      } else {
        break;
      }
    }
    if (matched === literal.length) return index;
    if (!lax) return -1;
    if (!likeDaffodil && (index > start || /^[ .]*$/.test(literal))) return index;
    // White space will do for whatever parts a date from a time.
    const end = skipCalendarSpace(text, start);
    return end > start && partsDateFromTime(parts[at - 1], parts[at + 1]) ? end : -1;
  }
}

function isWordSymbol(part: CalendarPart | undefined): boolean {
  return typeof part === "object" && !part.numeric;
}

function partsDateFromTime(before: CalendarPart | undefined, after: CalendarPart | undefined) {
  if (typeof before !== "object" || typeof after !== "object") return false;
  return before.slot < calendarSlots.halfDay !== after.slot < calendarSlots.halfDay;
}
