import { decimalScale, decimalUnscaled } from "../../runtime-min/values/decimal.js";
import { isBigInteger } from "../schema/value-type.js";
import type { ArithmeticOperator } from "../syntax/xpath-tree.js";
import { isNonNegative, quotientBounds, safeBounds, sumBounds } from "./bounds.js";
import {
  integerArithmetic,
  integerLiteral,
  integerType,
  isInteger,
  knownInteger,
} from "./integers.js";
import { binary, builtIn, doubleType, type Expression, type Ratio } from "./nodes.js";

/*
 * Dividing integers gives a decimal or a double, which is most often cast straight back, as in
 * `xs:int(../a div 4 + 5)`. Following the value as a ratio lets that cast be done in integers.
 */

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

function constantRatio(numerator: bigint, denominator: bigint): Ratio {
  const common = greatestCommonDivisor(numerator, denominator);
  return { ...wholeRatio(integerLiteral(numerator / common)), denominator: denominator / common };
}

function times(integer: Expression, factor: bigint): Expression {
  return integerArithmetic("*", integer, integerLiteral(factor));
}

export function wholeRatio(numerator: Expression): Ratio {
  return { numerator, denominator: 1n, isRounded: false };
}

export function ratioOf(expression: Expression): Ratio | undefined {
  if (isInteger(expression)) return wholeRatio(expression);
  if (expression.kind !== "literal") return expression.ratio;
  const { value, type } = expression;
  if (type.primitive === "decimal" && typeof value === "string") {
    const scale = decimalScale(value);
    return constantRatio(decimalUnscaled(value, scale), 10n ** BigInt(scale));
  }
  if (type.primitive !== "double" || typeof value !== "number") return undefined;
  const scaled = value * 2 ** 16;
  return Number.isSafeInteger(scaled) ? constantRatio(BigInt(scaled), 2n ** 16n) : undefined;
}

/** The ratios of both, if both are exact. */
function exactRatios(left: Expression, right: Expression): [Ratio, Ratio] | undefined {
  const [first, second] = [ratioOf(left), ratioOf(right)];
  return first && second && !first.isRounded && !second.isRounded ? [first, second] : undefined;
}

/** Both as numerators over one denominator, and that denominator. */
export function commonNumerators(
  left: Expression,
  right: Expression,
): [Expression, Expression, bigint] | undefined {
  const ratios = exactRatios(left, right);
  if (!ratios) return undefined;
  const [first, second] = ratios;
  const common = greatestCommonDivisor(first.denominator, second.denominator);
  return [
    times(first.numerator, second.denominator / common),
    times(second.numerator, first.denominator / common),
    (first.denominator / common) * second.denominator,
  ];
}

function combine(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
): [Expression, bigint] | undefined {
  if (operator === "+" || operator === "-") {
    const common = commonNumerators(left, right);
    return common && [integerArithmetic(operator, common[0], common[1]), common[2]];
  }
  const ratios = exactRatios(left, right);
  if (!ratios) return undefined;
  const [first, second] = ratios;
  if (operator === "*") {
    const product = integerArithmetic("*", first.numerator, second.numerator);
    return [product, first.denominator * second.denominator];
  }
  const divisor = knownInteger(second.numerator);
  if (operator !== "div" || divisor === undefined || divisor <= 0n) return undefined;
  return [times(first.numerator, second.denominator), first.denominator * divisor];
}

/** Notes on `result`, the decimal or double that the operator gives, its ratio if it has one. */
export function withRatio(
  result: Expression,
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
): Expression {
  const combined = combine(operator, left, right);
  if (!combined) return result;
  const [numerator, denominator] = combined;
  const isDouble = result.type.primitive === "double";
  if (isDouble && (isBigInteger(numerator.type) || denominator > safeBounds.max)) return result;
  const isRounded = (isDouble ? 2n ** 52n : 10n ** 12n) % denominator !== 0n;
  return { ...result, ratio: { numerator, denominator, isRounded } };
}

export function truncatedRatio({ numerator, denominator }: Ratio): Expression {
  return integerArithmetic("/", numerator, integerLiteral(denominator));
}

/** The floor or ceiling, where integers give it cheaply. */
export function roundedRatio(ratio: Ratio, rounding: "floor" | "ceiling"): Ratio | undefined {
  const divisor = integerLiteral(ratio.denominator);
  const bias = integerLiteral(rounding === "floor" ? 0n : ratio.denominator - 1n);
  const dividend = integerArithmetic("+", ratio.numerator, bias);
  if (isNonNegative(dividend.type)) return wholeRatio(integerArithmetic("/", dividend, divisor));
  const bounds = sumBounds(quotientBounds(dividend.type, divisor.type), { min: -1n, max: 0n });
  const type = integerType("integer", bounds);
  if ([dividend.type, divisor.type, type].some(isBigInteger)) return undefined;
  return wholeRatio(builtIn("Math.floor", [binary("/", dividend, divisor, doubleType)], type));
}
