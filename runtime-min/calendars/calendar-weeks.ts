import type { CalendarFormat } from "./calendar-format.js";
import { epochDayOf, floorModulo, weekdayOfEpochDay } from "./gregorian.js";

/** The day on which week 1 starts, of the month or year that starts on `firstDay`. */
export function startOfFirstWeek(format: CalendarFormat, firstDay: number): number {
  const daysBefore = floorModulo(weekdayOfEpochDay(firstDay) - format.firstWeekday, 7);
  return firstDay - daysBefore + (7 - daysBefore < format.daysInFirstWeek ? 7 : 0);
}

/** The week that holds `epochDay`, of the month or year that starts on `firstDay`. */
export function weekNumber(format: CalendarFormat, firstDay: number, epochDay: number): number {
  return Math.floor((epochDay - startOfFirstWeek(format, firstDay)) / 7) + 1;
}

/** The year among whose weeks a day of `year` is counted. */
export function yearOfWeek(format: CalendarFormat, year: number, epochDay: number): number {
  if (epochDay >= startOfFirstWeek(format, epochDayOf(year + 1, 1, 1))) return year + 1;
  return epochDay >= startOfFirstWeek(format, epochDayOf(year, 1, 1)) ? year : year - 1;
}
