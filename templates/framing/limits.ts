import type { Plan } from "../../generator/analysis/plan/plan.js";
import { emptySize, suppliedCount, suppliedSize } from "../../generator/analysis/sizes.js";
import { defaultTunables } from "../../generator/schema/tunables.js";
import { perObject } from "../../generator/terms/memo.js";
import { hasRecursiveType, isRecursive } from "../../generator/terms/recursion.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { canBeZeroLength, closesCycle, isOmissible } from "../../generator/terms/traits.js";
import { code, joined, rt, type Imported, type Operand } from "../code/code.js";
import { plus } from "../code/conditions.js";
import type { Place } from "../context/place.js";

/* The limits on occurrences, above all on those that a schema makes of little or no input. */

/** So many elements count as one occurrence towards maxEmptyOccurrences. */
const elementsPerOccurrence = 8;
/** An element that is no array is counted from this size on. */
const largeEmptySize = 1024;
/** From so many elements on, what an unparser supplies counts towards maxOccurrences. */
const largeSupply = 10_000;

/** Leaves if a runtime function that checks a limit has noted a failure. */
function check(
  place: Place,
  element: ElementTerm,
  exceeds: Imported,
  ...operands: (Operand | undefined)[]
): void {
  const site = place.with({ term: element }).site();
  place.out.if(code`${exceeds}(${joined([place.state, site, place.here, ...operands])})`, () =>
    place.exit(),
  );
}

/** Refuses one occurrence too many. */
export function checkCount(place: Place, element: ElementTerm, count: Operand): void {
  check(place, element, rt.exceedsOccurrences, count);
  const { maxOccursBounds } = place.plan.tunables;
  if (maxOccursBounds >= defaultTunables.maxOccursBounds) return;
  const message = "there are more occurrences than maxOccursBounds allows";
  place.with({ term: element }).refuseIf(code`${count} > ${maxOccursBounds}`, message, "limit");
}

/** Refuses too many occurrences that no data backs. */
export function countIfEmpty(place: Place, element: ElementTerm, start: Operand): void {
  const weight = Math.ceil(Math.min(emptySize(element), largeEmptySize) / elementsPerOccurrence);
  check(place, element, rt.exceedsEmptyOccurrences, start, weight > 1 ? weight : undefined);
}

/** The same for one of an array, unless it is counted by itself. */
export function checkEmptyItem(place: Place, element: ElementTerm, start: Operand): void {
  if (canBeZeroLength(element) && !isLargeWhenEmpty(element)) countIfEmpty(place, element, start);
}

/** Types that each use the next twice, or themselves, need no array to make any number of elements. */
export function isLargeWhenEmpty(element: ElementTerm): boolean {
  if (closesCycle(element)) return canBeZeroLength(element);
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

const recursiveTypesOf = perObject(
  ({ instances }: Plan) => new Set(instances.map(({ type }) => type).filter(isRecursive)).size,
);

/**
 * Gives `body` the depth of an element's content, and refuses one level too many. A parser may try
 * for an element that is not there, so it refuses only one that it has found. It stops sooner once
 * it is further in than such a try can lead without taking data.
 */
export function oneLevelDown(
  place: Place,
  element: ElementTerm,
  body: (depth: Operand) => void,
): void {
  const { depth } = place.frame;
  if (!hasRecursiveType(element)) return body(depth);
  const refuseBeyond = (slack: number) => {
    const most = plus(code`${rt.maxDepthOf}(${place.state})`, slack);
    place.refuseIf(depth !== 0 && code`${depth} >= ${most}`, rt.TOO_DEEP, "limit");
  };
  refuseBeyond(place.unparses ? 0 : recursiveTypesOf(place.plan));
  body(plus(depth, 1));
  if (!place.unparses) refuseBeyond(0);
}
