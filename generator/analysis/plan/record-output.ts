import { subexpressionsOf, waysOf, type QueryNode } from "../needs.js";
import type { ComplexType, ElementTerm, Term } from "../../terms/term.js";
import { elementsOf, hasOwnLength } from "../../terms/traits.js";
import type { Facts } from "./facts.js";

/** Whether something between the term and the element is finished only after what it holds. */
function enclosesInBox(term: Term, element: ElementTerm): boolean {
  if (term.kind === "element" || !elementsOf(term).includes(element)) return false;
  const isBox = term.kind === "choice" ? term.lengthInBits !== undefined : term.layer !== undefined;
  return isBox || term.children.some((child) => enclosesInBox(child, element));
}

/** Whether a query needs records other than their number, or the trailer before its time. */
function needsWhatIsGone(
  { path, query }: QueryNode,
  owners: ReadonlyMap<ComplexType, ElementTerm>,
  record: ElementTerm,
): boolean {
  if (path.kind === "open") {
    const isMeasured = query.kind === "valueLength" || query.kind === "contentLength";
    return isMeasured && owners.get(path.owner) === path.element;
  }
  return waysOf(path).some(({ steps, forward }) =>
    steps.some(({ owner, elements, index }, at) => {
      const next = owners.get(owner);
      if (!next) return false;
      const isLast = at === steps.length - 1;
      if (!elements.includes(next)) {
        const order = [...owner.members.keys()];
        return forward && order.indexOf(elements[0]!) > order.indexOf(next);
      }
      if (next !== record && !isLast) return false;
      return forward || !isLast || !!index || (query.kind !== "count" && query.kind !== "exists");
    }),
  );
}

/** Whether each record can be written and forgotten before the next is known. */
export function canWriteByRecords(
  { instances, needs, pending }: Facts,
  owners: ReadonlyMap<ComplexType, ElementTerm>,
  record: ElementTerm,
): boolean {
  for (const [owner, element] of owners) {
    const { content } = element;
    if (pending.size > 0 && needs.unparse.anchors.has(owner)) return false;
    if (enclosesInBox(owner.group, element)) return false;
    const isOpenEnded = content.kind === "complex" && !hasOwnLength(content);
    if (element !== record && !isOpenEnded) return false;
  }
  return !instances
    .flatMap(({ typed }) => [...typed])
    .filter(([{ directions }]) => directions.includes("unparse"))
    .flatMap(([, expression]) => subexpressionsOf(expression))
    .some((node) => node.kind === "query" && needsWhatIsGone(node, owners, record));
}
