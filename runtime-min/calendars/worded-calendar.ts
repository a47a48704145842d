import type { assumedZone } from "./assumed-zone.js";
import {
  calendarSlots,
  type CalendarFormat,
  type CalendarReading,
  type CalendarSymbol,
  type CalendarWords,
} from "./calendar-format.js";
import { calendarLocale } from "./calendar-language.js";
import { calendarNamesToRead, calendarNamesToWrite } from "./calendar-names.js";
import {
  patternCalendarCodec,
  patternCalendarParser,
  type CalendarCodec,
  type CalendarParser,
} from "./pattern-calendar.js";
import { zoneNamesToRead } from "./zone-names.js";
import { printZoneOffset, readZoneOffset } from "./zone-offsets.js";

/** Makes a symbol's table when it is first needed. */
function perSymbol<T>(make: (symbol: CalendarSymbol) => T): (symbol: CalendarSymbol) => T {
  const tables = new Map<CalendarSymbol, T>();
  return (symbol) => {
    let table = tables.get(symbol);
    if (table === undefined) tables.set(symbol, (table = make(symbol)));
    return table;
  };
}

export function calendarWords(format: CalendarFormat, locale: string): CalendarWords {
  const namesToRead = perSymbol((symbol) => calendarNamesToRead(locale, symbol));
  const namesToWrite = perSymbol((symbol) => calendarNamesToWrite(locale, symbol));
  const zoneNames = perSymbol((symbol) => zoneNamesToRead(format, locale, symbol));

  function readZone(symbol: CalendarSymbol, text: string, start: number, reading: CalendarReading) {
    const offsetEnd = readZoneOffset(text, start, format.likeDaffodil, reading);
    // A name may start like an offset, as Zurich and GMT0 do.
    const isWhole = offsetEnd >= 0 && !/\w/.test(text.charAt(offsetEnd));
    if (isWhole || !"zvV".includes(symbol.letter)) return offsetEnd;
    const names = zoneNames(symbol);
    const nameEnd = names.match(text, start);
    if (nameEnd <= offsetEnd) return offsetEnd;
    reading.zone = names.value;
    return nameEnd;
  }

  return {
    read(symbol, text, start, reading) {
      if (symbol.slot === calendarSlots.zone) return readZone(symbol, text, start, reading);
      const names = namesToRead(symbol);
      const end = names.match(text, start);
      if (end >= 0) reading.values[symbol.slot] = names.value!;
      return end;
    },
    names: (symbol) => namesToRead(symbol).values,
    write: (symbol, value) =>
      symbol.slot === calendarSlots.zone
        ? printZoneOffset(symbol, value)
        : namesToWrite(symbol)[value!]!,
  };
}

/** The codec of a calendarPattern that has names or time zones. */
export function wordedCalendarCodec(format: CalendarFormat, language: string): CalendarCodec {
  return patternCalendarCodec(format, calendarWords(format, calendarLocale(language)));
}

export function wordedCalendarParser(
  format: CalendarFormat,
  language: string,
  zoneOf: typeof assumedZone,
): CalendarParser {
  return patternCalendarParser(format, zoneOf, calendarWords(format, calendarLocale(language)));
}
