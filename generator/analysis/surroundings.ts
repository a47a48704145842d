import { cautiously, fixedPoint } from "../terms/memo.js";
import type { ElementTerm, Term } from "../terms/term.js";
import { innerTerms, isRepresented } from "../terms/traits.js";
import { isBox } from "./effects.js";

/** Facts about a term that depend on where it is used. */
export interface Surroundings {
  /** The terms that have it directly inside them. */
  parentsOf(term: Term): readonly Term[];
  /** Whether some use is inside a specified length or a layer. */
  isInBox(term: Term): boolean;
  /** Whether nothing comes after it in the document, in any use. */
  endsDocument(term: Term): boolean;
  /** Its path, or for a group its element's. Where uses differ, `//` stands for what does. */
  pathOf(term: Term): string;
}

function parentsWithin(root: Term): Map<Term, Term[]> {
  const parents = new Map<Term, Term[]>([[root, []]]);
  for (const term of parents.keys()) {
    for (const child of innerTerms(term)) {
      if (parents.has(child)) parents.get(child)!.push(term);
      else parents.set(child, [term]);
    }
  }
  return parents;
}

function isLastIn(parent: Term, term: Term): boolean {
  if (parent.kind !== "sequence") return true;
  const isInOrder = !parent.unordered && parent.separator?.position !== "postfix";
  return isInOrder && parent.children.findLast(isRepresented) === term;
}

export function surroundingsIn(root: ElementTerm): Surroundings {
  let parents: Map<Term, Term[]> | undefined;
  const parentsOf = (term: Term) => (parents ??= parentsWithin(root)).get(term) ?? [];
  const isInBox = fixedPoint(
    (term: Term): boolean => parentsOf(term).some((parent) => isBox(parent) || isInBox(parent)),
    false,
  );
  const endsDocument = fixedPoint(
    (term: Term): boolean =>
      !term.framing.terminator &&
      term.framing.trailingSkipInBits === 0 &&
      !(term.kind === "element" && term.isArray) &&
      parentsOf(term).every((parent) => isLastIn(parent, term) && endsDocument(parent)),
    true,
  );
  const pathOf = cautiously((term: Term): string => {
    const [first = "", ...others] = new Set(parentsOf(term).map(pathOf));
    const outer = others.length > 0 ? "/" : first;
    return term.kind === "element" ? `${outer}/${term.name}` : outer;
  }, "/");
  return { parentsOf, isInBox, endsDocument, pathOf };
}
