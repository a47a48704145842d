import {
  calendarSlots,
  type CalendarFormat,
  type CalendarPart,
  type CalendarSymbol,
} from "../../../../runtime-min/calendars/calendar-format.js";
import { zoneOffsetText } from "../../../../runtime-min/calendars/calendar-value.js";
import {
  fixedLayoutOf,
  hasClock,
  isShortYear,
} from "../../../../runtime-min/calendars/fixed-calendar.js";
import type { RuntimeName } from "../../../codecs/plan.js";
import type { Direction, Setting } from "../../../terms/term.js";
import { escapedForRegex } from "./patterns.js";
import type { Recipe } from "./recipe.js";

/* Calendar patterns. The expressions here accept what a strict `CalendarScanner` does. */

const components: Readonly<Record<string, number>> = {
  y: 0,
  u: 0,
  M: 1,
  d: 2,
  H: 3,
  m: 4,
  s: 5,
  S: 6,
};
/** For a group whose text is of no use. */
const NO_COMPONENT = 7;

const space = String.raw`[\t-\r \x85\u200e\u200f\u2028\u2029]`;
const spaces = new RegExp(`${space}+`);

function isSymbol(part: CalendarPart | undefined): part is CalendarSymbol {
  return typeof part === "object";
}

function isNumeric({ parts, lax, likeDaffodil, packedDigits, zone }: CalendarFormat): boolean {
  const found = parts.filter(isSymbol).map(({ letter, numeric }) => numeric && components[letter]);
  return (
    !(lax || likeDaffodil || packedDigits !== undefined || typeof zone === "string") &&
    found.every((each, index) => typeof each === "number" && found.indexOf(each) === index) &&
    parts.every((part) => isSymbol(part) || /^\D+$/.test(part))
  );
}

/** A minus sign is read before any number, and then refused where it is out of range. */
function loneSyntax({ letter }: CalendarSymbol): string {
  if (letter === "u") return String.raw`-?\d+`;
  return "Hms".includes(letter) ? String.raw`\d+|-0+` : String.raw`\d+`;
}

/** The first number of a run gives up digits until the others have theirs. */
function abuttingSyntax(symbol: CalendarSymbol, isFirst: boolean): string {
  const { letter, count } = symbol;
  if (isFirst) return String.raw`\d{1,${count}}`;
  return String.raw`${letter === "y" && count !== 2 ? `(?!0{${count}})` : ""}\d{${count}}`;
}

function syntaxOf(parts: readonly CalendarPart[]): { syntax: RegExp; components: number[] } {
  const groups: number[] = [];
  let source = "";
  let run = 0;
  parts.forEach((part, at) => {
    if (!isSymbol(part)) {
      source += part.split(spaces).map(escapedForRegex).join(`${space}+`);
      return;
    }
    const abuts = (other: CalendarPart | undefined) => isSymbol(other) && other.abuts;
    const isFirst = part.abuts && !abuts(parts[at - 1]);
    if (!source.endsWith(`${space}+`)) source += `${space}*`;
    // A run that has matched is not tried again, which a look-ahead ensures.
    if (isFirst) [source, run] = [`${source}(?=(`, groups.push(NO_COMPONENT)];
    source += `(${part.abuts ? abuttingSyntax(part, isFirst) : loneSyntax(part)})`;
    groups.push(components[part.letter]!);
    if (part.abuts && !abuts(parts[at + 1])) source += `))\\${run}`;
  });
  return { syntax: new RegExp(`^${source}$`, "u"), components: groups };
}

function stepsOf(part: CalendarPart): number[] {
  if (isSymbol(part)) return [components[part.letter]!, part.abuts ? part.count : 0];
  return part.split("").flatMap((unit) => [-1, unit.charCodeAt(0)]);
}

function numericRecipe(format: CalendarFormat): Recipe {
  const { parts, primitive, zone, centuryStart, maxYear } = format;
  const year = parts.filter(isSymbol).find(({ slot }) => slot === calendarSlots.year);
  const earliest = format.minYear === 0 ? 1 - maxYear : format.minYear;
  const minYear = year?.letter === "y" ? Math.max(earliest, 1) : earliest;
  const fixed = fixedLayoutOf(parts, format);
  const reader = !fixed ? "stepReader" : hasClock(fixed) ? "layoutReader" : "dateLayoutReader";
  const hasWindow = parts.some(isShortYear);
  const windowPart: RuntimeName[] = hasWindow ? ["firstYearOfWindow"] : [];
  return {
    factory: "numericCalendarParser",
    format: {
      ...syntaxOf(parts),
      layout: { ...(fixed ?? { steps: parts.flatMap(stepsOf) }), minYear, maxYear },
      ...(typeof zone === "number" && { zone: [zone, zoneOffsetText(zone)] }),
      ...(hasWindow && { centuryStart }),
    },
    parts: [reader, `${primitive}Text`, ...windowPart],
  };
}

/** `language` is given if the pattern has words. */
export function calendarRecipe(
  format: CalendarFormat,
  language: Setting | undefined,
  direction: Direction,
): Recipe | undefined {
  if (direction === "unparse") {
    return language === undefined ? { factory: "patternCalendarPrinter", format } : undefined;
  }
  const parts = [typeof format.zone === "string" ? "assumedZone" : "assumedOffset"] as const;
  if (language !== undefined) {
    if (typeof language !== "string") return undefined;
    return { factory: "wordedCalendarParser", format, constants: [language], parts };
  }
  return isNumeric(format)
    ? numericRecipe(format)
    : { factory: "patternCalendarParser", format, parts };
}
