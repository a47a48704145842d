import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, Local, rt } from "../code/code.js";
import type { Place } from "../context/place.js";

/** Unparses an occurrence so that it can be written again on its own. See unparse/chains.ts. */
export function unparseLink(
  place: Place,
  element: ElementTerm,
  body: (start: Place) => Place,
): Place {
  const { out, state, frame, plan } = place;
  if (!plan.chains.arrays.has(element)) return body(place);
  const position = new Local("position");
  const statements = out.capture(() => {
    body(place.with({ position }));
    out.line(code`return ${position};`);
  });
  const { key } = frame.type.members.get(element)!;
  const operands = joined([state, place.position, frame.holderOf().side, key, place.slot]);
  place.moveTo(code`${rt.writeLink}(${operands}, (${position}) => {\n${statements}})`);
  return place.with({ residue: undefined });
}
