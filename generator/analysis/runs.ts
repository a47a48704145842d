import { fixedLengthInBits } from "../terms/length.js";
import type { ElementTerm, Term } from "../terms/term.js";
import { alignmentFillInBits, plusBits, type Residue } from "./alignment.js";

/** Neighbouring fields at constant offsets, which take one bounds check together. */
export interface Run {
  readonly kind: "run";
  /** Each with its skips and alignment. */
  readonly fields: readonly { readonly element: ElementTerm; readonly lengthInBits: number }[];
}

/** The bits that a term takes, if it is a plain field of constant extent. */
function extentInBits(term: Term, start: Residue): number | undefined {
  if (term.kind !== "element" || term.occurs.kind !== "once" || term.nillable) return undefined;
  const { content, framing, statements } = term;
  if (statements.tests.some(({ condition }) => "pattern" in condition)) return undefined;
  if (content.kind === "enumeration") return extentInBits(content.rep, start);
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
  return framing.leadingSkipInBits + fill + lengthInBits + framing.trailingSkipInBits;
}

/** The longest run that starts at `terms[first]`, if it has more than one field. */
export function runAt(terms: readonly Term[], first: number, start: Residue): Run | undefined {
  const fields: Run["fields"][number][] = [];
  for (let at = first, residue = start; at < terms.length; at++) {
    const element = terms[at]!;
    const lengthInBits = extentInBits(element, residue);
    if (lengthInBits === undefined || element.kind !== "element") break;
    fields.push({ element, lengthInBits });
    residue = plusBits(residue, lengthInBits);
    // A test must have its say even if the data is too short for what follows.
    if (element.statements.tests.length > 0) break;
  }
  return fields.length > 1 ? { kind: "run", fields } : undefined;
}
