import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { floatingElements } from "./sequence.js";
import type { ElementTerm, Term } from "./term.js";
import { isRepresented, perTerm } from "./traits.js";

function reachesEnd(term: Term): boolean {
  return (
    term.kind === "element" &&
    "length" in term.content &&
    term.content.length.kind === "endOfParent"
  );
}

/** The elements in a term whose lengthKind endOfParent refers to something outside it. */
export const endOfParentElements: (term: Term) => readonly ElementTerm[] = perTerm((term) => {
  if (term.kind === "element") return reachesEnd(term) ? [term] : [];
  const isBox = term.kind === "choice" ? term.lengthInBits !== undefined : term.layer !== undefined;
  return isBox ? [] : term.children.flatMap(endOfParentElements);
});

/** The text of several bytes a character that reaches the end of a term, at any depth. */
const wideTextAtEnd: (term: Term) => readonly ElementTerm[] = perTerm((term) =>
  endOfParentElements(term).flatMap((element) => {
    const { content } = element;
    if (content.kind === "complex")
      return content.closesCycle ? [] : wideTextAtEnd(content.type.group);
    if (content.kind !== "simple" || content.representation.kind !== "text") return [];
    const { charset } = content.representation.encoding;
    return charset && charset.widthInBits !== 8 ? [element] : [];
  }),
);

/** What a term holds, if its own length is not in characters. */
function boxedInBytes(term: Term): readonly Term[] {
  if (term.kind === "choice") return term.lengthInBits === undefined ? [] : term.children;
  if (term.kind === "sequence" || term.content.kind !== "complex") return [];
  const { length, type, encoding } = term.content;
  if (!("unitInBits" in length) || length.unitInBits === 0) return [];
  const isCharacters =
    length.unitInBits !== 8 && length.unitInBits === encoding?.charset?.widthInBits;
  return isCharacters ? [] : [type.group];
}

/** The rules of section 12.3.6 that concern one term. */
export function checkEndOfParent(term: Term, diagnostics: Diagnostics): void {
  const refuse = (elements: readonly ElementTerm[], why: string) => {
    for (const { location } of elements) {
      diagnostics.error(`an element with lengthKind endOfParent ${why}`, location, "lengthKind");
    }
  };
  const { terminator, trailingSkipInBits } = term.framing;
  if (terminator || trailingSkipInBits > 0) {
    refuse(endOfParentElements(term), "cannot be followed by a terminator or trailingSkip");
  }
  refuse(
    boxedInBytes(term).flatMap(wideTextAtEnd),
    "needs a single-byte encoding, unless the length of its parent is in characters",
  );
  if (term.kind === "element") {
    const { content } = term;
    if (term.isArray) refuse(endOfParentElements(term), "cannot be an array");
    if (content.kind === "complex" && ["implicit", "delimited"].includes(content.length.kind)) {
      refuse(
        endOfParentElements(content.type.group),
        'needs a parent whose length is known; give that dfdl:lengthKind="explicit" or "prefixed"',
      );
    }
  } else if (term.kind === "sequence") {
    const represented = term.children.filter(isRepresented);
    refuse(represented.slice(0, -1).flatMap(endOfParentElements), "must be the last in its parent");
    if (
      term.separator?.position === "postfix" ||
      term.unordered ||
      floatingElements(term).length > 0
    ) {
      refuse(endOfParentElements(term), "needs an ordered sequence without a postfix separator");
    }
  }
}
