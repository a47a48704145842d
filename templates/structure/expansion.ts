import type { TypedExpression } from "../../generator/analysis/paths.js";
import { subexpressionsOf } from "../../generator/analysis/needs.js";
import { emptySize, suppliedCount, suppliedSize } from "../../generator/analysis/sizes.js";
import type { ElementTerm, Expression } from "../../generator/terms/term.js";
import { isOmissible } from "../../generator/terms/traits.js";
import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { code, rt, type Operand } from "../code/code.js";
import { lengthOf } from "../expressions/concatenation.js";
import type { Place } from "../context/frame.js";

/* The limits on what a schema makes of little or no input. Ordinary terms get no code here. */

/** So many elements count as one occurrence towards maxEmptyOccurrences. */
const elementsPerOccurrence = 8;
/** An element that is no array is counted from this size on. */
const largeEmptySize = 1024;
/** From so many elements on, what an unparser supplies counts towards maxOccurrences. */
const largeSupply = 10_000;

/** Refuses too many occurrences that no data backs. */
export function countIfEmpty(place: Place, element: ElementTerm, start: Operand): void {
  const { state } = place;
  const weight = Math.ceil(Math.min(emptySize(element), largeEmptySize) / elementsPerOccurrence);
  const count =
    weight > 1 ? code`(${state}.emptyOccurrences += ${weight})` : code`++${state}.emptyOccurrences`;
  const isTooMany = code`${place.here} === ${start} && ${count} > ${state}.limits.maxEmptyOccurrences`;
  const message = "more occurrences take no data than maxEmptyOccurrences allows";
  place.with({ term: element }).refuseIf(isTooMany, message, "limit");
}

/** Types that each use the next twice need no array to make any number of elements. */
export function isLargeWhenEmpty(element: ElementTerm): boolean {
  return element.content.kind === "complex" && emptySize(element) >= largeEmptySize;
}

/** Counts an occurrence that is unparsed from defaults and computed values alone. */
export function countIfSupplied(place: Place, element: ElementTerm, given: Operand): void {
  const { out, state } = place;
  const size = suppliedSize(element);
  if (size * Math.max(suppliedCount(element), 1) < largeSupply || !isOmissible(element)) return;
  out.if(code`${given} === undefined`, () =>
    out.line(code`${rt.countSupplied}(${state}, ${size});`),
  );
}

/** Counts the separators that stand for the occurrences that an array lacks. */
export function countMissing({ out, state }: Place, element: ElementTerm, count: Operand): void {
  if (element.occurs.max >= largeSupply) out.line(code`${rt.countSupplied}(${state}, ${count});`);
}

const assignments = ["inputValueCalc", "outputValueCalc", "setVariable", "newVariableInstance"];

/** The runtime function that bounds the value of an expression, if that has no bound of its own. */
export function sizeCheckOf(
  place: Place,
  { property }: Expression,
  typed: TypedExpression,
): Operand | undefined {
  const { primitive, min, max } = typed.type;
  if (!assignments.includes(property)) return undefined;
  // An unparser's copy of a given value is bounded by the output.
  if (place.unparses && typed.kind === "query") return undefined;
  const isFromNothing = subexpressionsOf(typed).every(({ kind, type }) => {
    if (kind !== "query" && kind !== "variable" && kind !== "userCall") return true;
    return type.min !== undefined && type.max !== undefined;
  });
  if (isFromNothing || lengthOf(place, typed) !== undefined) return undefined;
  if (primitive === "string" || primitive === "hexBinary") return rt.computedText;
  if (primitive === "decimal") return rt.computedDecimal;
  const isUnbounded = isIntegerPrimitive(primitive) && (min === undefined || max === undefined);
  return isUnbounded ? rt.computedInteger : undefined;
}
