import { Fault, quote } from "../core/errors.js";
import { isValidCalendarYear, type CalendarYearLimits } from "./calendar-format.js";
import {
  calendarFields,
  calendarFieldsAt,
  calendarText,
  localCalendarMilliseconds,
  setCalendarFields,
  type CalendarFields,
} from "./calendar-value.js";
import { millisecondsPerDay } from "./gregorian.js";

/** A dateTime as a count of seconds or milliseconds from an epoch (13.13). */
export type EpochCalendarFormat = CalendarYearLimits & {
  /** An xs:dateTime. Parsed values take its time zone, or like it have none. */
  readonly epoch: string;
  readonly millisecondsPerUnit: 1 | 1000;
  /** Do as Daffodil does, and ignore a value's time zone if the epoch has none. */
  readonly likeDaffodil: boolean;
};

/** Like a `TextCodec`, with a count in the place of text. */
export interface EpochCodec<T> {
  parse(count: number | bigint): T | undefined;
  /** What `parse` makes its text of, from the halves of a count. The object is reused. */
  fieldsOf(high: number, low: number): CalendarFields | undefined;
  format(value: T): number;
}

export function epochCalendarCodec(format: EpochCalendarFormat): EpochCodec<string> {
  const { millisecondsPerUnit, likeDaffodil } = format;
  const epoch = calendarFields("dateTime", format.epoch);
  const epochLocal = localCalendarMilliseconds(epoch);
  const reused = { ...epoch };
  return {
    fieldsOf(high, low) {
      const local = epochLocal + (high * 2 ** 32 + (low >>> 0)) * millisecondsPerUnit;
      if (!(Math.abs(local) < 2 ** 52)) return undefined;
      const epochDay = Math.floor(local / millisecondsPerDay);
      setCalendarFields(reused, epochDay | 0, (local - epochDay * millisecondsPerDay) | 0);
      return isValidCalendarYear(format, reused.year) ? reused : undefined;
    },

    parse(count) {
      const local = epochLocal + Number(count) * millisecondsPerUnit;
      if (!Number.isSafeInteger(local)) return undefined;
      const fields = calendarFieldsAt(local, epoch.zoneMinutes);
      return isValidCalendarYear(format, fields.year)
        ? calendarText("dateTime", fields)
        : undefined;
    },

    format(value) {
      const fields = calendarFields("dateTime", value);
      const ignoresZone = likeDaffodil && epoch.zoneMinutes === undefined;
      const minutesAhead = ignoresZone ? 0 : (fields.zoneMinutes ?? 0) - (epoch.zoneMinutes ?? 0);
      const elapsed = localCalendarMilliseconds(fields) - minutesAhead * 60_000 - epochLocal;
      const count = Math.trunc(elapsed / millisecondsPerUnit);
      if (millisecondsPerUnit === 1 ? !Number.isSafeInteger(count) : count !== (count | 0)) {
        throw new Fault(`${quote(value)} is too far from the epoch ${format.epoch}`);
      }
      // Adding zero turns a negative zero positive.
      return count + 0;
    },
  };
}
