import type { VariableDeclaration } from "../schema/components.js";
import type { Analysis } from "./analyse.js";
import { waysOf, type QueryNode } from "./needs.js";
import type { Step } from "./paths.js";

/* Which parts of an expression can fail. */

/** Reading such a variable in the other direction is an error. */
export function isOneWay({ direction }: VariableDeclaration): boolean {
  return direction !== "both";
}

/** A variable that has a default and is never assigned cannot fail, and need not note a read. */
export function isSettled(
  { assigned }: Pick<Analysis, "assigned">,
  variable: VariableDeclaration,
): boolean {
  return variable.defaultValue !== undefined && !assigned.has(variable);
}

/** Whether a parser's query can throw. */
export function queryCanFail({ path, query }: QueryNode): boolean {
  if (query.kind === "exists") return waysOf(path).length > 1;
  if (query.kind === "count") return false;
  if (query.kind !== "value" || path.kind === "open") return true;
  const [way, other] = path.ways;
  const isSure = ({ conditional, index, elements }: Step) =>
    !conditional && !index && elements.length === 1 && !elements[0]!.nillable;
  return other !== undefined || way!.forward || !way!.steps.every(isSure);
}
