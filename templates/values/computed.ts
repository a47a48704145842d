import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { allSitesOf } from "../context/sites.js";
import { isPending } from "../expressions/context.js";
import { checkedInput } from "../expressions/inputs.js";
import { hasFacets, typeInfo } from "../sinks/description.js";

/** Validates the result of dfdl:outputValueCalc, which is in no infoset that the caller has. */
export function validateComputed(place: Place, element: ElementTerm, value: Operand): void {
  const { content, outputValue } = element;
  if (content.kind === "complex" || !hasFacets(element)) return;
  const { out, state, program } = place;
  const isKnown = !isPending(place, outputValue!) || code`${value} !== undefined`;
  const operands = [
    state,
    allSitesOf(program),
    typeInfo(program, element),
    checkedInput(value, content.type),
  ];
  out.if(all(code`${state}.options.validate`, isKnown), () =>
    out.line(code`${rt.checkComputed}(${joined(operands)});`),
  );
}
