import { afterOccurrence } from "../../generator/analysis/alignment.js";
import type { ComplexContent, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { canBeNull, canBeZeroLength, canVanish } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import { all, not } from "../code/conditions.js";
import type { NodeAndSide } from "../context/frame.js";
import type { Place } from "../context/place.js";
import { typedOf, withSelf } from "../expressions/context.js";
import { evaluate } from "../expressions/expressions.js";
import { setVariables } from "../expressions/variables.js";
import { leadIn, leadOut } from "../framing/alignment.js";
import { locatingBadValues, readsOwnValue } from "../framing/bad-values.js";
import type { OnInitiated } from "../framing/delimiters.js";
import { countIfEmpty, isLargeWhenEmpty } from "../framing/limits.js";
import { noteLength } from "../framing/measures.js";
import { named } from "../values/values.js";
import { checkTests, markForTests } from "./assertions.js";
import { parseEnumeration } from "./enumeration.js";
import { parseRepresentation, type HolderMaker } from "./representations.js";
import type { Parsed } from "./simple.js";

/* One occurrence of an element that is parsed, with its framing and its statements (section 9.5). */

/** What its place in a group means for an occurrence that is parsed. */
export interface Occasion {
  /** Its index is not above minOccurs, so an empty one has the default value. */
  readonly isRequired: Operand;
  /** It is a point of uncertainty, so it may turn out absent. */
  readonly isUncertain?: Operand;
  readonly onInitiated?: OnInitiated;
  /** It is the dfdlx:repType of an element, and no step of a path. */
  readonly isStandIn?: boolean;
  /** Puts it in the infoset before it is whole, for those who must see it there. */
  readonly attach?: ((value: Operand) => void) | undefined;
}

export function afterElement(start: Place, element: ElementTerm, end: Place): Place {
  const { offsetInBits } = end;
  return start.with({
    offsetInBits,
    residue: start.run ? end.residue : afterOccurrence(element, start.residue),
  });
}

export function newHolder(
  place: Place,
  element: ElementTerm,
  content: ComplexContent,
): NodeAndSide {
  const { sink, out } = place;
  sink.enter(place, element);
  return {
    node: out.constant(element.name, sink.nodeFor(place, element, content.type)),
    side: sink.sideFor(place, element, content.type),
  };
}

/** With where its own data starts, if a test needs that. */
type Tested = Parsed & { readonly testedFrom?: Operand | undefined };

function parseFramed(
  place: Place,
  element: ElementTerm,
  content: SimpleContent | ComplexContent,
  occasion: Occasion,
  holderOf: HolderMaker,
): Tested {
  const start = place.mark("framingStart");
  const aligned = leadIn(place, element.framing);
  place.sink.started(aligned);
  const testedFrom = markForTests(aligned);
  const { after, ...parsed } = parseRepresentation(
    aligned,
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
      !canBeNull(element) || code`${value} !== null`,
    );
    const isCertain =
      occasion.isUncertain === undefined ||
      (occasion.isUncertain !== true && code`!(${occasion.isUncertain})`);
    end.failIf(all(isCertain, isEmpty), "content, since emptyElementParsePolicy is treatAsAbsent");
  }
  return { ...parsed, after: end, testedFrom };
}

export function parseOccurrence(outer: Place, element: ElementTerm, occasion: Occasion): Parsed {
  const place = outer.with({ term: element });
  const { content, statements } = element;
  place.sink.open(outer, element);
  const locate = occasion.isStandIn ? undefined : locatingBadValues(place, element);
  checkTests(place, statements.tests, "pattern");
  let holder: NodeAndSide | undefined;
  let parsed: Tested;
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
      value: isBytes
        ? named(place, element.name, place.sink.holdBytes(place, element, result))
        : result,
    };
  } else if (content.kind === "enumeration") {
    const testedFrom = markForTests(place);
    parsed = { ...parseEnumeration(place, element, content, occasion), testedFrom };
  } else {
    const holderOf: HolderMaker = (complex) => (holder ??= newHolder(place, element, complex));
    if (content.kind === "complex") occasion.attach?.(holderOf(content).node);
    parsed = parseFramed(place, element, content, occasion, holderOf);
  }
  const { after, value, isAbsent = false, testedFrom } = parsed;
  locate?.();
  place.sink.found(after, value);
  const whole = withSelf(after, { value, side: holder?.side });
  const finish = () => {
    if (!holder) occasion.attach?.(value);
    setVariables(whole, statements.setVariables);
    for (const test of statements.tests) {
      const isMoot = element.nullIfBad && readsOwnValue(whole, test);
      place.out.if(!isMoot || code`${value} !== null`, () =>
        checkTests(whole, [test], "source", testedFrom),
      );
    }
  };
  const hasStatements =
    occasion.attach || statements.setVariables.length + statements.tests.length > 0;
  const mayVanish = occasion.isUncertain !== undefined && canVanish(element);
  const isThere = all(!mayVanish || code`${value} !== undefined`, not(isAbsent));
  if (hasStatements) place.out.if(isThere, finish);
  place.sink.close(outer, element);
  return { after: afterElement(outer, element, after), value };
}
