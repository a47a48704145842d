import type { Binding } from "../../runtime-min/infoset/description.js";
import { XSI_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { fixedPoint } from "../../generator/terms/memo.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { canBeNull, elementsOf } from "../../generator/terms/traits.js";

/* Where Daffodil declares namespaces in an XML infoset, and in which order. */

function byPrefix([left]: Binding, [right]: Binding): number {
  return left < right ? -1 : 1;
}

/** An element's own bindings, and those of its children on which no two of them disagree. */
export const bindingsOf: (element: ElementTerm) => readonly Binding[] = fixedPoint<
  ElementTerm,
  readonly Binding[]
>(
  (term) => {
    const { prefix, namespace, content } = term;
    const children = content.kind === "complex" ? elementsOf(content.type.group) : [];
    const agreed = new Map<string, string | undefined>();
    for (const [key, name] of children.flatMap(bindingsOf)) {
      agreed.set(key, !agreed.has(key) || agreed.get(key) === name ? name : undefined);
    }
    const inherited = agreed.get("");
    agreed.set(prefix, namespace);
    const isDefaultLast = inherited !== undefined && inherited === agreed.get("");
    if (canBeNull(term)) agreed.set("xsi", XSI_NAMESPACE);
    const all = [...agreed].filter((each): each is [string, string] => each[1] !== undefined);
    all.sort(byPrefix);
    return isDefaultLast ? [...all.slice(1), all[0]!] : all;
  },
  [],
  (assumed, found) => (found.length > assumed.length ? found : assumed),
);
