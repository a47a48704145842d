import { fixedPoint } from "../terms/memo.js";
import type { Term } from "../terms/term.js";
import { anywhereWithin, canTrail, innerTerms } from "../terms/traits.js";

/* What a term can change besides the position, and so what a point of uncertainty must save. */

export const discriminates = anywhereWithin(({ statements }) =>
  statements.tests.some(({ kind }) => kind === "discriminator"),
);

export const touchesVariables = anywhereWithin(
  (term) =>
    term.statements.setVariables.length + term.statements.newVariables.length > 0 ||
    (term.kind === "sequence" && term.layer !== undefined),
);

export const holdsNullIfBad = anywhereWithin((term) => term.kind === "element" && !!term.nullIfBad);

export const notesRecoverableErrors = anywhereWithin(
  (term) => holdsNullIfBad(term) || term.statements.tests.some(({ recoverable }) => recoverable),
);

/** Text counts its own long fields, so only these can make a failed attempt go far unnoticed. */
export const mayReadFar = anywhereWithin(
  (term) =>
    term.kind === "element" &&
    (term.isArray ||
      (term.content.kind === "simple" && term.content.representation.kind === "bytes")),
);

export const opensLayer = anywhereWithin((term) => term.kind === "sequence" && !!term.layer);

/** Whether the term gives its content an end: by a specified length, or as a layer. */
export function isBox(term: Term): boolean {
  if (term.kind === "choice") return term.lengthInBits !== undefined;
  if (term.kind === "sequence") return !!term.layer;
  const { content } = term;
  return content.kind === "complex" && !["implicit", "delimited"].includes(content.length.kind);
}

export const confines = anywhereWithin(
  (term) =>
    isBox(term) ||
    (term.kind === "sequence" &&
      !!term.separator &&
      term.children.some((each) => each.kind !== "element" && canTrail(each))),
);

/** Whether a failure can end an element's occurrences. */
function isTried(term: Term): boolean {
  if (term.kind !== "element") return term.kind === "sequence" && term.unordered;
  const { kind, min, max } = term.occurs;
  return kind === "parsed" || (kind === "implicit" && min < max) || term.floating;
}

/** Whether a failure can end occurrences inside the term, other than in a box of their own. */
export const dropsData: (term: Term) => boolean = fixedPoint(
  (term) =>
    (term.kind === "sequence" && isTried(term)) ||
    innerTerms(term).some((each) => isTried(each) || (!isBox(each) && dropsData(each))),
  false,
);

export const notesEndings = anywhereWithin(isTried);

export const notesDroppedData = anywhereWithin(
  (term) =>
    (isBox(term) && dropsData(term)) ||
    (term.kind === "sequence" && !!term.layer?.definition.mayBePadded),
);

export const usesLeastSignificantBitFirst = anywhereWithin(
  ({ framing }) => framing.leastSignificantBitFirst === true,
);

export const usesMostSignificantBitFirst = anywhereWithin(
  ({ framing }) => framing.leastSignificantBitFirst === false,
);
