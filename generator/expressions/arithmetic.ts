import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { valueType } from "../schema/value-type.js";
import type { ArithmeticOperator } from "../syntax/xpath-tree.js";
import type { ExpressionRuntimeName } from "./constants.js";
import { convert, requireNumeric } from "./conversions.js";
import { checkedAs, integerArithmetic, integerLiteral, isInteger, nonZero } from "./integers.js";
import {
  bigIntType,
  binary,
  builtIn,
  call,
  decimalType,
  doubleType,
  fallibleCall,
  isFloating,
  plainLiteral,
  unary,
  type Expression,
} from "./nodes.js";
import { commonNumerators, withRatio } from "./ratios.js";

/** Two integers of one family have room in an xs:long. */
const longFamilies: readonly (readonly Primitive[])[] = [
  ["byte", "short", "int", "long"],
  ["unsignedByte", "unsignedShort", "unsignedInt"],
];

const unboundedPrimitives: readonly Primitive[] = ["decimal", "integer", "nonNegativeInteger"];

const symbols = { "+": "+", "-": "-", "*": "*", div: "/", idiv: "/", mod: "%" } as const;

const decimalFunctions = {
  "+": "addDecimals",
  "-": "subtractDecimals",
  "*": "multiplyDecimals",
  div: "divideDecimals",
  mod: "remainderOfDecimals",
} satisfies Record<string, ExpressionRuntimeName>;

/** The type in which Daffodil combines two numbers. */
export function promotedPrimitive(left: Primitive, right: Primitive): Primitive {
  const both = [left, right];
  if (both.every(isIntegerPrimitive)) {
    const fitLong = longFamilies.some((family) => both.every((each) => family.includes(each)));
    return fitLong ? "long" : "integer";
  }
  if (both.some((each) => unboundedPrimitives.includes(each))) return "decimal";
  return left === "float" && right === "float" ? "float" : "double";
}

function integerDivide(left: Expression, right: Expression): Expression {
  const floating = isFloating(left.type.primitive);
  const common = floating ? undefined : commonNumerators(left, right);
  if (common) return integerArithmetic("/", common[0], common[1]);
  if (!floating) return fallibleCall("integerDivideDecimals", [left, right], bigIntType);
  const quotient = fallibleCall("integerDivideDoubles", [left, right], bigIntType);
  return checkedAs(quotient, valueType("long"));
}

/** Both operands are floats, both doubles or both decimals. */
function fractional(operator: ArithmeticOperator, left: Expression, right: Expression): Expression {
  if (operator === "idiv") return integerDivide(left, right);
  if (left.type.primitive === "decimal") {
    const build = operator === "div" || operator === "mod" ? fallibleCall : call;
    const result = left.likeDaffodil
      ? build("scaledArithmetic", [plainLiteral(operator), left, right], decimalType)
      : build(decimalFunctions[operator], [left, right], decimalType);
    return withRatio(result, operator, left, right);
  }
  const result = binary(symbols[operator], left, right, doubleType);
  if (left.type.primitive === "float") return builtIn("Math.fround", [result], left.type);
  return withRatio(result, operator, left, right);
}

export function arithmetic(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
): Expression {
  requireNumeric(left, `the left operand of "${operator}"`);
  requireNumeric(right, `the right operand of "${operator}"`);
  const primitive = promotedPrimitive(left.type.primitive, right.type.primitive);
  if (!isIntegerPrimitive(primitive)) {
    return fractional(operator, convert(left, primitive), convert(right, primitive));
  }
  if (operator !== "div") return integerArithmetic(symbols[operator], left, right, primitive);
  return primitive === "long"
    ? fractional(operator, convert(left, "double"), convert(nonZero(right), "double"))
    : fractional(operator, convert(left, "decimal"), convert(right, "decimal"));
}

export function negate(value: Expression): Expression {
  const { primitive } = requireNumeric(value, 'the operand of "-"').type;
  if (isInteger(value)) return integerArithmetic("-", integerLiteral(0), value, primitive);
  return primitive === "decimal" ? call("negateDecimal", [value], decimalType) : unary("-", value);
}
