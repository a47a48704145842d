import {
  calendarSlots,
  type CalendarFormat,
  type CalendarSymbol,
  type CalendarWords,
} from "./calendar-format.js";
import { calendarDigits, type CalendarFields } from "./calendar-value.js";
import { weekNumber, yearOfWeek } from "./calendar-weeks.js";
import { epochDayOf, floorModulo, weekdayOfEpochDay } from "./gregorian.js";

/** The value of a symbol that depends on where the day falls in its week or year. */
function countedValue(format: CalendarFormat, symbol: CalendarSymbol, fields: CalendarFields) {
  const { year, month, day } = fields;
  const epochDay = epochDayOf(year, month, day);
  switch (symbol.letter) {
    case "D":
      return epochDay - epochDayOf(year, 1, 0);
    case "F":
      return Math.ceil(day / 7);
    case "W":
      return weekNumber(format, epochDay - day + 1, epochDay);
    case "w":
      return weekNumber(format, epochDayOf(yearOfWeek(format, year, epochDay), 1, 1), epochDay);
    case "Y":
      return yearOfWeek(format, year, epochDay);
    default: {
      const weekday = weekdayOfEpochDay(epochDay);
      return symbol.numeric ? floorModulo(weekday - format.firstWeekday, 7) + 1 : weekday;
    }
  }
}

function symbolValue(format: CalendarFormat, symbol: CalendarSymbol, fields: CalendarFields) {
  const { year, hour } = fields;
  switch (symbol.slot) {
    case calendarSlots.year:
      if (symbol.letter === "Y") break;
      return year > 0 || symbol.letter === "u" ? year : 1 - year;
    case calendarSlots.month:
      return fields.month;
    case calendarSlots.day:
      return fields.day;
    case calendarSlots.hourOfDay:
      return hour === 0 && symbol.letter === "k" ? 24 : hour;
    case calendarSlots.minute:
      return fields.minute;
    case calendarSlots.second:
      return fields.second;
    case calendarSlots.millisecond:
      return fields.millisecond;
    case calendarSlots.hourOfHalfDay:
      return hour % 12 === 0 && symbol.letter === "h" ? 12 : hour % 12;
    case calendarSlots.halfDay:
      return hour < 12 ? 0 : 1;
    case calendarSlots.era:
      return year > 0 ? 1 : 0;
  }
  return countedValue(format, symbol, fields);
}

function printCalendarNumber({ letter, count, slot }: CalendarSymbol, value: number): string {
  if (slot === calendarSlots.millisecond) {
    return calendarDigits(value, 3).slice(0, count).padEnd(count, "0");
  }
  const isCut = slot === calendarSlots.year && count === 2 && letter !== "u";
  return calendarDigits(isCut ? value % 100 : value, count);
}

/** Writes a calendar by a pattern. */
export function printCalendar(
  format: CalendarFormat,
  words: CalendarWords | undefined,
  fields: CalendarFields,
): string {
  let text = "";
  for (const part of format.parts) {
    if (typeof part === "string") text += part;
    else if (part.numeric) text += printCalendarNumber(part, symbolValue(format, part, fields));
    else if (part.slot === calendarSlots.zone) text += words!.write(part, fields.zoneMinutes);
    else text += words!.write(part, symbolValue(format, part, fields));
  }
  return text;
}
