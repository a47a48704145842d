import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { fixedPoint, perObject } from "./memo.js";
import type { ComplexType, Document, ElementTerm, GroupTerm, Term } from "./term.js";
import { anywhereWithin, closesCycle, innerTerms } from "./traits.js";

/* Types that contain themselves, which the tunable allowRecursion permits. */

export const holdsRecursion = anywhereWithin(closesCycle);

/** Whether an element of the type can lie inside another. */
export const isRecursive: (type: ComplexType) => boolean = perObject((type) => {
  if (!holdsRecursion(type.group)) return false;
  const reached = new Set<ComplexType>();
  const addInner = ({ members }: ComplexType) => {
    for (const { content } of members.keys())
      if (content.kind === "complex") reached.add(content.type);
  };
  addInner(type);
  for (const each of reached) addInner(each);
  return reached.has(type);
});

export function hasRecursiveType({ content }: ElementTerm): boolean {
  return content.kind === "complex" && isRecursive(content.type);
}

/** Whether a term has a finite infoset. */
const canEnd: (term: Term) => boolean = fixedPoint((term) => {
  if (term.kind === "choice") return term.children.some(canEnd);
  if (term.kind === "element") {
    const { kind, min } = term.occurs;
    if (term.nillable || min === 0 || kind === "parsed" || kind === "expression") return true;
  }
  return innerTerms(term).every(canEnd);
}, false);

/** For an element that closes a cycle. */
export function checkRecursionEnds(element: ElementTerm, diagnostics: Diagnostics): void {
  if (canEnd(element)) return;
  const message = `every ${element.name} must contain another, without end; make it optional, or a branch of a choice`;
  diagnostics.error(message, element.location);
}

/** A type with terms of its own, in which `next` is replaced. */
function copyOfLevel(type: ComplexType, next: ElementTerm, replacement: ElementTerm): ComplexType {
  const copies = new Map<Term, Term>([[next, replacement]]);
  const copyOf = <T extends Term>(term: T): T => {
    if (!copies.has(term)) {
      const inner = term.kind === "element" ? {} : { children: term.children.map(copyOf) };
      copies.set(term, { ...term, ...inner });
    }
    return copies.get(term) as T;
  };
  return {
    ...type,
    ...(isRecursive(type) && { name: `outer ${type.name}`, levelOf: type }),
    group: copyOf<GroupTerm>(type.group),
    members: new Map([...type.members].map(([element, member]) => [copyOf(element), member])),
    choices: new Map([...type.choices].map(([choice, cases]) => [copyOf(choice), cases])),
  };
}

/**
 * The same document, in which no type on the `route` from the root to some records contains itself.
 * The records are then told from their namesakes further in by their term alone.
 */
export function unrollRoute(
  document: Document,
  route: readonly ElementTerm[],
): { readonly document: Document; readonly route: readonly ElementTerm[] } {
  const elements = [document.root, ...route];
  if (!elements.slice(0, -1).some(hasRecursiveType)) return { document, route };
  const copies: ElementTerm[] = [];
  for (let at = elements.length - 1; at >= 0; at--) {
    const element = elements[at]!;
    let { content } = element;
    if (content.kind === "complex") {
      const [inner] = copies;
      const type = inner ? copyOfLevel(content.type, elements[at + 1]!, inner) : content.type;
      content = { ...content, type, closesCycle: false };
    }
    copies.unshift({ ...element, content });
  }
  const root = copies.shift()!;
  const type = copyOfLevel(document.type, document.root, root);
  return { document: { ...document, root, type }, route: copies };
}
