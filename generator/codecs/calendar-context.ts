import type {
  CalendarContext,
  CalendarYearLimits,
} from "../../runtime-min/calendars/calendar-format.js";
import { maxCalendarYear } from "../../runtime-min/calendars/calendar-value.js";
import { isKnownZoneId } from "../../runtime-min/calendars/zone-rules.js";
import { Fault, quote } from "../../runtime-min/core/errors.js";
import type { CalendarPrimitive } from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import type { Tunables } from "../schema/tunables.js";

export function calendarYearLimits(tunables: Tunables): CalendarYearLimits {
  return {
    minYear: Math.max(tunables.minValidYear, -maxCalendarYear),
    maxYear: Math.min(tunables.maxValidYear, maxCalendarYear),
  };
}

function parseTimeZone(text: string): CalendarContext["zone"] {
  if (text === "") return undefined;
  const found = /^UTC(?:([+-])([01]?\d)(?::([0-5]\d)(?::([0-5]\d))?)?)?$/.exec(text);
  if (!found) {
    if (isKnownZoneId(text)) return text;
    throw new Fault(`${quote(text)} is neither like UTC-05:00 nor an IANA time zone`, "schema");
  }
  const [, sign, hours = 0, minutes = 0, seconds = 0] = found;
  if (Number(seconds) > 0) throw new Fault("a time zone in XSD cannot have seconds", "schema");
  const size = Number(hours) * 60 + Number(minutes);
  return sign === "-" ? 0 - size : size;
}

/** Reads what applies to a calendar whatever its pattern (13.11). */
export function readCalendarContext(
  properties: Properties,
  primitive: CalendarPrimitive,
  tunables: Tunables,
  assumesZone = true,
): CalendarContext {
  const zone =
    assumesZone || properties.find("calendarTimeZone")
      ? properties.parse("calendarTimeZone", (text) => parseTimeZone(text.trim()))
      : undefined;
  const observeDst =
    tunables.daffodilCompatibility ||
    properties.flag("calendarObserveDST", typeof zone === "string" ? undefined : "yes");
  return { primitive, zone, observeDst, ...calendarYearLimits(tunables) };
}
