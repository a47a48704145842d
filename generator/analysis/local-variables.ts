import type { VariableDeclaration } from "../schema/components.js";
import type { Expression } from "../terms/term.js";
import { elementsOf } from "../terms/traits.js";
import { termsOf, type Instance } from "./instances.js";
import { subexpressionsOf } from "./needs.js";

/** For each instance, the variables that expressions anywhere inside it read. */
function readsWithin(instances: readonly Instance[]): Map<Instance, Set<VariableDeclaration>> {
  const reads = new Map<Instance, Set<VariableDeclaration>>();
  for (const instance of instances) {
    const own = [...instance.typed.values()]
      .flatMap(subexpressionsOf)
      .flatMap((node) => (node.kind === "variable" ? [node.variable] : []));
    const inner = [...instance.children.values()].flatMap((child) => [...reads.get(child)!]);
    reads.set(instance, new Set([...own, ...inner]));
  }
  return reads;
}

/**
 * The variables whose new instances can be constants of the generated function: each has its value
 * from the start, and nothing sets it or reads it inside a complex element. `instances` has each before
 * those that contain it.
 */
export function findLocalVariables(
  instances: readonly Instance[],
  pending: ReadonlySet<Expression>,
): ReadonlySet<VariableDeclaration> {
  const renewed = new Set<VariableDeclaration>();
  const shared = new Set<VariableDeclaration>();
  let reads: Map<Instance, Set<VariableDeclaration>> | undefined;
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
          return child && (reads ??= readsWithin(instances)).get(child)!.has(variable);
        });
        const isKnown = value && !pending.has(value);
        const isLocal = isKnown && !isReadInside;
        (isLocal ? renewed : shared).add(variable);
      }
    }
  }
  return new Set([...renewed].filter((each) => !shared.has(each)));
}
