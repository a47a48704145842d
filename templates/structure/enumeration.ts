import { isBigInteger } from "../../generator/schema/value-type.js";
import type { ElementTerm, EnumerationContent, SimpleContent } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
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
  const end = measuringBoth(place, () => {
    const parsed = parseOccurrence(place, repOf(element, content).rep, {
      isRequired: true,
      onInitiated,
    });
    number = parsed.value;
    return parsed.after;
  });
  const after = end.with({ term: element });
  const value = place.out.constant(`${element.name}Name`, lookUp(place, element, content, number));
  after.failIf(
    code`${value} === undefined`,
    "a number that the enumeration lists",
    code`String(${number})`,
  );
  return { after, value };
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
