import { intlCalendarPart } from "./calendar-language.js";
import { dateOfEpochDay, epochDayOf, millisecondsPerDay } from "./gregorian.js";

/** A fixed time at which zones are taken to have their present names and offsets: 2025-01-15. */
export const zoneReferenceMilliseconds = 1_736_899_200_000;

/** Whether Intl has an IANA time zone of this name. */
export function isKnownZoneId(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    return false;
  }
  // Later versions of Intl take offsets too.
  return /^[a-z]/i.test(timeZone);
}

/** The offsets of one IANA time zone, in minutes east of UTC, from Intl. */
export class ZoneRules {
  readonly #name: string;
  #formatter: Intl.DateTimeFormat | undefined;
  /** Intl is slow, and the times in one file tend to be near one another. */
  readonly #offsetsByDay = new Map<number, number>();

  constructor(name: string) {
    this.#name = name;
  }

  offsetAtInstant(utcMilliseconds: number): number {
    this.#formatter ??= new Intl.DateTimeFormat("en", {
      timeZone: this.#name,
      timeZoneName: "longOffset",
    });
    const text = intlCalendarPart(this.#formatter, "timeZoneName", utcMilliseconds);
    const [, sign, hours = 0, minutes = 0] = /([+\u2212-])(\d+):(\d+)/.exec(text) ?? [];
    const size = Number(hours) * 60 + Number(minutes);
    return sign === "+" ? size : 0 - size;
  }

  #offsetOnDay(epochDay: number): number {
    let offset = this.#offsetsByDay.get(epochDay);
    if (offset === undefined) {
      if (this.#offsetsByDay.size >= 4096) this.#offsetsByDay.clear();
      offset = this.offsetAtInstant(epochDay * millisecondsPerDay);
      this.#offsetsByDay.set(epochDay, offset);
    }
    return offset;
  }

  /** As in ICU, a time that occurs twice is the later, and a skipped one has the old offset. */
  offsetAtLocalTime(localMilliseconds: number): number {
    const epochDay = Math.floor(localMilliseconds / millisecondsPerDay);
    const before = this.#offsetOnDay(epochDay - 1);
    const after = this.#offsetOnDay(epochDay + 2);
    if (before === after) return after;
    return this.offsetAtInstant(localMilliseconds - after * 60_000) === after ? after : before;
  }

  /** The offset without daylight saving, which Intl does not tell apart: the lesser season's. */
  standardOffset(localMilliseconds: number): number {
    const { year } = dateOfEpochDay(Math.floor(localMilliseconds / millisecondsPerDay));
    return Math.min(
      this.#offsetOnDay(epochDayOf(year, 1, 15)),
      this.#offsetOnDay(epochDayOf(year, 7, 15)),
      this.offsetAtLocalTime(localMilliseconds),
    );
  }
}
