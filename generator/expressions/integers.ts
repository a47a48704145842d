import { integerRangeText } from "../../runtime-min/values/lexical.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { isBigInteger, withinSafeIntegers, type ValueType } from "../schema/value-type.js";
import {
  isNonNegative,
  isWithin,
  limitedTo,
  mayBeZero,
  negationBounds,
  productBounds,
  quotientBounds,
  remainderBounds,
  safeBounds,
  sumBounds,
  type Bounds,
} from "./bounds.js";
import {
  bigIntType,
  binary,
  builtIn,
  doubleType,
  fallibleCall,
  literal,
  plainLiteral,
  retyped,
  type Expression,
} from "./nodes.js";
import type { Operator } from "./typed.js";

/*
 * Integer arithmetic is exact. The bounds of a node, not its primitive, say whether it is a number
 * or a bigint, and they may exceed those of the primitive until a conversion checks them.
 */

export function isInteger({ type }: Expression): boolean {
  return isIntegerPrimitive(type.primitive);
}

export function integerType(primitive: Primitive, { min, max }: Bounds): ValueType {
  return { primitive, min, max };
}

export function integerLiteral(value: bigint | number, primitive: Primitive = "long"): Expression {
  const type = { primitive, min: BigInt(value), max: BigInt(value) };
  return literal(isBigInteger(type) ? type.min : Number(type.min), type);
}

/** The value of an integer literal. */
export function knownInteger(expression: Expression): bigint | undefined {
  if (expression.kind !== "literal" || !isInteger(expression)) return undefined;
  const { value } = expression;
  return typeof value === "number" || typeof value === "bigint" ? BigInt(value) : undefined;
}

/** Gives an integer literal its exact bounds. */
export function tightened(expression: Expression): Expression {
  const value = knownInteger(expression);
  return value === undefined ? expression : integerLiteral(value, expression.type.primitive);
}

/** Changes the representation to that of `type`, whose bounds are known to hold. */
export function heldAs(integer: Expression, type: ValueType): Expression {
  const isBig = isBigInteger(type);
  if (isBigInteger(integer.type) === isBig) return retyped(integer, type);
  if (integer.kind === "builtIn" && integer.name === (isBig ? "Number" : "BigInt")) {
    const source = integer.operands[0]!;
    if (isInteger(source)) return heldAs(source, type);
  }
  return builtIn(isBig ? "BigInt" : "Number", [integer], type);
}

export function asBigInt(integer: Expression): Expression {
  return heldAs(integer, bigIntType);
}

/** The arguments that follow the value in a call of numberWithin or bigIntWithin. */
export function rangeArguments({ primitive, min, max }: ValueType, isBig: boolean): Expression[] {
  const bound = (value: bigint | undefined, infinity: number): Expression => {
    if (value === undefined) return plainLiteral(infinity);
    return isBig ? literal(value, bigIntType) : plainLiteral(Number(value));
  };
  const text = integerRangeText(primitive, min, max);
  return [bound(min, -Infinity), bound(max, Infinity), plainLiteral(text)];
}

/** The integer as one of `type`, with a range check unless its bounds make that needless. */
export function checkedAs(integer: Expression, type: ValueType): Expression {
  const result = integerType(type.primitive, limitedTo(integer.type, type));
  if (isWithin(integer.type, type)) return heldAs(integer, result);
  const isBig = isBigInteger(integer.type);
  const checked = fallibleCall(
    isBig ? "bigIntWithin" : "numberWithin",
    [integer, ...rangeArguments(type, isBig)],
    integer.type,
  );
  return tightened(heldAs(checked, result));
}

/** An integer as a `number`, where one too large to be exact is an error. Other values stay. */
export function exactly(value: Expression): Expression {
  if (!isBigInteger(value.type)) return value;
  return fallibleCall("exactNumber", [value], withinSafeIntegers(value.type));
}

/** The integer as a `number`, where one too large to be exact is as good as any that large. */
export function saturated(integer: Expression): Expression {
  if (!isBigInteger(integer.type)) return integer;
  let result = builtIn("Number", [integer], doubleType);
  if (!isWithin(integer.type, { max: safeBounds.max })) {
    result = builtIn("Math.min", [result, integerLiteral(safeBounds.max)], doubleType);
  }
  if (!isWithin(integer.type, { min: safeBounds.min })) {
    result = builtIn("Math.max", [result, integerLiteral(safeBounds.min)], doubleType);
  }
  const bounds = limitedTo(integer.type, safeBounds);
  return tightened(retyped(result, integerType(integer.type.primitive, bounds)));
}

/** An operator on both as bigints, with the result held as `type` says. */
export function bigIntOperation(
  operator: Operator,
  left: Expression,
  right: Expression,
  type: ValueType,
): Expression {
  return tightened(heldAs(binary(operator, asBigInt(left), asBigInt(right), bigIntType), type));
}

/** Adding zero turns JavaScript's negative zero, which is no integer, into zero. */
export function withoutNegativeZero(number: Expression): Expression {
  return binary("+", number, integerLiteral(0), number.type);
}

/** Fails on zero. */
export function nonZero(divisor: Expression): Expression {
  if (!mayBeZero(divisor.type)) return divisor;
  const name = isBigInteger(divisor.type) ? "bigIntDivisor" : "numberDivisor";
  return fallibleCall(name, [divisor], divisor.type);
}

/** "/" truncates. */
export type IntegerOperator = "+" | "-" | "*" | "/" | "%";

const resultBounds: Record<IntegerOperator, (left: Bounds, right: Bounds) => Bounds> = {
  "+": sumBounds,
  "-": (left, right) => sumBounds(left, negationBounds(right)),
  "*": productBounds,
  "/": quotientBounds,
  "%": remainderBounds,
};

function mayGiveNegativeZero(operator: IntegerOperator, left: Bounds, right: Bounds): boolean {
  if (operator === "%") return !isNonNegative(left);
  if (operator === "/") return !isNonNegative(left) || !isNonNegative(right);
  if (operator !== "*") return false;
  return (mayBeZero(left) && !isNonNegative(right)) || (mayBeZero(right) && !isNonNegative(left));
}

function isUnbounded({ type }: Expression): boolean {
  return type.min === undefined || type.max === undefined;
}

export function integerArithmetic(
  operator: IntegerOperator,
  left: Expression,
  right: Expression,
  primitive: Primitive = "integer",
): Expression {
  const type = integerType(primitive, resultBounds[operator](left.type, right.type));
  const identity = operator === "+" || operator === "-" ? 0n : 1n;
  if (operator !== "%" && knownInteger(right) === identity) {
    return retyped(left, integerType(primitive, left.type));
  }
  const second = operator === "/" || operator === "%" ? nonZero(right) : right;
  if (operator === "*" && [left, right].every(isUnbounded)) {
    return heldAs(fallibleCall("multiplyBigInts", [left, right].map(asBigInt), bigIntType), type);
  }
  if ([left.type, right.type, type].some(isBigInteger)) {
    return bigIntOperation(operator, left, second, type);
  }
  const result =
    operator === "/"
      ? builtIn("Math.trunc", [binary("/", left, second, doubleType)], type)
      : binary(operator, left, second, type);
  const mayBeNegativeZero = mayGiveNegativeZero(operator, left.type, right.type);
  return tightened(mayBeNegativeZero ? withoutNegativeZero(result) : result);
}
