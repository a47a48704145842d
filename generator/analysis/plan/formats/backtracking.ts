import { fixedPoint } from "../../../terms/memo.js";
import type { ElementTerm, Term } from "../../../terms/term.js";
import {
  anywhereWithin,
  canBeMissing,
  canBeZeroLength,
  hasOwnLength,
  innerTerms,
} from "../../../terms/traits.js";

/* How many failures a parser can have. One that has no more than one needs less of the runtime. */

/** See core/run-parser.ts in the runtime. */
export type Manner = "straightThrough" | "untilFailure" | "backtracking";

/** Whether a term can evaluate an expression before it has taken any data. */
export const evaluatesAtStart: (term: Term) => boolean = fixedPoint((term) => {
  if (term.expressions.some(({ directions }) => directions.includes("parse"))) return true;
  const inner = innerTerms(term);
  const isOrdered = term.kind === "sequence" && !term.unordered;
  const first = isOrdered ? inner.findIndex((each) => !canBeMissing(each)) : -1;
  return (first < 0 ? inner : inner.slice(0, first + 1)).some(evaluatesAtStart);
}, false);

function isCounted({ occurs }: ElementTerm): boolean {
  return occurs.kind === "once" || occurs.kind === "fixed" || occurs.kind === "expression";
}

/** Whether one occurrence of a term has just one way to be read, apart from what is inside it. */
function isCertain(term: Term): boolean {
  if (term.framing.initiator || term.framing.terminator) return false;
  switch (term.kind) {
    case "sequence":
      return !term.separator && !term.unordered && !term.layer;
    case "choice":
      return term.dispatch !== undefined;
    case "element":
      return !term.nillable && !term.nullIfBad && term.defaultValue === undefined;
  }
}

const canBacktrack = anywhereWithin(
  (term) => !isCertain(term) || (term.kind === "element" && !isCounted(term)),
);

/** A discriminator that fails disowns the failures before it, and a warning would be given twice. */
const hasEffects = anywhereWithin(
  ({ statements: { tests, setVariables } }) =>
    setVariables.length > 0 || tests.some(({ kind }) => kind === "discriminator"),
);

/** Whether the only attempts in a term are at the occurrences of an array that ends it. */
function endsInArray(term: Term): boolean {
  const inner = innerTerms(term);
  if (!isCertain(term) || term.kind === "choice") return false;
  if (term.kind === "element" && !isCounted(term)) {
    const isPlain = term.occurs.kind !== "stopValue" && !canBeZeroLength(term);
    return isPlain && !evaluatesAtStart(term) && !inner.some(canBacktrack);
  }
  const isOpen =
    term.kind === "sequence" ||
    (term.occurs.kind === "once" && term.content.kind === "complex" && !hasOwnLength(term.content));
  const endsWithIt = term.statements.tests.length === 0 && term.framing.trailingSkipInBits === 0;
  const last = inner.at(-1);
  return (
    isOpen && endsWithIt && !inner.slice(0, -1).some(canBacktrack) && !!last && endsInArray(last)
  );
}

export function mannerOf(root: Term): Manner {
  if (!canBacktrack(root)) return "straightThrough";
  return !hasEffects(root) && endsInArray(root) ? "untilFailure" : "backtracking";
}

export const canFailOnText = anywhereWithin((term) => {
  if (!isCertain(term) || term.kind === "choice") return true;
  if (term.kind !== "element" || term.content.kind !== "simple") return false;
  const { conversion, representation } = term.content;
  return conversion.kind === "codec" || (representation.kind === "text" && !!representation.escape);
});
