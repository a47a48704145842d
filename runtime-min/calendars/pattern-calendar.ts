import { assumedZone } from "./assumed-zone.js";
import {
  calendarSlots,
  isForeignCalendarSymbol,
  type CalendarFormat,
  type CalendarWords,
} from "./calendar-format.js";
import { printCalendar } from "./calendar-printer.js";
import { resolveCalendar } from "./calendar-resolver.js";
import { CalendarScanner } from "./calendar-scanner.js";
import {
  calendarFields,
  calendarText,
  endOfCalendarDigits,
  type CalendarFields,
} from "./calendar-value.js";
import { fixedCalendarReader } from "./fixed-calendar.js";
import { steppedCalendarReader } from "./stepped-calendar.js";
import { CURED_BY_SWITCH } from "../core/compatibility.js";
import { Fault, quote } from "../core/errors.js";
import { readDecoded, type ByteReader, type QuickParser, type TextPrinter } from "../text/codec.js";

/** Drops the zeros that pad a packed calendar, down to `width` digits. */
function withoutPadZeros(digits: string, width: number): string {
  let start = 0;
  while (digits.length - start > width && digits.charCodeAt(start) === 48) start++;
  return digits.slice(start);
}

export interface CalendarParser extends QuickParser<string> {
  /** What `read` makes its text of. The object is reused. */
  readonly readFields: ByteReader<CalendarFields>;
}

export interface CalendarCodec extends CalendarParser, TextPrinter<string> {}

/** Without `words`, the pattern must be numbers and literals. */
export function patternCalendarParser(
  format: CalendarFormat,
  zoneOf: typeof assumedZone,
  words?: CalendarWords,
): CalendarParser {
  const { primitive, packedDigits } = format;
  const scanner = new CalendarScanner(format, words);
  const readQuickly =
    fixedCalendarReader(format, scanner.windowStart) ??
    steppedCalendarReader(format, scanner, words);
  const zoneFor = zoneOf(format);

  function withZone(fields: CalendarFields | undefined): CalendarFields | undefined {
    if (fields) fields.zoneMinutes ??= zoneFor(fields);
    return fields;
  }

  function textOf(fields: CalendarFields | undefined): string | undefined {
    return fields && calendarText(primitive, withZone(fields)!);
  }

  return {
    read: (bytes, from, to, table) => textOf(readQuickly(bytes, from, to, table)),
    readFields: (bytes, from, to, table) => withZone(readQuickly(bytes, from, to, table)),

    parse(text) {
      if (packedDigits !== undefined) {
        if (endOfCalendarDigits(text, 0) < text.length) return undefined;
        text = withoutPadZeros(text, packedDigits);
      }
      const quick = readDecoded(readQuickly, text);
      return textOf(quick ?? (scanner.scan(text) ? resolveCalendar(format, scanner) : undefined));
    },
  };
}

export function patternCalendarPrinter(
  format: CalendarFormat,
  words?: CalendarWords,
): TextPrinter<string> {
  const { primitive, packedDigits, likeDaffodil } = format;
  const symbols = format.parts.filter((part) => typeof part !== "string");
  const has = (letter: string) => symbols.some((symbol) => symbol.letter === letter);
  const needsCommonEra = has("y") && !has("G");
  const needsZone = !likeDaffodil && symbols.some(({ slot }) => slot === calendarSlots.zone);
  const foreign = symbols.find((symbol) => isForeignCalendarSymbol(primitive, symbol));

  return {
    format(value) {
      const fields = calendarFields(primitive, value);
      if (foreign) {
        throw new Fault(`an xs:${primitive} has nothing for the pattern letter ${foreign.letter}`);
      }
      if (needsZone && fields.zoneMinutes === undefined) {
        throw new Fault(
          `${quote(value)} lacks the time zone that the pattern needs${CURED_BY_SWITCH}`,
        );
      }
      if (fields.year < 1 && (needsCommonEra || (packedDigits !== undefined && fields.year < 0))) {
        throw new Fault(`the pattern cannot show that ${quote(value)} is before the year 1`);
      }
      const text = printCalendar(format, words, fields);
      if (packedDigits === undefined) return text;
      // The digits are packed as a number, so a leading zero takes no room.
      return withoutPadZeros(text, packedDigits - 1);
    },
  };
}

/** The codec of a calendarPattern. */
export function patternCalendarCodec(format: CalendarFormat, words?: CalendarWords): CalendarCodec {
  return {
    ...patternCalendarParser(format, assumedZone, words),
    ...patternCalendarPrinter(format, words),
  };
}
