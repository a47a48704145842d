import type { VariableDeclaration } from "../schema/components.js";
import { gathered } from "../terms/memo.js";
import type { Expression } from "../terms/term.js";
import { elementsOf } from "../terms/traits.js";
import { termsOf, type Instance } from "./instances.js";
import { subexpressionsOf } from "./needs.js";

/** The variables that expressions anywhere inside an instance read. */
const readsWithin: (instance: Instance) => ReadonlySet<VariableDeclaration> = gathered(
  ({ typed, children }) => [
    ...[...typed.values()]
      .flatMap(subexpressionsOf)
      .flatMap((node) => (node.kind === "variable" ? [node.variable] : [])),
    ...[...children.values()].flatMap((child) => [...readsWithin(child)]),
  ],
);

/**
 * The variables whose new instances can be constants of the generated function: each has its value
 * from the start, and nothing sets it or reads it inside a complex element.
 */
export function findLocalVariables(
  instances: readonly Instance[],
  pending: ReadonlySet<Expression>,
): ReadonlySet<VariableDeclaration> {
  const renewed = new Set<VariableDeclaration>();
  const shared = new Set<VariableDeclaration>();
  for (const { type, children } of instances) {
    for (const term of termsOf(type.group)) {
      const { newVariables, setVariables } = term.statements;
      const layer = term.kind === "sequence" ? term.layer : undefined;
      for (const { variable } of setVariables) shared.add(variable);
      for (const each of [...(layer?.parameters ?? []), ...(layer?.results ?? [])])
        shared.add(each);
      for (const { variable, value } of newVariables) {
        const isReadInside = elementsOf(term).some((element) => {
          const child = children.get(element);
          return child && readsWithin(child).has(variable);
        });
        const isKnown = value && !pending.has(value);
        const isLocal = isKnown && !isReadInside;
        (isLocal ? renewed : shared).add(variable);
      }
    }
  }
  return new Set([...renewed].filter((each) => !shared.has(each)));
}
