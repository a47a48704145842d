import { maxQuickLength, readDecoded, type ByteReader } from "../text/codec.js";
import { epochFields, type CalendarFields } from "./calendar-value.js";
import { yearInWindow, type Components } from "./fixed-calendar.js";
import { isGregorianDate } from "./gregorian.js";
import type { CalendarParser } from "./pattern-calendar.js";

/*
 * The parser of a strict pattern that has only literals and the numbers from year to fraction. The
 * generator has put its whole syntax in a regular expression.
 */

export type NumericCalendarFormat<Layout> = {
  readonly syntax: RegExp;
  /** For each group of `syntax`, the index of its component. */
  readonly components: readonly number[];
  /** What the quick path is made from. */
  readonly layout: Layout & YearRange;
  /** The zone that every value gets, and its text. */
  readonly zone?: readonly [minutes: number, text: string];
  readonly centuryStart?: number | undefined;
};

type YearRange = { readonly minYear: number; readonly maxYear: number };

const YEAR = 0;
const FRACTION = 6;

function fieldsOf(
  values: Components,
  { minYear, maxYear }: YearRange,
  fields: CalendarFields,
): CalendarFields | undefined {
  const year = (fields.year = values[0]);
  const isValid =
    year >= minYear &&
    year <= maxYear &&
    isGregorianDate(year, (fields.month = values[1]), (fields.day = values[2])) &&
    (fields.hour = values[3]) < 24 &&
    (fields.minute = values[4]) < 60 &&
    (fields.second = values[5]) < 60;
  fields.millisecond = values[6];
  return isValid ? fields : undefined;
}

export type StepLayout = YearRange & {
  /**
   * Pairs: -1 and the code of a literal character, or a component and its width, which is 0 if it
   * takes all digits.
   */
  readonly steps: readonly number[];
};

/** So that a number is a 32-bit integer. */
const maxStepDigits = 9;

/** A quick path for text that follows such a pattern to the letter. It reuses its result. */
export function stepReader(layout: StepLayout, windowStart?: number): ByteReader<CalendarFields> {
  const { steps } = layout;
  const values: Components = [1970, 1, 1, 0, 0, 0, 0];
  const fields = epochFields();
  return (bytes, at, to, table) => {
    if (to - at > maxQuickLength) return undefined;
    for (let index = 0; index < steps.length; index += 2) {
      const component = steps[index]!;
      const operand = steps[index + 1]!;
      if (component < 0) {
        if (at >= to || table[bytes[at++]!] !== operand) return undefined;
        continue;
      }
      const start = at;
      const limit = operand === 0 || start + operand > to ? to : start + operand;
      let value = 0;
      for (let digit; at < limit && (digit = table[bytes[at]!]! - 48) >>> 0 < 10; at++) {
        value = (value * 10 + digit) | 0;
      }
      let length = at - start;
      if (length === 0 || length < operand || length > maxStepDigits) return undefined;
      if (component === YEAR && windowStart && length === 2) {
        value = yearInWindow(value, windowStart);
      } else if (component === FRACTION) {
        for (; length < 3; length++) value *= 10;
        for (; length > 3; length--) value = (value / 10) | 0;
      }
      values[component] = value;
    }
    return at === to ? fieldsOf(values, layout, fields) : undefined;
  };
}

/** `windowOf` is given if the year has two digits. */
export function numericCalendarParser<Layout>(
  { syntax, components, layout, zone, centuryStart }: NumericCalendarFormat<Layout>,
  readerOf: (layout: Layout, windowStart?: number) => ByteReader<CalendarFields>,
  localText: (fields: CalendarFields) => string,
  windowOf?: (centuryStart: number | undefined) => number,
): CalendarParser {
  const windowStart = windowOf?.(centuryStart);
  const readQuickly = readerOf(layout, windowStart);

  function scan(text: string): CalendarFields | undefined {
    const values: Components = [1970, 1, 1, 0, 0, 0, 0];
    const found = syntax.exec(text);
    if (!found) return undefined;
    components.forEach((component, index) => {
      const digits = found[index + 1]!;
      const value = +(component === FRACTION ? `${digits}00`.slice(0, 3) : digits) + 0;
      const isShort = component === YEAR && windowStart && digits.length === 2;
      values[component] = isShort ? yearInWindow(value, windowStart) : value;
    });
    return fieldsOf(values, layout, epochFields());
  }

  const textOf = (fields: CalendarFields | undefined) =>
    fields && (zone ? localText(fields) + zone[1] : localText(fields));

  return {
    read: (bytes, from, to, table) => textOf(readQuickly(bytes, from, to, table)),
    readFields(bytes, from, to, table) {
      const fields = readQuickly(bytes, from, to, table);
      if (fields) fields.zoneMinutes = zone?.[0];
      return fields;
    },
    parse: (text) => textOf(readDecoded(readQuickly, text) ?? scan(text)),
  };
}
