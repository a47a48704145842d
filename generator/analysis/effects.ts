import { anywhereWithin, canTrail } from "../terms/traits.js";

/* What a term can change besides the position, and so what a point of uncertainty must save. */

export const discriminates = anywhereWithin(({ statements }) =>
  statements.tests.some(({ kind }) => kind === "discriminator"),
);

export const touchesVariables = anywhereWithin(
  (term) =>
    term.statements.setVariables.length + term.statements.newVariables.length > 0 ||
    (term.kind === "sequence" && term.layer !== undefined),
);

export const notesRecoverableErrors = anywhereWithin(({ statements }) =>
  statements.tests.some(({ recoverable }) => recoverable),
);

/** Text counts its own long fields, so only these can make a failed attempt go far unnoticed. */
export const mayReadFar = anywhereWithin(
  (term) =>
    term.kind === "element" &&
    (term.isArray ||
      (term.content.kind === "simple" && term.content.representation.kind === "bytes")),
);

export const opensLayer = anywhereWithin((term) => term.kind === "sequence" && !!term.layer);

export const confines = anywhereWithin((term) => {
  if (term.kind === "choice") return term.lengthInBits !== undefined;
  if (term.kind === "sequence") {
    return (
      !!term.layer ||
      (!!term.separator && term.children.some((each) => each.kind !== "element" && canTrail(each)))
    );
  }
  const { content } = term;
  return content.kind === "complex" && !["implicit", "delimited"].includes(content.length.kind);
});

export const usesLeastSignificantBitFirst = anywhereWithin(
  ({ framing }) => framing.leastSignificantBitFirst === true,
);

export const usesMostSignificantBitFirst = anywhereWithin(
  ({ framing }) => framing.leastSignificantBitFirst === false,
);
