import { dropsData } from "../../generator/analysis/effects.js";
import type { ElementTerm, Term } from "../../generator/terms/term.js";
import { code, joined, rt, runtimeType, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { literal } from "../code/literals.js";
import { followedBy } from "../structure/sequel.js";
import { all } from "../code/writer.js";

/* The warning for data that a box discards after an array. See parse/dropped.ts. */

function pathSite({ target, program }: Place, term: Term): number {
  return target.sites.numberOf(program.analysis.surroundings.pathOf(term), term.location, "");
}

/** Comes where a failure has ended an element's occurrences. `index` is that of the one that failed. */
export function noteEnding(
  place: Place,
  element: ElementTerm,
  start: Operand,
  index?: Operand,
): void {
  const { out, state, program } = place;
  if (!program.analysis.surroundings.isInBox(element)) return;
  const operands = joined([state, pathSite(place, element), start, index]);
  out.if(code`${start} < ${state}.box`, () => out.line(code`${rt.noteEnding}(${operands});`));
}

/** The operands that tell a box's fill. */
function fillOf({ term, program }: Place): Code {
  const { fillBytes, leastSignificantBitFirst } = term.framing;
  const bytes = program.constant("fillBytes", literal([...fillBytes]));
  return joined([bytes, leastSignificantBitFirst || undefined]);
}

/** Parses the content of the box at hand, and looks at what that leaves unread. */
export function watchingRest(place: Place, body: () => void, isDropped: Operand = true): void {
  const { out, state, position, term, program } = place;
  if (!dropsData(term)) return body();
  const isNested = program.analysis.surroundings.isInBox(term);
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

/** A place for content of specified length, after which a sequel need not look further. */
export function endingInBox(place: Place): Place {
  return followedBy(place, (after) => {
    returnIfUnread(after);
    after.out.line(code`return ${rt.FITS};`);
  });
}

/** Passes over what pads a layer with which the document ends. */
export function skipLayerPadding(place: Place): void {
  const { state, position, term, program } = place;
  if (!program.analysis.surroundings.endsDocument(term)) return;
  const isMessage = place.reusesNodes && program.options.records.length === 0;
  const operands = joined([state, pathSite(place, term), position, isMessage]);
  place.moveTo(place.decided("end", code`${rt.skipLayerPadding}(${operands})`));
}
