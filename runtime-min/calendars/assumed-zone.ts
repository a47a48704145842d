import type { CalendarContext } from "./calendar-format.js";
import { localCalendarMilliseconds, type CalendarFields } from "./calendar-value.js";
import { zoneReferenceMilliseconds, ZoneRules } from "./zone-rules.js";

/** `assumedZone` for a calendarTimeZone that is an offset, or empty. */
export function assumedOffset({ zone }: CalendarContext): () => number | undefined {
  return () => zone as number | undefined;
}

/** The zone that calendarTimeZone and calendarObserveDST give to a calendar without one. */
export function assumedZone({
  zone,
  observeDst,
  primitive,
}: CalendarContext): (fields: CalendarFields) => number | undefined {
  if (typeof zone !== "string") return () => zone;
  const rules = new ZoneRules(zone);
  if (primitive === "time") return () => rules.standardOffset(zoneReferenceMilliseconds);
  return (fields) => {
    const local = localCalendarMilliseconds(fields);
    return observeDst ? rules.offsetAtLocalTime(local) : rules.standardOffset(local);
  };
}
