import type { Primitive } from "../../../runtime-min/core/simple-types.js";
import { isBigInteger, valueType, type ValueType } from "../../schema/value-type.js";
import {
  absoluteBounds,
  isNonNegative,
  isWithin,
  limitedTo,
  productBounds,
  unionOf,
  type Bounds,
} from "../bounds.js";
import { compare } from "../comparisons.js";
import { convert } from "../conversions.js";
import {
  asBigInt,
  bigIntOperation,
  checkedAs,
  heldAs,
  integerArithmetic,
  integerLiteral,
  integerType,
  knownInteger,
  saturated,
  tightened,
} from "../integers.js";
import {
  bigIntType,
  binary,
  call,
  doubleType,
  fallibleCall,
  plainLiteral,
  reject,
  type Expression,
  neverReturns,
} from "../nodes.js";
import { orFailIfReached } from "../late-faults.js";
import { onValues, type FunctionTable } from "./definition.js";

export const widthsInBits: ReadonlyMap<Primitive, number> = new Map([
  ["byte", 8],
  ["short", 16],
  ["int", 32],
  ["long", 64],
  ["unsignedByte", 8],
  ["unsignedShort", 16],
  ["unsignedInt", 32],
  ["unsignedLong", 64],
]);

/** JavaScript's bitwise operators give these, and take any safe integer modulo 2^32. */
const int32 = valueType("int");
const uint32 = valueType("unsignedInt");

function isSigned(primitive: Primitive): boolean {
  return !primitive.startsWith("unsigned");
}

function widthOf({ type: { primitive } }: Expression): number {
  return (
    widthsInBits.get(primitive) ??
    reject(`bit functions need an xs:long, an xs:unsignedLong or a subtype, not an xs:${primitive}`)
  );
}

/** The value within the bounds of its own type, which arithmetic may have exceeded. */
function word(value: Expression): Expression {
  widthOf(value);
  return convert(value, value.type.primitive);
}

function bitwiseBounds(operator: "&" | "|" | "^", left: Bounds, right: Bounds): Bounds {
  const masks = operator === "&" ? [left, right].filter(isNonNegative) : [];
  if (masks.length > 0) return masks.map(({ max }): Bounds => ({ min: 0n, max })).reduce(limitedTo);
  const both = unionOf(left, right);
  const limit = 1n << BigInt(absoluteBounds(both).max!.toString(2).length);
  return { min: isNonNegative(both) ? 0n : -limit, max: limit - 1n };
}

/** The low 32 bits of an operator's result, read as `type`, which is within int32 or uint32. */
function lowWord(result: Expression, type: ValueType): Expression {
  if (isWithin(type, int32)) return tightened(heldAs(result, type));
  return tightened(binary(">>>", result, integerLiteral(0), type));
}

function bitwise(operator: "&" | "|" | "^", first: Expression, second: Expression): Expression {
  const [left, right] = [word(first), word(second)];
  if (isSigned(left.type.primitive) !== isSigned(right.type.primitive)) {
    const types = `xs:${left.type.primitive} and xs:${right.type.primitive}`;
    reject(`a bit function needs two signed or two unsigned integers, not ${types}`);
  }
  const { primitive } = (widthOf(left) >= widthOf(right) ? left : right).type;
  const bounds = limitedTo(bitwiseBounds(operator, left.type, right.type), valueType(primitive));
  const type = integerType(primitive, bounds);
  const fitsWord = isWithin(type, int32) || isWithin(type, uint32);
  if (fitsWord && !isBigInteger(left.type) && !isBigInteger(right.type)) {
    return lowWord(binary(operator, left, right, int32), type);
  }
  return bigIntOperation(operator, left, right, type);
}

function invert(value: Expression): Expression {
  const { primitive } = value.type;
  const operand = word(value);
  const allOnes = isSigned(primitive) ? -1n : valueType(primitive).max!;
  return integerArithmetic("-", integerLiteral(allOnes), operand, primitive);
}

function shiftCount(count: Expression, widthInBits: number): Expression {
  const unsigned = convert(count, "unsignedInt");
  const type = { primitive: "int", min: 0n, max: BigInt(widthInBits - 1) } as const;
  if (isWithin(unsigned.type, type)) return unsigned;
  return fallibleCall("checkedShiftCount", [unsigned, integerLiteral(widthInBits)], type);
}

