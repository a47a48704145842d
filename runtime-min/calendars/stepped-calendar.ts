import { maxQuickLength, type ByteReader } from "../text/codec.js";
import { letterOf, readOffset } from "./calendar-bytes.js";
import {
  calendarSlots,
  type CalendarFormat,
  type CalendarPart,
  type CalendarSymbol,
  type CalendarWords,
} from "./calendar-format.js";
import { resolveCalendar } from "./calendar-resolver.js";
import type { CalendarScanner } from "./calendar-scanner.js";
import type { CalendarFields } from "./calendar-value.js";

/* A quick path for text that follows its pattern to the letter. It leaves all else to the scanner. */

const LITERAL = 0;
const NUMBER = 1;
const FRACTION = 2;
const NAME = 3;
const OFFSET = 4;

interface Step {
  readonly kind: number;
  /** The code of a literal character, or the width of a number, which is 0 if it takes all digits. */
  readonly operand: number;
  readonly symbol: CalendarSymbol | undefined;
  /** By the key of their letters, once they are needed. */
  names: Map<number, number> | undefined;
}

/** So that a number is a 32-bit integer, and the key of a name is exact. */
const maxDigits = 9;
const maxLetters = 10;

function stepsOf(part: CalendarPart): Step[] {
  const step = (kind: number, operand: number, symbol?: CalendarSymbol): Step => ({
    kind,
    operand,
    symbol,
    names: undefined,
  });
  if (typeof part === "string") {
    return part.split("").map((unit) => step(LITERAL, unit.charCodeAt(0)));
  }
  if (!part.numeric) return [step(part.slot === calendarSlots.zone ? OFFSET : NAME, 0, part)];
  const kind = part.slot === calendarSlots.millisecond ? FRACTION : NUMBER;
  return [step(kind, part.abuts ? part.count : 0, part)];
}

/** The names of ASCII letters that no longer name continues with another kind of character. */
function keyedNames(names: ReadonlyMap<string, number>): Map<number, number> {
  const stems = new Set([...names.keys()].map((name) => /^[a-z]+(?=[^a-z])/.exec(name)?.[0]));
  const keyOf = (name: string) =>
    name.split("").reduce((key, unit) => key * 32 + letterOf(unit.charCodeAt(0)), 0);
  return new Map(
    [...names]
      .filter(([name]) => /^[a-z]+$/.test(name) && name.length <= maxLetters && !stems.has(name))
      .map(([name, value]) => [keyOf(name), value]),
  );
}

export function steppedCalendarReader(
  format: CalendarFormat,
  scanner: CalendarScanner,
  words: CalendarWords | undefined,
): ByteReader<CalendarFields> {
  const steps = format.parts.flatMap(stepsOf);
  const { values } = scanner;

  function readName(step: Step, bytes: Uint8Array, from: number, to: number, table: Int32Array) {
    let key = 0;
    let at = from;
    for (let letter; at < to && (letter = letterOf(table[bytes[at]!]!)) > 0; at++) {
      key = key * 32 + letter;
    }
    const value = (step.names ??= keyedNames(words!.names(step.symbol!))).get(key);
    if (value === undefined || (at < to && table[bytes[at]!]! >>> 7 !== 0)) return -1;
    values[step.symbol!.slot] = value;
    return at;
  }

  return (bytes, from, to, table) => {
    if (to - from > maxQuickLength) return undefined;
    let at = from;
    for (let index = 0; index < steps.length; index++) {
      if (at < 0 || at >= to) return undefined;
      const step = steps[index]!;
      const { kind, operand } = step;
      if (kind === LITERAL) {
        if (table[bytes[at++]!] !== operand) return undefined;
      } else if (kind === NAME) {
        at = readName(step, bytes, at, to, table);
      } else if (kind === OFFSET) {
        at = readOffset(bytes, at, to, table, scanner);
      } else {
        const start = at;
        const limit = operand === 0 || start + operand > to ? to : start + operand;
        let value = 0;
        for (let digit; at < limit && (digit = table[bytes[at]!]! - 48) >>> 0 < 10; at++) {
          value = (value * 10 + digit) | 0;
        }
        let length = at - start;
        if (length === 0 || length < operand || length > maxDigits) return undefined;
        if (kind === FRACTION) {
          for (; length < 3; length++) value *= 10;
          for (; length > 3; length--) value = (value / 10) | 0;
          values[calendarSlots.millisecond] = value;
        } else if (!scanner.store(step.symbol!, value, length)) return undefined;
      }
    }
    return at === to ? resolveCalendar(format, scanner) : undefined;
  };
}
