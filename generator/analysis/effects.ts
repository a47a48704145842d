import { isExpression } from "../schema/properties.js";
import { anywhereWithin } from "../terms/traits.js";

/* What a term can change besides the position, and so what a point of uncertainty must save. */

export const discriminates = anywhereWithin(({ statements }) =>
  statements.tests.some(({ kind }) => kind === "discriminator"),
);

/** Reading counts, since it bars a later dfdl:setVariable. */
export const touchesVariables = anywhereWithin(
  (term) =>
    term.statements.setVariables.length + term.statements.newVariables.length > 0 ||
    (term.kind === "sequence" && term.layer !== undefined) ||
    term.expressions.some(({ source }) => isExpression(source) && source.text.includes("$")),
);

export const notesRecoverableErrors = anywhereWithin(({ statements }) =>
  statements.tests.some(({ recoverable }) => recoverable),
);

export const opensLayer = anywhereWithin((term) => term.kind === "sequence" && !!term.layer);

export const confines = anywhereWithin((term) => {
  if (term.kind === "choice") return term.lengthInBits !== undefined;
  if (term.kind === "sequence") {
    return (
      !!term.layer || (!!term.separator && term.children.some(({ kind }) => kind !== "element"))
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
