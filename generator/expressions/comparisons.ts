import { isCalendarPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { isBigInteger } from "../schema/value-type.js";
import type { ComparisonOperator } from "../syntax/xpath-tree.js";
import { convert, isNumeric } from "./conversions.js";
import { asBigInt, isInteger } from "./integers.js";
import {
  binary,
  booleanType,
  call,
  doubleType,
  fallibleCall,
  isFloating,
  plainLiteral,
  reject,
  type Expression,
} from "./nodes.js";
import { commonNumerators } from "./ratios.js";

const symbols = { eq: "===", ne: "!==", lt: "<", le: "<=", gt: ">", ge: ">=" } as const;

/** Numbers converted so that they can be compared: all doubles, all decimals or all integers. */
export function comparable(numbers: readonly Expression[]): readonly Expression[] {
  if (numbers.every(isInteger)) return numbers;
  const floating = numbers.some(({ type }) => isFloating(type.primitive));
  return numbers.map((number) => convert(number, floating ? "double" : "decimal"));
}

/** Two operands that JavaScript's operator compares as DFDL's does `left` and `right`. */
function numericOperands(left: Expression, right: Expression): readonly Expression[] {
  const both = comparable([left, right]);
  if (both[0]!.type.primitive !== "decimal") {
    return both.some(({ type }) => isBigInteger(type)) ? both.map(asBigInt) : both;
  }
  const common = commonNumerators(left, right);
  if (common) return numericOperands(common[0], common[1]);
  return [call("compareDecimals", both, doubleType), plainLiteral(0)];
}

function comparedPrimitive({ type }: Expression): Primitive {
  return type.primitive === "anyURI" ? "string" : type.primitive;
}

function operandsFor(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
): readonly Expression[] {
  const [primitive, other] = [comparedPrimitive(left), comparedPrimitive(right)];
  if (isNumeric(primitive) && isNumeric(other)) return numericOperands(left, right);
  if (primitive !== other) {
    const wanted = primitive === "string" ? other : other === "string" && primitive;
    const cure = wanted ? `; convert the string with xs:${wanted}(…)` : "";
    reject(`"${operator}" cannot compare an xs:${primitive} with an xs:${other}${cure}`);
  }
  if (isCalendarPrimitive(primitive)) {
    const order = fallibleCall(
      "orderOfCalendars",
      [left, right, plainLiteral(primitive)],
      doubleType,
    );
    return [order, plainLiteral(0)];
  }
  const needsOrder = operator !== "eq" && operator !== "ne";
  if (primitive === "hexBinary") {
    if (needsOrder) reject(`"${operator}" does not apply to xs:hexBinary, which has no order`);
    return [call("compareHexBinary", [left, right], doubleType), plainLiteral(0)];
  }
  if (primitive === "boolean" && needsOrder) return [convert(left, "int"), convert(right, "int")];
  return [left, right];
}

export function compare(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
): Expression {
  const [first, second] = operandsFor(operator, left, right);
  return binary(symbols[operator], first!, second!, booleanType);
}
