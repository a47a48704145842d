import { maxCalendarYear } from "../../../runtime-min/calendars/calendar-value.js";
import type { CalendarComponent } from "../../../runtime-min/expressions/calendar-functions.js";
import type { CalendarPrimitive } from "../../../runtime-min/core/simple-types.js";
import type { ValueType } from "../../schema/value-type.js";
import type { ExpressionRuntimeName } from "../constants.js";
import { convert } from "../conversions.js";
import { decimalType, fallibleCall, plainLiteral, stringType } from "../nodes.js";
import { direct, onValues, type FunctionDefinition, type FunctionTable } from "./definition.js";

const componentRanges: Record<CalendarComponent, readonly [number, number]> = {
  year: [-maxCalendarYear, maxCalendarYear],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 23],
  minute: [0, 59],
};

/** These can fail, since a calendar in an infoset is whatever string the caller gave. */
function extractor(
  name: ExpressionRuntimeName,
  primitive: CalendarPrimitive,
  type: ValueType,
  ...settings: string[]
): FunctionDefinition {
  const constants = [primitive, ...settings].map(plainLiteral);
  return onValues(1, (value) =>
    fallibleCall(name, [convert(value, primitive), ...constants], type),
  );
}

function component(name: CalendarComponent, primitive: CalendarPrimitive): FunctionDefinition {
  const [min, max] = componentRanges[name].map(BigInt);
  return extractor("componentOfCalendar", primitive, { primitive: "integer", min, max }, name);
}

function dateFunctions(primitive: "date" | "dateTime"): FunctionTable {
  return {
    [`fn:year-from-${primitive}`]: component("year", primitive),
    [`fn:month-from-${primitive}`]: component("month", primitive),
    [`fn:day-from-${primitive}`]: component("day", primitive),
  };
}

function timeFunctions(primitive: "time" | "dateTime"): FunctionTable {
  return {
    [`fn:hours-from-${primitive}`]: component("hour", primitive),
    [`fn:minutes-from-${primitive}`]: component("minute", primitive),
    [`fn:seconds-from-${primitive}`]: extractor("secondsOfCalendar", primitive, decimalType),
  };
}

/** Section 18.5.2.4, and the functions of time zones in section 18.5.3. */
export const calendarFunctions: FunctionTable = {
  ...dateFunctions("date"),
  ...dateFunctions("dateTime"),
  ...timeFunctions("time"),
  ...timeFunctions("dateTime"),
  "fn:dateTime": direct("joinDateAndTime", ["date", "time"], "dateTime", fallibleCall),
  "dfdl:timeZoneFromDate": extractor("timeZoneOfCalendar", "date", stringType),
  "dfdl:timeZoneFromTime": extractor("timeZoneOfCalendar", "time", stringType),
  "dfdl:timeZoneFromDateTime": extractor("timeZoneOfCalendar", "dateTime", stringType),
};
