import type { ElementTerm, Term } from "../terms/term.js";
import { canBeZeroLength, closesCycle, innerTerms, perTerm } from "../terms/traits.js";

/* How many elements a term can make from nothing. Shared types make these exponential in the schema. */

function sum(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 0);
}

/** A long value that is spelled out in the schema counts as one element for each 16 characters. */
function ownSize({ content, defaultValue }: ElementTerm): number {
  const text = content.kind === "calculated" ? content.value.source.text : String(defaultValue);
  return text.length > 1024 ? text.length >> 4 : 1;
}

/** Those of one occurrence that takes no data, with one occurrence of each array in it. */
export const emptySize: (term: Term) => number = perTerm((term) => {
  if (!canBeZeroLength(term)) return 0;
  if (closesCycle(term)) return 1;
  const sizes = innerTerms(term).map(emptySize);
  if (term.kind === "choice") return sizes.reduce((most, size) => Math.max(most, size), 0);
  return sum(sizes) + (term.kind === "element" ? ownSize(term) : 0);
});

/** The occurrences that an unparser supplies where the infoset has none. */
export function suppliedCount(term: Term): number {
  if (term.kind !== "element") return 1;
  const { kind, min } = term.occurs;
  return kind === "once" || kind === "fixed" || kind === "implicit" ? min : 0;
}

/** The fewest elements of one occurrence for which the infoset has nothing. */
export const suppliedSize: (term: Term) => number = perTerm((term) => {
  if (closesCycle(term)) return 1;
  const sizes = innerTerms(term).map(
    (each) => suppliedCount(each) && suppliedCount(each) * suppliedSize(each),
  );
  if (term.kind === "choice")
    return sizes.reduce((least, size) => Math.min(least, size), sizes[0] ?? 0);
  return Math.min(sum(sizes) + (term.kind === "element" ? 1 : 0), Number.MAX_SAFE_INTEGER);
});
