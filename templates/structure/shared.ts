import { isMaxGiven, isNameless } from "../../generator/analysis/plan/sharing.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, type Operand } from "../code/code.js";
import { Fact, valueHolder, type Place } from "../context/place.js";
import type { Membership } from "../framing/separators.js";
import { processApart } from "./parts.js";

/* One function for the elements that are declared alike. See plan/sharing.ts in the generator. */

/** An element's maxOccurs, in a function that is given it. */
const givenMax = new Fact<{ readonly element: ElementTerm; readonly max: Operand }>();

export function maxOccursOf(place: Place, element: ElementTerm): Operand {
  const given = place.recall(givenMax);
  return given?.element === element ? given.max : element.occurs.max;
}

/** Processes all the occurrences of an element by the function that serves those like it. */
export function processShared(
  place: Place,
  element: ElementTerm,
  number: number,
  membership: Membership,
  body: (inside: Place, membership: Membership) => void,
): void {
  const { separators, initiatedIn, isLast, precedesRequired, isTrailing } = membership;
  const { name, occurs, isArray, content } = element;
  const { out, state, unparses, plan } = place;
  const held =
    isNameless(plan, element) && content.kind === "simple" ? content.type.primitive : undefined;
  const given = (value: Operand | false | undefined) =>
    value ? { value, type: code`number` } : undefined;
  const carried = {
    site: given(place.with({ term: element }).site()),
    separatorSite: given(!place.unparses && separators?.siteFor(place)),
    maxOccurs: given(isMaxGiven(element) && occurs.max),
    value:
      held && unparses
        ? { value: place.source.given(place, element), type: code`unknown` }
        : undefined,
  };
  const traits = occurs.kind === "once" ? [] : [isLast, precedesRequired, isTrailing];
  const part = {
    name: `${isArray ? "each" : occurs.kind === "once" ? "required" : "optional"} ${held ?? name}`,
    qualifier: `${held ? `like ${name} ` : ""}of ${plan.nameOf(place.frame.type)}`,
    comment: `Element ${name}, and those that are declared alike.`,
    key: `shared ${[number, initiatedIn, separators && traits].join()}`,
    shared: element,
    separators,
    carried,
  };
  processApart(place, part, (inside, own, { site, separatorSite, maxOccurs, value }) => {
    inside.frame.givenSites.set(element.location, site!);
    if (separatorSite) inside.frame.givenSites.set(place.term.location, separatorSite);
    inside.out.locate(element.location, name);
    const result = held && !unparses ? code`${inside.state}.value` : undefined;
    if (result) inside.out.line(code`${result} = undefined;`);
    const start = inside
      .knowing(givenMax, maxOccurs && { element, max: maxOccurs })
      .knowing(valueHolder, value ?? result);
    body(start, { ...membership, separators: own });
  });
  if (!held || unparses) return;
  const found = code`${state}.value as ${place.sink.keptType(place.frame.type, element)}`;
  out.if(code`${state}.value !== undefined`, () => {
    place.sink.found(place.with({ term: element }), found);
    place.sink.store(place, element, found);
  });
}
