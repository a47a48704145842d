import type { TextCodec } from "../text/codec.js";
import { assumedZone } from "./assumed-zone.js";
import { isValidCalendarYear, type CalendarContext } from "./calendar-format.js";
import {
  calendarDigits,
  calendarFields,
  calendarText,
  canonicalCalendar,
  zoneOffsetText,
} from "./calendar-value.js";

/** The pattern letter I: the granularities of the W3C's profile of ISO 8601 (13.11.1). */
export type IsoCalendarFormat = CalendarContext & {
  /** Whether the text has a time and no date. */
  readonly timeOnly: boolean;
  /** The literal text around the letter. */
  readonly prefix: string;
  readonly suffix: string;
};

const isoGranularities =
  /^(\d{4})(?:(-\d\d)(?:(-\d\d)(?:T((?:[01]\d|2[0-3]):\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/;

export function isoCalendarCodec(format: IsoCalendarFormat): TextCodec<string> {
  const { primitive, timeOnly, prefix, suffix } = format;
  const zoneFor = assumedZone(format);
  return {
    parse(text) {
      if (!text.startsWith(prefix) || !text.endsWith(suffix)) return undefined;
      const inner = text.slice(prefix.length, text.length - suffix.length);
      const found = isoGranularities.exec(timeOnly ? `1970-01-01T${inner}` : inner);
      if (!found || (primitive === "date" && found[4])) return undefined;
      const [, year, month = "-01", day = "-01", time = "00:00", second = ":00", zone = ""] = found;
      const full = canonicalCalendar("dateTime", `${year}${month}${day}T${time}${second}${zone}`);
      const fields = full === undefined ? undefined : calendarFields("dateTime", full);
      if (!fields || !isValidCalendarYear(format, fields.year)) return undefined;
      fields.zoneMinutes ??= zoneFor(fields);
      return calendarText(primitive, fields);
    },

    format(value) {
      const fields = calendarFields(primitive, value);
      const bare = { ...fields, millisecond: 0, zoneMinutes: undefined };
      let text = calendarText(timeOnly ? "time" : primitive, bare);
      if (primitive !== "date") {
        text += `.${calendarDigits(fields.millisecond, 3)}`;
        if (fields.zoneMinutes !== undefined) text += zoneOffsetText(fields.zoneMinutes);
      }
      return prefix + text + suffix;
    },
  };
}
