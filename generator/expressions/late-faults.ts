import { Fault } from "../../runtime-min/core/errors.js";
import type { Syntax } from "../syntax/xpath-tree.js";
import { constantValue } from "./constants.js";
import { fallibleCall, plainLiteral, stringType, type Expression } from "./nodes.js";
import { requireSingle, select, valueOf } from "./paths.js";
import type { Scope } from "./scope.js";

/*
 * Daffodil finds some faults of an expression only when it evaluates it, so a schema that has one
 * in a part which the data never reaches does run there. Here such a fault is a warning, and an
 * error of the kind that Daffodil gives once it is reached.
 */

export function orFailIfReached(
  { environment, source }: Scope,
  kind: "schema" | "processing",
  build: () => Expression,
): Expression {
  try {
    const built = build();
    constantValue(built);
    return built;
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const message = `${thrown.message}, which is an error wherever it is evaluated`;
    environment.diagnostics.warn("failsIfReached", message, source.location);
    const raise = kind === "schema" ? "raiseSchemaError" : "raiseExpressionError";
    return fallibleCall(raise, [plainLiteral(thrown.message)], stringType);
  }
}

/** The value of an argument for which Daffodil lets a path to a complex element pass. */
export function anyArgument(syntax: Syntax, scope: Scope): Expression {
  if (syntax.kind !== "path") return scope.value(syntax);
  const selection = requireSingle(select(syntax, scope));
  if (selection.type) return scope.value(syntax);
  return orFailIfReached(scope, "schema", () => valueOf(selection));
}
