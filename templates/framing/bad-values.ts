import { followersOf, valueQueriesOf } from "../../generator/analysis/bad-values.js";
import { holdsNullIfBad, isBox } from "../../generator/analysis/effects.js";
import type { ElementTerm, Test } from "../../generator/terms/term.js";
import { isPassedOver } from "../../generator/terms/traits.js";
import { code, joined, rt, runtimeType, type Operand } from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { typedOf } from "../expressions/context.js";
import { delimiterOf } from "../expressions/settings.js";
import { attempt } from "./backtracking.js";

/* The option badValues. See analysis/bad-values.ts in the generator. */

export interface FieldRange {
  readonly start: Operand;
  readonly end: Operand;
  /** If it does not hold, a failure to convert the field stays one. */
  readonly mayBeNull?: Operand;
  /** If it does not hold, the value is null, and has been reported. */
  readonly isConverted?: Operand;
}

/** The value that `convert` gives, or null if that fails and the element can have it so. */
export function nullIfBad(
  place: Place,
  element: ElementTerm,
  { start, end, mayBeNull = true, isConverted = true }: FieldRange,
  convert: (trial: Place) => Operand,
): Operand {
  if (!element.nullIfBad || isPassedOver(element)) return convert(place);
  const { out, state } = place;
  const value = out.variable(
    element.name,
    code`null`,
    code`${place.sink.valueType(element)} | null`,
  );
  out.labelled("converted", (done) => {
    out.if(not(isConverted), () => out.line(done));
    attempt(place, "conversion", (trial) => {
      out.assign(value, convert(trial));
      out.line(done);
    });
    const isRefused = code`!${rt.noteBadValue}(${joined([state, start, end])})`;
    out.if(any(not(mayBeNull), isRefused), () => place.exit());
  });
  return value;
}

/** The path of the element whose content is at hand, if a cursor's records lie in that. */
function pathAboveRecords({ plan, frame }: Place): string | undefined {
  const above = [plan.document.root, ...plan.records.route].slice(0, -1);
  const at = above.findIndex(
    ({ content }) => content.kind === "complex" && content.type === frame.type,
  );
  return at < 0
    ? undefined
    : above
        .slice(0, at + 1)
        .map(({ name }) => `/${name}`)
        .join("");
}

/** Comes before an occurrence, and returns what adds it to the paths of its bad values. */
export function locatingBadValues(place: Place, element: ElementTerm): () => void {
  if (!holdsNullIfBad(element)) return () => {};
  const { out, state } = place;
  const earlier = out.constant("earlierNotes", code`${state}.notes`);
  const outerPath = pathAboveRecords(place);
  const index = element.isArray ? place.occursIndex : outerPath && 0;
  const operands = joined([state, earlier, place.site(), index, outerPath]);
  return () =>
    out.if(code`${state}.notes !== ${earlier}`, () =>
      out.line(code`${rt.locateBadValues}(${operands});`),
    );
}

function followersAt({ plan, sink }: Place, array: ElementTerm) {
  return holdsNullIfBad(array) ? followersOf(plan, array, sink.readsMessages) : undefined;
}

/** Whether the array may end at `start`, although its separator leads from there to the position. */
export function mayEndAt(place: Place, array: ElementTerm, start: Operand): Operand {
  const followers = followersAt(place, array);
  if (!followers) return true;
  const { marks = [], block, trailerBits, trailerEnd } = followers;
  const own = place.with({ term: array });
  const members = [
    marks.length > 0 && code`marks: [${joined(marks.map((each) => delimiterOf(own, each)))}]`,
    block && code`fillBytes: ${literal([...block.framing.fillBytes])}`,
    block?.framing.leastSignificantBitFirst && code`leastFirst: true`,
    trailerBits && code`trailerBits: ${trailerBits}`,
    trailerEnd && code`trailerEnd: ${delimiterOf(own, trailerEnd)}`,
  ].flatMap((each) => each || []);
  const type = code`${runtimeType("ArrayFollowers")}`;
  const constant = own.constant(`${array.name} followers`, code`{ ${joined(members)} }`, type);
  const operands = joined([place.state, place.scope, start, place.position, constant]);
  return place.decided("mayEnd", code`${rt.mayFollowArray}(${operands})`, code`boolean`);
}

/**
 * Comes when an occurrence is about to be tried. It is known to exist if nothing else can be there.
 * Returns what comes if it fails.
 */
export function resolveIfNoneFollows(
  place: Place,
  array: ElementTerm,
  start: Operand,
  isUncertain: Operand,
): () => void {
  if (!followersAt(place, array)) return () => {};
  const { out, state, sink, plan } = place;
  const isBlock = sink.leadsTo === array && array !== plan.records.element && isBox(array);
  const wasResolved = isBlock && out.variable("wasResolved", false, code`boolean`);
  out.if(all(isUncertain, code`${state}.unresolved === 1`), () =>
    out.if(not(mayEndAt(place, array, start)), () => {
      out.line(code`${state}.unresolved = 0;`);
      if (wasResolved) out.assign(wasResolved, true);
    }),
  );
  // A cursor can pass over a block that fails before its records, but only while it is in doubt.
  const isPassable = code`${state}.recordEnd <= ${start} && ${rt.passesOverBadRecords}(${state})`;
  return () => out.if(all(wasResolved, isPassable), () => out.line(code`${state}.unresolved = 1;`));
}

/** Whether an assert has nothing to test if its element is null. */
export function readsOwnValue(place: Place, { condition }: Test): boolean {
  const queries = "source" in condition ? valueQueriesOf(typedOf(place, condition)) : [];
  return queries.some(({ path }) => path.kind === "open" && path.isSelf);
}
