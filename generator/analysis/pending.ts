import type { VariableDeclaration } from "../schema/components.js";
import type { ComplexType, Expression, Term } from "../terms/term.js";
import { termsOf, type Instance } from "./instances.js";
import type { TypedExpression } from "./paths.js";
import { subexpressionsOf, waysOf, type Needs } from "./needs.js";
import { variablesSetWithin } from "./variables.js";

/** Whether a term can be written in part while the expression waits. Otherwise it is skipped. */
export function canWait({ property }: Expression): boolean {
  return ["outputValueCalc", "length", "setVariable", "newVariableInstance"].includes(property);
}

/** The variables without a default that an unparser may read before it sets them. */
export function findAwaited(
  instances: readonly Instance[],
  needs: Needs,
  document: ComplexType,
): ReadonlySet<VariableDeclaration> {
  const set = variablesSetWithin(document.group);
  const awaited = new Set<VariableDeclaration>();
  for (const { typed } of instances) {
    for (const [{ property, directions }, expression] of typed) {
      if (property !== "outputValueCalc" || !directions.includes("unparse")) continue;
      for (const node of subexpressionsOf(expression)) {
        if (node.kind === "variable" && !node.variable.defaultValue && set.has(node.variable))
          awaited.add(node.variable);
      }
    }
  }
  const global = new Set(awaited);
  for (const { type } of instances) {
    for (const { variable } of termsOf(type.group).flatMap(
      ({ statements }) => statements.newVariables,
    )) {
      if (!awaited.has(variable)) continue;
      needs.anchors.add(type);
      global.delete(variable);
    }
  }
  if (global.size > 0) needs.anchors.add(document);
  return awaited;
}

/** The expressions that may need output that is not yet written. See unparse/forward.ts. */
export function findPending(
  instances: readonly Instance[],
  needs: Needs,
  awaited: ReadonlySet<VariableDeclaration>,
): ReadonlySet<Expression> {
  const pending = new Set<Expression>();
  if (needs.anchors.size === 0) return pending;
  const variables = new Set(awaited);

  const mayMiss = (node: TypedExpression, term: Term): boolean => {
    if (node.kind === "variable") return variables.has(node.variable);
    if (node.kind !== "query") return false;
    return waysOf(node.path).some((way) => {
      const entry = needs.entryRead(node, way);
      if (entry !== undefined && (entry !== "value" || way.forward)) return true;
      const { elements } = way.steps.at(-1)!;
      if (entry === undefined && elements[0] !== term) return false;
      return elements.some(({ outputValue }) => outputValue && pending.has(outputValue));
    });
  };

  for (let size = -1; size !== pending.size + variables.size;) {
    size = pending.size + variables.size;
    for (const { type, typed } of instances) {
      for (const term of termsOf(type.group)) {
        for (const expression of term.expressions) {
          if (!expression.directions.includes("unparse") || pending.has(expression)) continue;
          if (!subexpressionsOf(typed.get(expression)!).some((node) => mayMiss(node, term)))
            continue;
          pending.add(expression);
          if (!canWait(expression))
            for (const each of variablesSetWithin(term)) variables.add(each);
        }
        const { newVariables, setVariables } = term.statements;
        for (const { variable, value } of [...newVariables, ...setVariables]) {
          if (value && pending.has(value)) variables.add(variable);
        }
        if (term.kind === "sequence")
          for (const each of term.layer?.results ?? []) variables.add(each);
      }
    }
  }
  return pending;
}
