import type { GroupTerm } from "../../generator/terms/term.js";
import { code, rt } from "../code/code.js";
import { nameOfTerm, type Place } from "../context/place.js";
import { skippable } from "../expressions/skipping.js";
import { setVariables } from "../expressions/variables.js";
import { leadIn, leadOut } from "../framing/alignment.js";
import { delimited, type OnInitiated } from "../framing/delimiters.js";
import { checkTests, discriminatingFailure, markForTests } from "./assertions.js";
import { processChoice } from "./choice.js";
import { processLayer } from "./layer.js";
import { followedByFraming } from "./sequel.js";
import { processSequence } from "./sequence.js";
import { withNewVariables } from "./variable-scopes.js";

function processChildren(place: Place, group: GroupTerm): Place {
  if (group.kind === "choice") return processChoice(place, group);
  if (!group.layer) return processSequence(place, group);
  return processLayer(place, group.layer, (inside) => processSequence(inside, group));
}

/** No other branch may be tried after this, or it could take the data for its own. */
function refuseLeftOut(place: Place, refusal: string): void {
  const { out, state } = place;
  const fault = code`new ${rt.Fault}(${refusal}, "unsupported")`;
  if (!place.unparses)
    return place.exit(code`${state}.failWith(${place.site()}, ${place.here}, ${fault})`);
  out.line(code`${state}.site = ${place.site()};`);
  out.line(code`throw ${fault};`);
}

/** A sequence or choice with its framing and its statements (section 9.5), in either direction. */
export function processGroup(outer: Place, group: GroupTerm, onInitiated?: OnInitiated): void {
  const before = outer.with({ term: group });
  const { framing, statements } = group;
  const refusal = group.kind === "sequence" && (outer.unparses ? group.leftOut : group)?.refusal;
  if (refusal) return refuseLeftOut(before, refusal);
  before.out.locate(group.location, nameOfTerm(before.frame, group));
  checkTests(before, statements.tests, "pattern");
  withNewVariables(before, statements.newVariables, (place) => {
    setVariables(place, statements.setVariables);
    const testedFrom = markForTests(place);
    const content = (start: Place) => {
      const children = (inside: Place) => processChildren(inside, group);
      return leadOut(
        delimited(leadIn(followedByFraming(start), framing), framing, onInitiated, children),
        framing,
      );
    };
    const { residue } = (place.unparses ? skippable : discriminatingFailure)(place, content);
    const after = place.with({ residue });
    checkTests(after, statements.tests, "source", testedFrom);
  });
}
