import type { ElementTerm, Expression, Term } from "../terms/term.js";
import { anywhereWithin } from "../terms/traits.js";
import type { Instance } from "./instances.js";
import { subexpressionsOf, type Needs } from "./needs.js";

/** Where forward references can form chains as long as an array. See unparse/chains.ts. */
export interface Chains {
  /** The arrays whose occurrences both wait for one that an index picks, and are waited for. */
  readonly arrays: ReadonlySet<ElementTerm>;
  holdsArray(term: Term): boolean;
}

export function findChains(
  instances: readonly Instance[],
  needs: Needs,
  pending: ReadonlySet<Expression>,
): Chains {
  const picking = new Set<Expression>();
  const picked = new Set<ElementTerm>();
  for (const [expression, typed] of instances.flatMap((each) => [...each.typed])) {
    for (const node of pending.has(expression) ? subexpressionsOf(typed) : []) {
      if (node.kind !== "query" || node.path.kind !== "descent") continue;
      const ways = node.path.ways.filter((way) => needs.entryRead(node, way));
      for (const { index, elements } of ways.flatMap(({ steps }) => steps)) {
        if (!index || !elements[0]!.isArray) continue;
        picking.add(expression);
        for (const element of elements) picked.add(element);
      }
    }
  }
  const picks = anywhereWithin(({ expressions }) => expressions.some((each) => picking.has(each)));
  const arrays = new Set([...picked].filter((each) => each.isArray && picks(each)));
  const holdsArray = anywhereWithin((term) => term.kind === "element" && arrays.has(term));
  return { arrays, holdsArray };
}
