import type { TypedExpression } from "../../generator/analysis/paths.js";
import { represent } from "../../generator/expressions/type-expression.js";
import type { VariableDeclaration } from "../../generator/schema/components.js";
import type { ValueType } from "../../generator/schema/value-type.js";
import type { Expression, Term } from "../../generator/terms/term.js";
import type { Local, Operand } from "../code/code.js";
import { Fact, type Place } from "../context/place.js";

/* What an expression can name beside the nodes that are open. */

/** The element at hand, once it has a value or a node. */
export interface Self {
  readonly value: Operand;
  readonly side?: Local | undefined;
}

const self = new Fact<Self & { readonly term: Term }>();

export function withSelf(place: Place, own: Self): Place {
  return place.knowing(self, { ...own, term: place.term });
}

export function selfOf(place: Place): Self | undefined {
  const known = place.recall(self);
  return known?.term === place.term ? known : undefined;
}

/** The variables whose instances are constants of the function here. */
export const localVariables = new Fact<ReadonlyMap<VariableDeclaration, Operand>>();

export function typedOf(place: Place, expression: Expression, type?: ValueType): TypedExpression {
  const typed = place.frame.instance.typed.get(expression)!;
  return type ? represent(typed, type) : typed;
}

/** Whether the value is undefined in a pass of the unparser that lacks what it needs. */
export function isPending(place: Place, expression: Expression): boolean {
  return place.unparses && place.plan.pending.has(expression);
}
