import type { ComplexContent, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { canBeNull, isOmissible } from "../../generator/terms/traits.js";
import { code, rt, type Operand } from "../code/code.js";
import { heldAs, literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { isPending, selfOf, withSelf } from "../expressions/context.js";
import { evaluate } from "../expressions/expressions.js";
import { checkedInput } from "../expressions/inputs.js";
import { skippable } from "../expressions/skipping.js";
import { setVariables } from "../expressions/variables.js";
import { leadIn, leadOut } from "../framing/alignment.js";
import { countIfSupplied } from "../framing/limits.js";
import { validateComputed } from "../values/computed.js";
import { literalNilOf } from "../values/nil.js";
import { named, prepareValue } from "../values/values.js";
import { unparseLink } from "./chains.js";
import { unparseComplex } from "./complex.js";
import { unparseEnumeration } from "./enumeration.js";
import { afterElement } from "./parse-element.js";
import { unparseNil, unparseNormal } from "./representations.js";
import { unparseSimple } from "./simple.js";

/* One occurrence of an element that is unparsed, with its framing and its statements. */

/** The value to unparse: the computed one, or the given one, or the default (section 9.4.3). */
function valueToUnparse(place: Place, element: ElementTerm, given: Operand): Operand {
  const { content, outputValue, defaultValue } = element;
  if (content.kind === "complex") {
    return isOmissible(content.type.group)
      ? code`${rt.orDefault}(${given}, ${rt.noChildren})`
      : given;
  }
  if (outputValue) {
    const value = evaluate(place, outputValue, "computed");
    if (place.needs(element, "value")) {
      const record = () =>
        place.out.line(
          code`${place.entry(element, "value")} = ${checkedInput(value, content.type)};`,
        );
      place.out.if(!isPending(place, outputValue) || code`${value} !== undefined`, record);
    }
    validateComputed(place, element, value);
    return value;
  }
  if (defaultValue === undefined) return given;
  return code`${rt.orDefault}(${given}, ${literal(defaultValue === null ? null : heldAs(defaultValue, content.type))})`;
}

function unparseFramed(
  outer: Place,
  element: ElementTerm,
  content: SimpleContent | ComplexContent,
  value: Operand,
): Place {
  const place = leadIn(outer, element.framing);
  const { out } = place;
  let after = place.with({ residue: undefined });
  const normal = () => {
    if (content.kind === "complex") {
      const holder = {
        node: out.result(element.name, code`${rt.inputNode}(${value})`),
        side: selfOf(outer)!.side!,
      };
      after = unparseNormal(place, element, content, (inside) =>
        unparseComplex(inside, element, content, holder),
      );
      return;
    }
    const { nil, type } = content;
    const given =
      nil?.kind === "logicalValue"
        ? code`(${value} === null ? ${literal(heldAs(nil.values[0]!, type))} : ${value})`
        : value;
    const waits =
      !!element.outputValue &&
      isPending(place, element.outputValue) &&
      code`${value} === undefined`;
    after = unparseNormal(place, element, content, (inside) =>
      unparseSimple(
        inside,
        element,
        content,
        (start) => prepareValue(start, element, content, given),
        waits,
      ),
    );
  };
  const nil = element.outputValue ? undefined : literalNilOf(content);
  out.if(
    nil !== undefined && code`${value} === null`,
    () => unparseNil(place, element, content, nil!),
    normal,
  );
  return leadOut(nil ? after.with({ residue: undefined }) : after, element.framing);
}

/** The given value is read once, under a name only if more than its own conversion needs it. */
function nameIfShared(place: Place, value: Operand): Operand {
  const element = place.term as ElementTerm;
  return canBeNull(element) ||
    element.expressions.some(({ directions }) => directions.includes("unparse"))
    ? named(place, "given", value)
    : value;
}

function writeOccurrence(
  outer: Place,
  element: ElementTerm,
  given: Operand,
  index: Operand,
): Place {
  const { out, state } = outer;
  const { content, statements } = element;
  const bare = outer.with({ term: element });
  const isEntered = content.kind === "complex" || index !== 0;
  out.line(
    isEntered
      ? code`${state}.enter(${bare.site()}, ${index});`
      : code`${state}.site = ${bare.site()};`,
  );
  countIfSupplied(bare, element, given);
  const value = nameIfShared(bare, valueToUnparse(bare, element, given));
  bare.refuseIf(
    !!element.nullIfBad && !element.nillable && !element.outputValue && code`${value} === null`,
    "the value is null, as it is where the data did not convert, and the element has no nil to write",
  );
  const side =
    content.kind === "complex" ? bare.source.sideFor(bare, element, content.type) : undefined;
  const place = withSelf(bare, { value, side });
  const after = skippable(place, (start) => {
    if (content.kind === "calculated") return start;
    if (content.kind === "enumeration") return unparseEnumeration(start, element, content, value);
    return unparseFramed(start, element, content, value);
  });
  setVariables(after, statements.setVariables);
  if (isEntered) out.line(code`${state}.leave();`);
  return afterElement(outer, element, after);
}

/** `index` counts from 1 in an array. */
export function unparseOccurrence(
  outer: Place,
  element: ElementTerm,
  given: Operand,
  index: Operand = 0,
): Place {
  return unparseLink(outer, element, (start) => writeOccurrence(start, element, given, index));
}
