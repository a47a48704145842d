import type { ElementTerm, Term } from "../terms/term.js";
import { anywhereWithin, innerTerms, isRepresented } from "../terms/traits.js";
import { isBox } from "./effects.js";

/* The lengths that records state, and that may be wrong. See cursors/wrong-lengths.ts in the runtime. */

export function hasStatedLength(term: Term): boolean {
  const content = term.kind === "element" ? term.content : undefined;
  return (
    !!content && "length" in content && ["expression", "prefixed"].includes(content.length.kind)
  );
}

export const statesLengths = anywhereWithin(
  (term) => hasStatedLength(term) || (term.kind === "element" && term.occurs.kind === "expression"),
);

/** Text or bytes of any length that are no field, as an imported copybook has them. */
function isFiller({ content, hidden, name, isArray }: ElementTerm): boolean {
  if (content.kind !== "simple" || content.conversion.kind !== "none" || isArray) return false;
  const isOpen = ["expression", "delimited", "endOfParent"].includes(content.length.kind);
  return isOpen && (hidden || /^filler/i.test(name));
}

/** The terms at the end of a record that a length which is too long can leave with slack. */
export function findSlackTerms(record: ElementTerm): ReadonlySet<Term> {
  const found = new Set<Term>();
  const isInLength = new Map<Term, boolean>([[record, false]]);
  for (const [term, isInside] of isInLength) {
    const isStated = hasStatedLength(term);
    if (term.kind === "element" && term.content.kind !== "complex") {
      if (isFiller(term) && (isInside || isStated)) found.add(term);
    } else if (!isBox(term) || (isStated && !isInside)) {
      if (isStated) found.add(term);
      const inner = innerTerms(term).filter(isRepresented);
      for (const last of term.kind === "choice" ? inner : inner.slice(-1)) {
        if (last.kind !== "element" || !last.isArray) isInLength.set(last, isInside || isStated);
      }
    }
  }
  return found;
}
