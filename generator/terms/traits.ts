import { fixedLengthInBits } from "./length.js";
import { fixedPoint, perObject } from "./memo.js";
import type {
  ComplexContent,
  DelimiterPolicy,
  DelimiterSetting,
  ElementTerm,
  Framing,
  SequenceTerm,
  SimpleContent,
  Term,
} from "./term.js";

/* Facts about terms that hold wherever they are used. */

/**
 * Caches a question about terms, since shared types would otherwise be visited once a path. One that
 * goes on into complex types may come back to its term, and so needs `fixedPoint` or the like.
 */
export function perTerm<T>(compute: (term: Term) => T): (term: Term) => T {
  return perObject(compute);
}

/** The terms directly inside a term, looking into complex types. */
export function innerTerms(term: Term): readonly Term[] {
  if (term.kind !== "element") return term.children;
  const { content } = term;
  if (content.kind === "calculated") return [];
  if (content.kind === "enumeration") return [content.rep];
  const prefix = content.length.kind === "prefixed" ? [content.length.prefix] : [];
  return content.kind === "complex" ? [...prefix, content.type.group] : prefix;
}

/** A cached test of whether a term or anything inside it has a trait. */
export function anywhereWithin(hasTrait: (term: Term) => boolean): (term: Term) => boolean {
  const test = fixedPoint(
    (term: Term): boolean => hasTrait(term) || innerTerms(term).some(test),
    false,
  );
  return test;
}

export function closesCycle(term: Term): boolean {
  return term.kind === "element" && term.content.kind === "complex" && !!term.content.closesCycle;
}

/** The elements of a term's own level, in order. */
export const elementsOf: (term: Term) => readonly ElementTerm[] = perTerm((term) =>
  term.kind === "element" ? [term] : term.children.flatMap(elementsOf),
);

/** Whether the infoset can have null for an element: as a nil, or for a bad value. */
export function canBeNull({ nillable, nullIfBad }: ElementTerm): boolean {
  return nillable || nullIfBad === true;
}

/** What is left of a branch that the option `branches` leaves out, if the term is that. */
export function leftOutAs(term: Term): SequenceTerm["leftOut"] {
  return term.kind === "sequence" ? term.leftOut : undefined;
}

export function isRepresented(term: Term): boolean {
  return term.kind !== "element" || term.content.kind !== "calculated";
}

function framingCanBeEmpty(framing: Framing, policy?: DelimiterPolicy): boolean {
  const canLack = (delimiter: DelimiterSetting | undefined) =>
    !delimiter || delimiter.canBeEmpty || typeof delimiter.text !== "string";
  return (
    framing.leadingSkipInBits + framing.trailingSkipInBits === 0 &&
    (canLack(framing.initiator) || policy?.initiator === false) &&
    (canLack(framing.terminator) ||
      policy?.terminator === false ||
      framing.finalTerminatorCanBeMissing)
  );
}

/** The term that the schema has in a place. A branch that is left out must not change its neighbours. */
export function originalOf(term: Term): Term {
  return (term.kind === "sequence" && term.standsFor) || term;
}

/** Whether one occurrence of a term can take no bits. */
export const canBeZeroLength: (term: Term) => boolean = fixedPoint((term) => {
  if (originalOf(term) !== term) return canBeMissing(originalOf(term));
  if (term.kind !== "element") {
    if (!framingCanBeEmpty(term.framing)) return false;
    if (term.kind === "sequence") return term.children.every(canBeMissing);
    return !term.lengthInBits && term.children.some(canBeMissing);
  }
  const { content, framing } = term;
  if (content.kind === "calculated") return true;
  if (content.kind === "enumeration") return canBeZeroLength(content.rep);
  if (content.kind === "simple" && content.passedOver === "unlessEmpty") return false;
  const { length, nil } = content;
  if (length.kind === "varint") return false;
  if (length.kind === "prefixed" || (length.kind === "fixed" && fixedLengthInBits(length) !== 0)) {
    return false;
  }
  if (
    nil?.kind === "literalValue" &&
    nil.values.canBeEmpty &&
    framingCanBeEmpty(framing, nil.policy)
  ) {
    return true;
  }
  if (!framingCanBeEmpty(framing, content.emptyPolicy)) return false;
  return content.kind === "simple" || canBeZeroLength(content.type.group);
}, false);

/** Whether all the occurrences of a term together can take no bits. */
export function canBeMissing(term: Term): boolean {
  if (canBeZeroLength(term)) return true;
  if (term.kind !== "element" || term.occurs.kind === "stopValue") return false;
  return (
    term.occurs.min === 0 || term.occurs.kind === "parsed" || term.occurs.kind === "expression"
  );
}

/** Whether a term would be potentially trailing if nothing followed it (section 14.2.1). */
export const canTrail: (term: Term) => boolean = perTerm((given) => {
  const term = originalOf(given);
  if (term.kind === "element") {
    const { kind, min, max } = term.occurs;
    return !isRepresented(term) || ((kind === "implicit" || kind === "parsed") && min < max);
  }
  const { framing, children } = term;
  const { initiator, terminator, leadingSkipInBits, trailingSkipInBits } = framing;
  if (initiator || terminator || leadingSkipInBits + trailingSkipInBits > 0) return false;
  if (term.kind === "choice" && term.lengthInBits) return false;
  return children.every((child) => canTrail(child) && canBeMissing(child));
});

/** Whether a term can be unparsed from an infoset that has nothing for it (section 9.4.3). */
export const isOmissible: (term: Term) => boolean = perTerm((given) => {
  const term = originalOf(given);
  if (term.kind !== "element") {
    return term.children[term.kind === "sequence" ? "every" : "some"](isOmissible);
  }
  const { content, occurs } = term;
  if (occurs.min === 0 || term.outputValue || term.defaultValue !== undefined) return true;
  if (occurs.kind === "parsed" || occurs.kind === "expression" || occurs.kind === "stopValue") {
    return true;
  }
  if (content.kind !== "complex") return content.kind === "calculated";
  return !content.closesCycle && isOmissible(content.type.group);
});

/** An optional element whose count comes from the data, and so may exceed its maxOccurs of 1. */
export function canOverflow({ isArray, occurs: { kind } }: ElementTerm): boolean {
  return !isArray && (kind === "parsed" || kind === "expression" || kind === "stopValue");
}

/** Whether a complex element has a length of its own, and not just that of its children. */
export function hasOwnLength({ length }: ComplexContent): boolean {
  return length.kind !== "implicit" && length.kind !== "delimited";
}

export function isPassedOver({ content }: ElementTerm): boolean {
  return content.kind === "simple" && content.passedOver !== undefined;
}

export function hasEmptyValue({ type }: SimpleContent): boolean {
  return type.primitive === "string" || type.primitive === "hexBinary";
}

/** Whether an optional occurrence can be empty without being zero-length (section 9.4.2.1). */
export function canVanish({ content, framing }: ElementTerm): boolean {
  if (content.kind !== "simple" || hasEmptyValue(content) || fixedLengthInBits(content.length))
    return false;
  return framing.initiator !== undefined || framing.terminator !== undefined;
}

/** Whether parsing a term always adds an element to the infoset. */
export const addsElement: (term: Term) => boolean = perTerm((given) => {
  const term = originalOf(given);
  if (term.kind !== "element") {
    return term.children[term.kind === "sequence" ? "some" : "every"](addsElement);
  }
  return term.occurs.min > 0 && term.occurs.kind !== "expression";
});
