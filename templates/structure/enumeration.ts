import { mayNotConvert } from "../../generator/analysis/bad-values.js";
import { isBigInteger } from "../../generator/schema/value-type.js";
import type { ElementTerm, EnumerationContent, SimpleContent } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { nullIfBad } from "../framing/bad-values.js";
import { measuring } from "../framing/measures.js";
import { parseOccurrence, type Occasion } from "./parse-element.js";
import type { Parsed } from "./simple.js";
import { unparseOccurrence } from "./unparse-element.js";

/* A string that dfdlx:repType represents by an integer. */

function repOf({ name }: ElementTerm, { rep }: EnumerationContent) {
  const isBig = isBigInteger((rep.content as SimpleContent).type);
  return { rep: { ...rep, name }, held: (bound: bigint) => (isBig ? bound : Number(bound)) };
}

function lookUp(
  place: Place,
  element: ElementTerm,
  content: EnumerationContent,
  number: Operand,
): Operand {
  const { held } = repOf(element, content);
  const hint = `${element.name}Names`;
  const table = place.plan.fast.enumerationTable(content);
  if (table) return code`${place.constant(hint, literal([...table]))}[${number}]`;
  const ranges = content.items
    .flatMap(({ value, repRanges }) => repRanges.map(([low, high]) => ({ low, high, value })))
    .sort((a, b) => Number(a.low - b.low));
  const rows = ranges.map(
    ({ low, high, value }) => code`[${joined([held(low), held(high), value])}],\n`,
  );
  return code`${rt.enumerationValue}(${place.constant(hint, code`[\n${joined(rows, "")}] as const`)}, ${number})`;
}

function measuringBoth(place: Place, body: () => Place): Place {
  return measuring(place, "content", undefined, () => measuring(place, "value", undefined, body));
}

export function parseEnumeration(
  place: Place,
  element: ElementTerm,
  content: EnumerationContent,
  { onInitiated }: Occasion,
): Parsed {
  let number!: Operand;
  const start = element.nullIfBad && place.mark("start");
  const { rep } = repOf(element, content);
  if (element.nullIfBad && mayNotConvert(rep)) rep.nullIfBad = true;
  const end = measuringBoth(place, () => {
    const parsed = parseOccurrence(place, rep, { isRequired: true, onInitiated, isStandIn: true });
    number = parsed.value;
    return parsed.after;
  });
  const after = end.with({ term: element });
  const convert = (at: Place) => {
    const name = place.out.constant(`${element.name}Name`, lookUp(place, element, content, number));
    const expected = "a number that the enumeration lists";
    at.failIf(code`${name} === undefined`, expected, code`String(${number})`);
    return name;
  };
  if (!start) return { after, value: convert(after) };
  const range = { start, end: after.here, isConverted: !rep.nullIfBad || code`${number} !== null` };
  return { after, value: nullIfBad(after, element, range, convert) };
}

export function unparseEnumeration(
  place: Place,
  element: ElementTerm,
  content: EnumerationContent,
  given: Operand,
): Place {
  const { rep, held } = repOf(element, content);
  const rows = content.items.map(
    ({ value, repRanges }) => code`[${value}, ${held(repRanges[0]![0])}],\n`,
  );
  const table = place.built(`${element.name}Numbers`, code`new Map([\n${joined(rows, "")}])`);
  const number = place.out.result("number", code`${rt.inputEnumeration}(${given}, ${table})`);
  return measuringBoth(place, () => unparseOccurrence(place, rep, number)).with({ term: element });
}
