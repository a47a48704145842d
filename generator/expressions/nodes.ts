import { Fault } from "../../runtime-min/core/errors.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";
import type { ValueType } from "../schema/value-type.js";
import { constantValue, type ExpressionRuntimeName } from "./constants.js";
import { operandsOf } from "./operands.js";
import type { Operator, Typed } from "./typed.js";

/* Builders of typed nodes, which fold constants as they go. */

/** The value of a decimal or double in integers, by which a later cast can avoid it altogether. */
export interface Ratio {
  readonly numerator: Expression;
  /** Positive. */
  readonly denominator: bigint;
  /** The node only approximates the ratio, though with the same floor and ceiling. */
  readonly isRounded: boolean;
}

/** A node under construction. Nothing in this stage looks inside a path. */
export type Expression = Typed<unknown> & {
  readonly ratio?: Ratio | undefined;
  /** A literal double as it was written. */
  readonly numeral?: string;
  /** With daffodilCompatibility: a decimal keeps its scale, and text is counted in code units. */
  readonly likeDaffodil?: boolean | undefined;
};

export const booleanType: ValueType = { primitive: "boolean" };
export const stringType: ValueType = { primitive: "string" };
export const decimalType: ValueType = { primitive: "decimal" };
export const doubleType: ValueType = { primitive: "double" };
/** Always held as a `bigint`. */
export const bigIntType: ValueType = { primitive: "integer" };

/** Gives up the expression at hand with a schema error. */
export function reject(message: string): never {
  throw new Fault(message, "schema");
}

export function isFloating(primitive: Primitive): primitive is "float" | "double" {
  return primitive === "float" || primitive === "double";
}

export function literal(value: Value, type: ValueType): Expression {
  return { kind: "literal", value, type };
}

/** A string, a boolean or a double. */
export function plainLiteral(value: string | boolean | number): Expression {
  if (typeof value === "string") return literal(value, stringType);
  return literal(value, typeof value === "boolean" ? booleanType : doubleType);
}

/** The same JavaScript value as another type. */
export function retyped(expression: Expression, type: ValueType): Expression {
  const copy = { ...expression, type };
  delete copy.ratio;
  return copy;
}

/** A constant that fails is left to fail if and when it is reached. */
function folded(expression: Expression): Expression {
  if (operandsOf(expression).some(({ kind }) => kind !== "literal" && kind !== "constant")) {
    return expression;
  }
  try {
    const value = constantValue(expression);
    return value === undefined ? expression : literal(value, expression.type);
  } catch (error) {
    if (error instanceof Fault) return expression;
    throw error;
  }
}

export function unary(operator: "-" | "!", operand: Expression): Expression {
  return folded({ kind: "unary", operator, operand, type: operand.type });
}

export function binary(
  operator: Operator,
  left: Expression,
  right: Expression,
  type: ValueType,
): Expression {
  return folded({ kind: "binary", operator, left, right, type });
}

export function logical(operator: "&&" | "||", left: Expression, right: Expression): Expression {
  if (left.kind === "literal") return left.value === (operator === "&&") ? right : left;
  return binary(operator, left, right, booleanType);
}

export function builtIn(
  name: Extract<Expression, { kind: "builtIn" }>["name"],
  operands: readonly Expression[],
  type: ValueType,
): Expression {
  return folded({ kind: "builtIn", name, operands, type });
}

export function call(
  name: ExpressionRuntimeName,
  operands: readonly Expression[],
  type: ValueType,
): Expression {
  return folded({ kind: "call", name, operands, fallible: false, type });
}

export function fallibleCall(
  name: ExpressionRuntimeName,
  operands: readonly Expression[],
  type: ValueType,
): Expression {
  return folded({ kind: "call", name, operands, fallible: true, type });
}

/** Both branches are already of `type`, and held alike. */
export function choose(
  test: Expression,
  then: Expression,
  otherwise: Expression,
  type: ValueType,
): Expression {
  if (test.kind === "literal") return test.value ? then : otherwise;
  return { kind: "if", test, then, else: otherwise, type };
}

/** Whether it ends in an error every time, and so can stand for a value of any type. */
export function neverReturns(expression: Expression): boolean {
  if (expression.kind === "if") {
    return neverReturns(expression.then) && neverReturns(expression.else);
  }
  if (expression.kind !== "call") return false;
  return ["raiseExpressionError", "raiseSchemaError", "rejectArgument"].includes(expression.name);
}
