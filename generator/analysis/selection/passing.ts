import { valueType } from "../../schema/value-type.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { ElementTerm, Length, SimpleContent } from "../../terms/term.js";
import { anywhereWithin, canBeZeroLength } from "../../terms/traits.js";
import { constantCount, undelimitedLengthInBits } from "../constant-length.js";
import { isBox } from "../effects.js";
import { isCountTried } from "./trials.js";

/* The terms that stand for elements whose values nobody wants. */

/** Whether making the value of a field can fail once its extent is known. */
export function conversionCanFail({ representation, conversion, length }: SimpleContent): boolean {
  if (conversion.kind !== "none" && conversion.kind !== "decimal") return true;
  switch (representation.kind) {
    case "text":
      return representation.encoding.strict;
    case "bytes":
      return false;
    case "packed":
    case "varint":
      return true;
    case "float":
    case "integer": {
      const settings = [
        representation.byteOrder,
        "floatRep" in representation ? representation.floatRep : "",
      ];
      return length.kind !== "fixed" || settings.some((each) => typeof each !== "string");
    }
  }
}

/** Whether more than too little data can make a term of constant length fail. */
export const holdsChecks = anywhereWithin((term) => {
  if (term.statements.tests.length > 0 || term.kind === "choice" || isBox(term)) return true;
  if (term.kind !== "element" || term.content.kind === "complex") return false;
  return term.content.kind !== "simple" || conversionCanFail(term.content);
});

/** Whether the parser looks at a field's value to tell what the field is. */
export function isFramedByValue(element: ElementTerm, { nil }: SimpleContent): boolean {
  return (
    element.occurs.kind === "stopValue" ||
    (nil?.kind === "logicalValue" && canBeZeroLength(element))
  );
}

/** A calculated element that keeps its place, since that can keep an empty parent in the infoset. */
export function uncalculated(element: ElementTerm): ElementTerm {
  if (element.content.kind !== "calculated") return element;
  const { value: given } = element.content;
  const source = { ...given.source, text: "{ 0 }" };
  const value = { ...given, source, target: { primitive: "int" } } as const;
  const content = { kind: "calculated", type: valueType("int"), value } as const;
  return { ...element, content, expressions: [value], facets: {} };
}

function asBytes(element: ElementTerm, length: Length): ElementTerm {
  const content: SimpleContent = {
    kind: "simple",
    type: valueType("hexBinary"),
    representation: { kind: "bytes", minLengthInBytes: 0 },
    conversion: { kind: "none" },
    length,
    encoding: "encoding" in element.content ? element.content.encoding : undefined,
    nil: undefined,
    emptyPolicy: undefined,
    emptyIsAbsent: false,
    passedOver: canBeZeroLength(element) ? "always" : "unlessEmpty",
  };
  const unused = { defaultValue: undefined, outputValue: undefined, facets: {} };
  return { ...element, ...unused, nillable: false, content };
}

/** A complex element of specified length as one field, if it is framed like one. */
export function boxAsField(element: ElementTerm): ElementTerm | undefined {
  const { content } = element;
  if (content.kind !== "complex" || !isBox(element) || content.length.kind === "endOfParent")
    return undefined;
  // Whether an empty occurrence counts depends on its children.
  const mayBeAbsent = isCountTried(element) && canBeZeroLength(element);
  if (content.nil || content.emptyPolicy || mayBeAbsent) return undefined;
  return asBytes(element, content.length);
}

/** Whether a term has a part that need not be whole bytes. */
export const holdsBits = anywhereWithin((term) => {
  const { leadingSkipInBits, trailingSkipInBits } = term.framing;
  if (leadingSkipInBits % 8 !== 0 || trailingSkipInBits % 8 !== 0) return true;
  if (term.kind !== "element" || !("length" in term.content)) return false;
  const { length, encoding } = term.content;
  const bits = fixedLengthInBits(length) ?? ("unitInBits" in length ? length.unitInBits : 0);
  return bits % 8 !== 0 || (encoding?.charset?.alignmentInBits ?? 8) !== 8;
});

const needsAlignment = anywhereWithin(
  (term) =>
    term.framing.alignmentInBits > 1 ||
    (term.kind === "element" &&
      term.content.kind === "simple" &&
      term.content.representation.kind === "text"),
);

const once = { isArray: false, occurs: { kind: "once", min: 1, max: 1 } } as const;

/** The adjacent occurrences that an expression counts as one field, given a field for each. */
export function countedAsField(each: ElementTerm): ElementTerm {
  const { content, occurs } = each;
  if (occurs.kind !== "expression" || content.kind !== "simple") return each;
  const unitInBits = fixedLengthInBits(content.length)!;
  const length = { kind: "expression", unitInBits, count: occurs.count } as const;
  return { ...each, ...once, content: { ...content, length, passedOver: "always" } };
}

/**
 * An element of constant length as one field, which can then join a run. If its occurrences
 * `areAdjacent` and their number is constant, the field stands for all of them.
 */
export function constantAsField(
  element: ElementTerm,
  startsOnByte: boolean,
  areAdjacent: boolean,
): ElementTerm | undefined {
  const { framing, occurs } = element;
  const lengthInBits = undelimitedLengthInBits(element);
  if (!lengthInBits || occurs.kind === "stopValue") return undefined;
  const isAligned = !holdsBits(element) && (startsOnByte || framing.alignmentInBits === 8);
  if (!isAligned && needsAlignment(element)) return undefined;
  const count = areAdjacent ? constantCount(element) : undefined;
  const length = { kind: "fixed", unitInBits: 1, count: lengthInBits * (count || 1) } as const;
  const field = {
    ...asBytes(element, length),
    framing: { ...framing, leadingSkipInBits: 0, trailingSkipInBits: 0 },
  };
  return count ? { ...field, ...once } : field;
}
