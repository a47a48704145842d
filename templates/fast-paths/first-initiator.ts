import type { Placed } from "../../generator/analysis/record-delimiters.js";
import type { ElementTerm, Term } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { Frame } from "../context/frame.js";
import type { Place } from "../context/place.js";
import { delimiterOf } from "../expressions/settings.js";
import { describeDelimiter, prepareDelimiter } from "../framing/delimiters.js";

/* Looking for an initiator before trying its term. See plan/initiators.ts in the generator. */

/** A place for the sites and settings of a term that is further in. */
export function placeWithin(place: Place, { instance, term }: Placed): Place {
  const { frame, program } = place;
  if (instance === frame.instance) return place.with({ term });
  return place.with({
    term,
    frame: new Frame(program, instance, { frame, holder: frame.holderOf() }),
  });
}

/** Fails as parsing the occurrence would, if the initiator that it starts with is not next. */
export function requireFirstInitiator(place: Place, element: ElementTerm): void {
  const { out, state, position, frame, residue } = place;
  const path = !place.waits && place.plan.fast.firstInitiator(frame.instance, element, residue);
  if (!path) return;
  const owner = placeWithin(place, path.owner);
  const ready = prepareDelimiter(owner, path.initiator)!;
  out.if(code`${ready.delimiter}.match(${state}, ${position}) < 0`, () => {
    let failure = code`${state}.fail(${owner.site()}, ${position}, ${describeDelimiter(ready)})`;
    for (const each of path.enclosing.filter(({ term }) => term.kind === "element")) {
      out.line(code`${failure};`);
      failure = code`${state}.within(${placeWithin(place, each).site()})`;
    }
    place.exit(failure);
  });
}

/** Of the first `count` alternatives, so many at the start lack their initiator. */
export interface Skipped {
  readonly absent: Operand;
  readonly count: number;
}

/** For alternatives that are tried in order, each of which must occur. */
export function countSkipped(place: Place, alternatives: readonly Term[]): Skipped | undefined {
  const { out, state, position, frame, residue } = place;
  const paths = place.waits
    ? []
    : place.plan.fast.leadingInitiators(frame.instance, alternatives, residue);
  if (paths.length === 0) return undefined;
  const initiators = paths.map(({ owner, initiator }) =>
    delimiterOf(placeWithin(place, owner), initiator),
  );
  const table = place.built("initiators", code`new ${rt.Initiators}(${joined(initiators)})`);
  const absent = out.constant("skipped", code`${table}.countAbsent(${state}, ${position})`);
  return { absent, count: paths.length };
}

/** The last of those without their initiator is tried too, so that its failure is noted. */
export function isWorthTrying(skipped: Skipped | undefined, index: number): Operand {
  return !skipped || index + 1 >= skipped.count || code`${skipped.absent} <= ${index + 1}`;
}
