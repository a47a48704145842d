import { afterOccurrence } from "../../generator/analysis/alignment.js";
import type { ComplexContent, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { canBeZeroLength, isOmissible } from "../../generator/terms/traits.js";
import { checkTests } from "./assertions.js";
import { unparseLink } from "./chains.js";
import { code, rt, type Operand } from "../code/code.js";
import { sideFor, unparseComplex } from "./complex.js";
import { validateComputed } from "../values/computed.js";
import { parseEnumeration, unparseEnumeration } from "./enumeration.js";
import { countIfEmpty, countIfSupplied, isLargeWhenEmpty } from "./expansion.js";
import { evaluate, isPending, typedOf } from "../expressions/expressions.js";
import type { NodeAndSide, Place } from "../context/frame.js";
import { leadIn, leadOut, type OnInitiated } from "../framing/framing.js";
import { checkedInput } from "../expressions/inputs.js";
import { heldAs, literal } from "../code/literals.js";
import { noteLength } from "../framing/measures.js";
import { literalNilOf } from "../values/nil.js";
import { heldBytes } from "../values/opaque.js";
import {
  parseRepresentation,
  unparseNil,
  unparseNormal,
  type HolderMaker,
} from "./representations.js";
import { canVanish, unparseSimple, type Parsed } from "./simple.js";
import { skippable } from "./skipping.js";
import { isNeeded, objectFor, ownEntry } from "../sinks/storage.js";
import { traceEnter, traceLeave, traceStart, traceValue } from "../sinks/trace.js";
import { named, prepareValue } from "../values/values.js";
import { setVariables } from "../expressions/variables.js";
import { all, not } from "../code/writer.js";

/* One occurrence of an element, with its framing and its statements (section 9.5). */

/** What its place in a group means for an occurrence that is parsed. */
export interface Occasion {
  /** Its index is not above minOccurs, so an empty one has the default value. */
  readonly isRequired: Operand;
  /** It is a point of uncertainty, so it may turn out absent. */
  readonly isUncertain?: Operand;
  readonly onInitiated?: OnInitiated;
  /** Puts it in the infoset before it is whole, for those who must see it there. */
  readonly attach?: ((value: Operand) => void) | undefined;
}

function afterElement(start: Place, element: ElementTerm, end: Place): Place {
  const { offsetInBits } = end;
  return start.with({
    offsetInBits,
    residue: start.run ? end.residue : afterOccurrence(element, start.residue),
  });
}

function newHolder(place: Place, element: ElementTerm, content: ComplexContent): NodeAndSide {
  const fresh = place.target.layouts.newNode(content.type);
  return {
    node: place.out.constant(element.name, objectFor(place, element, fresh)),
    side: sideFor(place, element, content),
  };
}

function parseFramed(
  place: Place,
  element: ElementTerm,
  content: SimpleContent | ComplexContent,
  occasion: Occasion,
  holderOf: HolderMaker,
): Parsed {
  const start = place.mark("start");
  const { after, ...parsed } = parseRepresentation(
    traceStart(leadIn(place, element.framing)),
    element,
    content,
    occasion,
    holderOf,
    start,
  );
  const { value } = parsed;
  const end = leadOut(after, element.framing);
  if (isLargeWhenEmpty(element)) countIfEmpty(end, element, start);
  if (
    content.emptyIsAbsent &&
    content.kind === "simple" &&
    element.defaultValue === undefined &&
    canBeZeroLength(element)
  ) {
    const isEmpty = all(
      code`${end.here} === ${start}`,
      !element.nillable || code`${value} !== null`,
    );
    const isCertain =
      occasion.isUncertain === undefined ||
      (occasion.isUncertain !== true && code`!(${occasion.isUncertain})`);
    end.failIf(all(isCertain, isEmpty), "content, since emptyElementParsePolicy is treatAsAbsent");
  }
  return { ...parsed, after: end };
}

export function parseOccurrence(outer: Place, element: ElementTerm, occasion: Occasion): Parsed {
  const place = outer.with({ term: element, self: undefined });
  const { content, statements } = element;
  place.out.locate(element.location);
  traceEnter(outer, element);
  checkTests(place, statements.tests, "pattern");
  let holder: NodeAndSide | undefined;
  let parsed: Parsed;
  if (content.kind === "calculated") {
    const result = evaluate(
      place,
      content.value,
      element.name,
      typedOf(place, content.value, content.type),
    );
    const isBytes = content.type.primitive === "hexBinary";
    for (const region of ["value", "content"] as const) noteLength(place, region, () => 0);
    parsed = {
      after: place,
      value: isBytes ? named(place, element.name, heldBytes(place, element, result)) : result,
    };
  } else if (content.kind === "enumeration") {
    parsed = parseEnumeration(place, element, content, occasion);
  } else {
    const holderOf: HolderMaker = (complex) => (holder ??= newHolder(place, element, complex));
    if (content.kind === "complex") occasion.attach?.(holderOf(content).node);
    parsed = parseFramed(place, element, content, occasion, holderOf);
  }
  const { after, value, isAbsent = false } = parsed;
  traceValue(after, value);
  const whole = after.with({ self: { value, ...(holder && { side: holder.side }) } });
  const finish = () => {
    if (!holder) occasion.attach?.(value);
    setVariables(whole, statements.setVariables);
    checkTests(whole, statements.tests, "source");
  };
  const hasStatements =
    occasion.attach || statements.setVariables.length + statements.tests.length > 0;
  const mayVanish = occasion.isUncertain !== undefined && canVanish(element);
  const isThere = all(!mayVanish || code`${value} !== undefined`, not(isAbsent));
  if (hasStatements) place.out.if(isThere, finish);
  traceLeave(outer, element);
  return { after: afterElement(outer, element, after), value };
}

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
    if (isNeeded(place, element, "value")) {
      const record = () =>
        place.out.line(
          code`${ownEntry(place, element, "value")} = ${checkedInput(value, content.type)};`,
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
        side: outer.self!.side!,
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
  const { nillable, expressions } = place.term as ElementTerm;
  return nillable || expressions.some(({ directions }) => directions.includes("unparse"))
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
  const bare = outer.with({ term: element, self: undefined });
  if (content.kind === "calculated" && statements.setVariables.length === 0) return outer;
  out.locate(element.location);
  const isEntered = content.kind === "complex" || index !== 0;
  out.line(
    isEntered
      ? code`${state}.enter(${bare.site()}, ${index});`
      : code`${state}.site = ${bare.site()};`,
  );
  countIfSupplied(bare, element, given);
  const value = nameIfShared(bare, valueToUnparse(bare, element, given));
  const side = content.kind === "complex" ? { side: sideFor(bare, element, content) } : undefined;
  const place = bare.with({ self: { value, ...side } });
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
