import { canonicalCalendar } from "../../runtime-min/calendars/calendar-value.js";
import type { EpochCalendarFormat } from "../../runtime-min/calendars/epoch-calendar.js";
import { Fault, quote } from "../../runtime-min/core/errors.js";
import type { CalendarPrimitive } from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import type { Tunables } from "../schema/tunables.js";
import { calendarYearLimits } from "./calendar-context.js";
import type { CodecPlan } from "./plan.js";

/** An xs:dateTime. Like Daffodil, this also takes other counts of digits, and other notations for zones. */
function parseEpoch(text: string): string {
  const normalized = text
    .trim()
    .replace(/^0*(\d+)/, (_, year: string) => year.padStart(4, "0"))
    .replace(/(?<=[-+T:])\d(?!\d)/g, "0$&")
    .replace(/(?:GMT|UTC)$/, "Z")
    .replace(/(?<=:[\d.]+)(?:GMT|UTC)?([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = "00") => {
      return `${hours}:${minutes}`;
    });
  const epoch = canonicalCalendar("dateTime", normalized);
  if (epoch !== undefined) return epoch;
  throw new Fault(`${quote(text)} is not an xs:dateTime such as 1970-01-01T00:00:00`, "schema");
}

/** The codec between a dateTime and its count from binaryCalendarEpoch (13.13). */
export function planBinaryCalendar(
  properties: Properties,
  primitive: CalendarPrimitive,
  rep: "binarySeconds" | "binaryMilliseconds",
  tunables: Tunables,
): CodecPlan {
  if (primitive !== "dateTime") {
    properties.fail(
      "binaryCalendarRep",
      `may be "${rep}" for an xs:dateTime, not an xs:${primitive}`,
    );
  }
  const format: EpochCalendarFormat = {
    epoch: properties.parse("binaryCalendarEpoch", parseEpoch),
    millisecondsPerUnit: rep === "binarySeconds" ? 1000 : 1,
    likeDaffodil: tunables.daffodilCompatibility,
    ...calendarYearLimits(tunables),
  };
  const expected = "an xs:dateTime within the years that minValidYear and maxValidYear allow";
  return { factory: "epochCalendarCodec", format, settings: [], expected };
}
