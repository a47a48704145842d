import {
  isCalendarPrimitive,
  isIntegerPrimitive,
  type Primitive,
} from "../../runtime-min/core/simple-types.js";
import { isBigInteger, valueType, type ValueType } from "../schema/value-type.js";
import {
  checkedAs,
  heldAs,
  integerLiteral,
  isInteger,
  rangeArguments,
  tightened,
  withoutNegativeZero,
} from "./integers.js";
import {
  bigIntType,
  binary,
  booleanType,
  builtIn,
  call,
  decimalType,
  doubleType,
  fallibleCall,
  isFloating,
  literal,
  neverReturns,
  plainLiteral,
  reject,
  retyped,
  stringType,
  type Expression,
} from "./nodes.js";
import { ratioOf, truncatedRatio, wholeRatio } from "./ratios.js";

export function isNumeric(primitive: Primitive): boolean {
  return isIntegerPrimitive(primitive) || isFloating(primitive) || primitive === "decimal";
}

export function requireNumeric(value: Expression, role: string): Expression {
  if (isNumeric(value.type.primitive)) return value;
  return reject(`${role} must be a number, but is an xs:${value.type.primitive}`);
}

function toText(value: Expression): Expression {
  const { primitive } = value.type;
  if (primitive === "float") return call("floatLexical", [value], stringType);
  if (primitive === "double") return call("doubleLexical", [value], stringType);
  if (primitive === "hexBinary") return call("hexFromBytes", [value], stringType);
  if (primitive === "decimal" && value.likeDaffodil)
    return call("scaledDecimalText", [value], stringType);
  if (isInteger(value) || primitive === "boolean") return builtIn("String", [value], stringType);
  return retyped(value, stringType);
}

function fromText(text: Expression, type: ValueType): Expression {
  const { primitive } = type;
  const named = [text, plainLiteral(primitive)];
  switch (primitive) {
    case "string":
    case "anyURI":
      return retyped(text, type);
    case "boolean":
      return fallibleCall("booleanFromLexical", [text], type);
    case "decimal":
      return fallibleCall(
        text.likeDaffodil ? "scaledDecimalFromLexical" : "decimalFromLexical",
        [text],
        type,
      );
    case "float":
    case "double":
      return fallibleCall("floatingFromLexical", named, type);
    case "hexBinary":
      return fallibleCall("hexBinaryFromLexical", [text], type);
    case "date":
    case "time":
      return fallibleCall("calendarFromLexical", named, type);
    case "dateTime":
      return fallibleCall("castTextToDateTime", [text], type);
    case "integer":
    case "nonNegativeInteger":
      return checkedAs(fallibleCall("castTextToInteger", [text], bigIntType), type);
    default:
      if (isBigInteger(type)) return fallibleCall("castTextToBigInt", named, type);
      return fallibleCall("castTextToNumber", [...named, plainLiteral(Number(type.max))], type);
  }
}

function numberToInteger(value: Expression, type: ValueType): Expression {
  if (isInteger(value)) return checkedAs(value, type);
  const ratio = ratioOf(value);
  if (ratio) return checkedAs(truncatedRatio(ratio), type);
  if (value.type.primitive === "decimal") {
    return checkedAs(call("castDecimalToBigInt", [value], bigIntType), type);
  }
  if (isBigInteger(type)) {
    return checkedAs(fallibleCall("castDoubleToBigInt", [value], bigIntType), type);
  }
  const whole = withoutNegativeZero(builtIn("Math.trunc", [value], doubleType));
  return fallibleCall("numberWithin", [whole, ...rangeArguments(type, false)], type);
}

function numberToDouble(value: Expression): Expression {
  if (isFloating(value.type.primitive)) return retyped(value, doubleType);
  if (!isInteger(value) || isBigInteger(value.type)) return builtIn("Number", [value], doubleType);
  return { ...retyped(value, doubleType), ratio: wholeRatio(value) };
}

/** What a double cannot hold exactly is rounded from its digits, and so only once. */
function numberToFloat(value: Expression, type: ValueType): Expression {
  const source = value.numeral === undefined ? value : plainLiteral(value.numeral);
  const isHeldAsDouble = isInteger(source)
    ? !isBigInteger(source.type)
    : isFloating(source.type.primitive);
  return isHeldAsDouble
    ? builtIn("Math.fround", [numberToDouble(source)], type)
    : call("castExactToFloat", [source], type);
}

function numberToDecimal(value: Expression): Expression {
  const name = value.likeDaffodil ? "castDoubleToScaledDecimal" : "castDoubleToDecimal";
  if (!isInteger(value)) return fallibleCall(name, [value], decimalType);
  return { ...builtIn("String", [value], decimalType), ratio: wholeRatio(value) };
}

/** Zero and NaN are false. */
function numberToBoolean(value: Expression): Expression {
  if (value.type.primitive === "decimal" && value.likeDaffodil) {
    const order = call("compareDecimals", [value, literal("0", decimalType)], doubleType);
    return binary("!==", order, plainLiteral(0), booleanType);
  }
  if (isFloating(value.type.primitive)) {
    return binary(">", builtIn("Math.abs", [value], value.type), plainLiteral(0), booleanType);
  }
  const zero = isInteger(value)
    ? heldAs(integerLiteral(0), isBigInteger(value.type) ? bigIntType : valueType("int"))
    : literal("0", decimalType);
  return binary("!==", value, zero, booleanType);
}

function fromNumber(value: Expression, type: ValueType): Expression | undefined {
  switch (type.primitive) {
    case "boolean":
      return numberToBoolean(value);
    case "decimal":
      return numberToDecimal(value);
    case "double":
      return numberToDouble(value);
    case "float":
      return numberToFloat(value, type);
    default:
      return isIntegerPrimitive(type.primitive) ? numberToInteger(value, type) : undefined;
  }
}

function castCalendar(value: Expression, to: Primitive): Expression {
  const names = [plainLiteral(value.type.primitive), plainLiteral(to)];
  return fallibleCall("castCalendar", [value, ...names], { primitive: to });
}

function tryConvert(value: Expression, to: Primitive): Expression | undefined {
  const from = value.type.primitive;
  const type = valueType(to);
  if (neverReturns(value)) {
    return retyped(value, isIntegerPrimitive(to) ? integerLiteral(0, to).type : type);
  }
  if (from === to && !isInteger(value)) return value;
  if (to === "string") return toText(value);
  if (from === "string" || from === "anyURI") return fromText(value, type);
  if (from === "boolean") {
    return fromNumber(builtIn("Number", [value], { primitive: "int", min: 0n, max: 1n }), type);
  }
  if (from === "date" && to === "dateTime") return castCalendar(value, to);
  return isNumeric(from) ? fromNumber(value, type) : undefined;
}

/** The conversion that Daffodil makes wherever a value of another type is needed. */
export function convert(value: Expression, to: Primitive): Expression {
  const converted = tryConvert(value, to);
  if (converted) return { ...tightened(converted), likeDaffodil: value.likeDaffodil };
  return reject(`an xs:${value.type.primitive} cannot be converted to an xs:${to}`);
}

/** What a constructor function does (section 18.5.1): it can also take a dateTime apart. */
export function cast(value: Expression, to: Primitive): Expression {
  const isPart = value.type.primitive === "dateTime" && isCalendarPrimitive(to);
  return isPart && to !== "dateTime" ? castCalendar(value, to) : convert(value, to);
}
