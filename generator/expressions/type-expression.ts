import { Fault } from "../../runtime-min/core/errors.js";
import { fromLexical } from "../../runtime-min/values/lexical.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { SourceText } from "../schema/source-text.js";
import { constantText, isExpression } from "../schema/properties.js";
import { isBigInteger, valueType, type ValueType } from "../schema/value-type.js";
import { parseExpression } from "../syntax/xpath.js";
import { checkSyntax } from "./check-syntax.js";
import { constantValue } from "./constants.js";
import { convert, isNumeric } from "./conversions.js";
import { checkedAs, heldAs, isInteger, exactly, saturated, tightened } from "./integers.js";
import { literal, neverReturns, reject, retyped, type Expression } from "./nodes.js";
import type { Scope } from "./scope.js";
import type { Environment, Typed } from "./typed.js";

export interface Target {
  readonly primitive: Primitive;
  /**
   * A length or a number of occurrences: an integer that is always a `number`. It may be negative,
   * and one beyond 2^53 - 1 becomes that. The caller checks it against what is possible.
   * As a "number", an integer beyond that ends the parse.
   */
  readonly as?: "count" | "number";
}

const maxQuotedLength = 200;

function quoted({ text }: SourceText): string {
  const line = text.trim().replace(/\s+/g, " ");
  return line.length > maxQuotedLength ? `${line.slice(0, maxQuotedLength)}…` : line;
}

/** Whether Daffodil takes a result of one type for the other without complaint. */
function isImplicit(from: Primitive, to: Primitive): boolean {
  if (from === to) return true;
  if (!isNumeric(from) || !isNumeric(to)) return from === "anyURI" && to === "string";
  return isIntegerPrimitive(from) || to === "decimal" || (from === "float" && to === "double");
}

function noteCoercion(from: Primitive, to: Primitive, { source, environment }: Scope): void {
  const complaint = `the result is an xs:${from} where an xs:${to} is needed; write xs:${to}(…)`;
  if (!environment.tunables.allowExpressionResultCoercion) reject(complaint);
  environment.diagnostics.warn(
    "deprecatedExpressionResultCoercion",
    `in ${quoted(source)}: ${complaint}, since automatic conversion is deprecated`,
    source.location,
  );
}

function toTarget(value: Expression, { primitive, as }: Target): Expression {
  if (as === "number") return exactly(convert(value, primitive));
  if (as !== "count") return convert(value, primitive);
  return saturated(isInteger(value) ? value : convert(value, "long"));
}

function checkSource(target: Target, scope: Scope): Expression {
  const { source } = scope;
  const { primitive } = target;
  if (!isExpression(source)) {
    const value = fromLexical(primitive, constantText(source));
    return toTarget(tightened(literal(value, valueType(primitive))), target);
  }
  const { diagnostics, tunables } = scope.environment;
  const onSurplus = () => {
    const message = `in ${quoted(source)}: what follows the closing brace is ignored`;
    diagnostics.warn("textAfterExpression", message, source.location);
  };
  const value = scope.value(parseExpression(source.text, tunables.maxExpressionDepth, onSurplus));
  const result = toTarget(value, target);
  if (!neverReturns(value) && !isImplicit(value.type.primitive, primitive)) {
    noteCoercion(value.type.primitive, primitive, scope);
  }
  // An expression that fails before it looks at any data is a schema error.
  constantValue(result);
  return retyped(result, result.type);
}

/**
 * Checks an expression, or reads a literal, and converts it to the target. The type of the result
 * may have narrower bounds than the target's, and says how an integer is held.
 */
export function typeExpression<Path>(
  source: SourceText,
  target: Target,
  environment: Environment<Path>,
): Typed<Path> {
  const likeDaffodil = environment.tunables.daffodilCompatibility;
  const scope: Scope = {
    source,
    environment,
    value: (syntax) => ({ ...tightened(checkSyntax(syntax, scope)), likeDaffodil }),
  };
  try {
    return checkSource(target, scope) as Typed<Path>;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { diagnostics } = environment;
    if (error.kind === "unsupported") {
      return diagnostics.unsupported(`${error.message}, in ${quoted(source)}`, source.location);
    }
    const subject = isExpression(source) ? `in ${quoted(source)}: ` : "";
    return diagnostics.fail(subject + error.message, source.location);
  }
}

/** Holds an integer as `type` does. It fails if it is beyond the bounds of `type`. */
export function represent<Path>(typed: Typed<Path>, type: ValueType): Typed<Path> {
  if (!isInteger(typed) || !isIntegerPrimitive(type.primitive)) return typed;
  const checked = checkedAs(typed, type);
  const isHeldAlike = isBigInteger(checked.type) === isBigInteger(type);
  return (isHeldAlike ? checked : heldAs(checked, type)) as Typed<Path>;
}
