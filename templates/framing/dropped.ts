import { dropsData } from "../../generator/analysis/effects.js";
import type { ElementTerm, Term } from "../../generator/terms/term.js";
import { code, joined, rt, runtimeType, type Code, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";

/* The warning for data that a box discards after an array. See parse/dropped.ts. */

function pathSite({ frame, plan }: Place, term: Term): Operand {
  const hint = `${term.kind === "element" ? term.name : term.kind}$path`;
  return frame.numberOf({ name: plan.surroundings.pathOf(term), location: term.location, hint });
}

/** Comes where a failure has ended an element's occurrences. `index` is that of the one that failed. */
export function noteEnding(
  place: Place,
  element: ElementTerm,
  start: Operand,
  index?: Operand,
): void {
  const { out, state, program } = place;
  if (!program.plan.surroundings.isInBox(element)) return;
  const operands = joined([state, pathSite(place, element), start, index]);
  out.if(code`${start} < ${state}.box`, () => out.line(code`${rt.noteEnding}(${operands});`));
}

/** The operands that tell a box's fill. */
function fillOf(place: Place): Code {
  const { fillBytes, leastSignificantBitFirst } = place.term.framing;
  const bytes = place.constant("fillBytes", literal([...fillBytes]));
  return joined([bytes, leastSignificantBitFirst || undefined]);
}

/** Parses the content of the box at hand, and looks at what that leaves unread. */
export function watchingRest(place: Place, body: () => void, isDropped: Operand = true): void {
  const { out, state, position, term, program } = place;
  if (!dropsData(term)) return body();
  const isNested = program.plan.surroundings.isInBox(term);
  const outer = isNested && out.constant("outerEnding", code`${state}.ending`);
  // Narrowed to undefined, the type of each saved ending would depend on itself in a loop.
  out.line(code`${state}.ending = undefined as ${runtimeType("Ending")} | undefined;`);
  body();
  const operands = [state, pathSite(place, term), position, fillOf(place)];
  out.if(all(code`${position} < ${state}.limit`, isDropped), () =>
    out.line(code`${rt.noteDropped}(${joined(operands)});`),
  );
  if (outer) out.line(code`${state}.ending = ${outer};`);
}

/** In a sequel: gives its verdict if more than fill is left in the box at hand. */
export function returnIfUnread(place: Place): void {
  const { out, state, position } = place;
  const isUnread = code`!${rt.isAllFill}(${state}, ${position}, ${fillOf(place)})`;
  out.if(isUnread, () => out.line(code`return ${rt.UNREAD};`));
}

/** Passes over what pads a layer with which the document ends. */
export function skipLayerPadding(place: Place): void {
  const { state, position, term, program } = place;
  if (!program.plan.surroundings.endsDocument(term)) return;
  const operands = joined([state, pathSite(place, term), position, place.sink.readsMessages]);
  place.moveTo(place.decided("end", code`${rt.skipLayerPadding}(${operands})`));
}
