import { alignmentFillInBits, plusBits, type Residue } from "../alignment.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { ElementTerm, Term } from "../../terms/term.js";

/** Neighbouring fields at constant offsets, which take one bounds check together. */
export interface Run {
  readonly fields: readonly RunField[];
}

export interface RunField {
  readonly element: ElementTerm;
  /** The element, or the dfdlx:repType that stands for it in the data. */
  readonly represented: ElementTerm;
  readonly fillInBits: number;
  readonly contentInBits: number;
  /** With its skips and alignment. */
  readonly lengthInBits: number;
}

/** A term as a field, if it is a plain one of constant extent. */
function fieldOf(term: Term, start: Residue): RunField | undefined {
  if (term.kind !== "element" || term.occurs.kind !== "once" || term.nillable) return undefined;
  const { content, framing, statements } = term;
  if (statements.tests.some(({ condition }) => "pattern" in condition)) return undefined;
  if (content.kind === "enumeration") {
    const field = fieldOf(content.rep, start);
    return field && { ...field, element: term };
  }
  if (content.kind !== "simple" || framing.initiator || framing.terminator) return undefined;
  const lengthInBits = fixedLengthInBits(content.length);
  const skipped = plusBits(start, framing.leadingSkipInBits);
  const fill = alignmentFillInBits(skipped, framing.alignmentInBits);
  if (!lengthInBits || fill === undefined) return undefined;
  if (content.representation.kind === "text") {
    const alignmentInBits = content.representation.encoding.charset?.alignmentInBits;
    if (!alignmentInBits || alignmentFillInBits(plusBits(skipped, fill), alignmentInBits) !== 0) {
      return undefined;
    }
  }
  return {
    element: term,
    represented: term,
    fillInBits: fill,
    contentInBits: lengthInBits,
    lengthInBits: framing.leadingSkipInBits + fill + lengthInBits + framing.trailingSkipInBits,
  };
}

/** The longest run that starts at `terms[first]` and stops before `end`, if it has more than one field. */
export function runAt(
  terms: readonly Term[],
  first: number,
  end: number,
  start: Residue,
): Run | undefined {
  const fields: RunField[] = [];
  for (let at = first, residue = start; at < end; at++) {
    const field = fieldOf(terms[at]!, residue);
    if (!field) break;
    fields.push(field);
    residue = plusBits(residue, field.lengthInBits);
    // A test must have its say even if the data is too short for what follows.
    if (field.element.statements.tests.length > 0) break;
  }
  return fields.length > 1 ? { fields } : undefined;
}