function shiftLeft(value: Expression, by: Expression): Expression {
  const widthInBits = widthOf(value);
  const [operand, count] = [word(value), shiftCount(by, widthInBits)];
  const { primitive } = value.type;
  const type = valueType(primitive);
  const factors = { min: 1n << count.type.min!, max: 1n << count.type.max! };
  const product = integerType(primitive, productBounds(operand.type, factors));
  const losesBits = !isWithin(product, type);
  if (!losesBits && knownInteger(count) !== undefined) {
    return integerArithmetic("*", operand, integerLiteral(factors.min), primitive);
  }
  if (widthInBits === 64) {
    if (!losesBits) return bigIntOperation("<<", operand, count, product);
    const shifted = bigIntOperation("<<", operand, count, bigIntType);
    return call("wrapTo64Bits", [shifted, plainLiteral(isSigned(primitive))], type);
  }
  const shifted = binary("<<", operand, count, int32);
  if (!losesBits || widthInBits === 32) return lowWord(shifted, losesBits ? type : product);
  if (!isSigned(primitive)) return binary("&", shifted, integerLiteral(type.max!), type);
  const spareBits = integerLiteral(32 - widthInBits);
  return binary(">>", binary("<<", shifted, spareBits, int32), spareBits, type);
}

function shiftRight(value: Expression, by: Expression): Expression {
  const [operand, count] = [word(value), shiftCount(by, widthOf(value))];
  const [least, most] = [count.type.min!, count.type.max!];
  const { primitive, min, max } = operand.type;
  const type = integerType(
    primitive,
    unionOf({ min: min! >> least, max: max! >> least }, { min: min! >> most, max: max! >> most }),
  );
  if (most < 32n && isWithin(operand.type, int32)) return binary(">>", operand, count, type);
  if (most < 32n && isWithin(operand.type, uint32)) return binary(">>>", operand, count, type);
  if (isNonNegative(operand.type) && knownInteger(count) !== undefined) {
    return integerArithmetic("/", operand, integerLiteral(1n << least), primitive);
  }
  return bigIntOperation(">>", operand, count, type);
}

/** Bit 1 is the least significant. */
function testBit(data: Expression, bitNumber: Expression): Expression {
  const type = { primitive: "int", min: 1n, max: 8n } as const;
  const given = saturated(convert(bitNumber, "integer"));
  const checked = isWithin(given.type, type)
    ? given
    : fallibleCall("checkedBitNumber", [given], type);
  const count = integerArithmetic("-", checked, integerLiteral(1));
  const mask = binary("<<", integerLiteral(1), count, int32);
  return compare("ne", binary("&", convert(data, "unsignedByte"), mask, int32), integerLiteral(0));
}

/** The first argument is the least significant bit. */
function setBits(...bits: Expression[]): Expression {
  const bitType = { primitive: "unsignedByte", min: 0n, max: 1n } as const;
  return bits
    .map((bit) => checkedAs(convert(bit, "integer"), bitType))
    .map((bit, index) => integerArithmetic("*", bit, integerLiteral(1 << index)))
    .reduce((sum, term) => integerArithmetic("+", sum, term, "unsignedByte"));
}

export const bitFunctions: FunctionTable = {
  "dfdl:testBit": onValues(2, testBit),
  "dfdl:setBits": {
    arity: 8,
    build(operands, scope) {
      const bits = operands.map((operand) => scope.value(operand));
      return (
        bits.find(neverReturns) ?? orFailIfReached(scope, "processing", () => setBits(...bits))
      );
    },
  },
  "dfdlx:bitAnd": onValues(2, (left, right) => bitwise("&", left, right)),
  "dfdlx:bitOr": onValues(2, (left, right) => bitwise("|", left, right)),
  "dfdlx:bitXor": onValues(2, (left, right) => bitwise("^", left, right)),
  "dfdlx:bitNot": onValues(1, invert),
  "dfdlx:leftShift": onValues(2, shiftLeft),
  "dfdlx:rightShift": onValues(2, shiftRight),
  "dfdlx:doubleFromRawLong": onValues(1, (bits) =>
    call("doubleFromRawLong", [asBigInt(convert(bits, "long"))], doubleType),
  ),
  "dfdlx:doubleToRawLong": onValues(1, (value) =>
    call("doubleToRawLong", [convert(value, "double")], valueType("long")),
  ),
};
