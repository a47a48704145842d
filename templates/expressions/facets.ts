import type { FacetTests } from "../../generator/analysis/plan/expressions.js";
import type { Constant } from "../../generator/codecs/plan.js";
import type { ValueType } from "../../generator/schema/value-type.js";
import { enumerationOf } from "../../generator/terms/enumerations.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, joined, rt, verbatim, type Code, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";

export function simpleTypeOf({ content }: ElementTerm): ValueType {
  return content.kind === "complex" ? { primitive: "string" } : content.type;
}

function comparisons({ ranges, bounds }: FacetTests, value: Operand): Code {
  const listed = ranges?.map(([min, max]) => code`(${value} >= ${min} && ${value} <= ${max})`);
  const tests = [
    ...(listed ? [code`(${joined(listed, " || ")})`] : []),
    ...bounds.map(([operator, bound]) => code`${value} ${verbatim(operator)} ${literal(bound)}`),
  ];
  // The value is named even so, since asking for one that is absent is an error.
  return tests.length > 0 ? code`(${joined(tests, " && ")})` : code`(${value} !== undefined)`;
}

/** dfdl:checkConstraints (section 18.5.3). */
export function checkConstraints(place: Place, element: ElementTerm, value: Operand): Code {
  const tests = place.plan.fast.facetTests(element);
  if (tests) return comparisons(tests, value);
  const facets = place.constant(
    `${element.name}Facets`,
    literal({ ...element.facets } as Constant),
  );
  return code`${rt.meetsFacets}(${simpleTypeOf(element).primitive}, ${facets}, ${value})`;
}

/** The same for the xs:enumeration alone. */
export function checkEnumeration(place: Place, element: ElementTerm, value: Operand): Code {
  const enumeration = enumerationOf(element.facets)!;
  if (simpleTypeOf(element).primitive !== "string")
    return checkConstraints(place, { ...element, facets: { enumeration } }, value);
  const listed = literal([...enumeration, ...(element.nillable ? [null] : [])]);
  return code`${place.built(`${element.name}Values`, code`new Set<unknown>(${listed})`)}.has(${value})`;
}
