import { Fault, quote } from "../core/errors.js";
import type { IntegerPrimitive } from "../core/simple-types.js";
import { inexactFault } from "../numbers/exact-numbers.js";
import { bigIntOf } from "../values/big-integer.js";
import { decimalFromNumber, decimalFromNumeral } from "../values/decimal.js";
import { floatOfNumeral } from "../values/float-rounding.js";
import { doubleLexical } from "../values/floating-text.js";
import {
  decimalFromLexical,
  integerFromLexical,
  outOfRange,
  plainDigitsValue,
} from "../values/lexical.js";
import { signedMagnitude, smallFromDouble } from "../values/small-number.js";

/** Returns the value if it is within the bounds, which `range` describes. NaN never is. */
export function numberWithin(value: number, min: number, max: number, range: string): number {
  return value >= min && value <= max ? value : outOfRange(value, range);
}

/** An infinite `number` stands for no bound. */
export function bigIntWithin(
  value: bigint,
  min: bigint | number,
  max: bigint | number,
  range: string,
): bigint {
  return value >= min && value <= max ? value : outOfRange(value, range);
}

export function castTextToNumber(text: string, primitive: IntegerPrimitive, max: number): number {
  const plain = plainDigitsValue(text);
  return plain >= 0 && plain <= max ? plain : Number(integerFromLexical(text, primitive));
}

export function castTextToBigInt(text: string, primitive: IntegerPrimitive): bigint {
  return BigInt(integerFromLexical(text, primitive));
}

/** Daffodil's xs:integer takes the text of any decimal, and drops the fraction. */
export function castTextToInteger(text: string): bigint {
  const plain = plainDigitsValue(text);
  if (plain >= 0) return bigIntOf(plain);
  return castDecimalToBigInt(decimalFromLexical(text, "integer"));
}

export function castDecimalToBigInt(decimal: string): bigint {
  const point = decimal.indexOf(".");
  const whole = point < 0 ? decimal : decimal.slice(0, point);
  return BigInt(whole.length < 16 ? Number(whole) : whole);
}

/** Of a decimal or a large integer. */
export function castExactToFloat(value: string | bigint): number {
  return floatOfNumeral(String(value));
}

function notFinite(value: number, wanted: string): never {
  throw new Fault(`${quote(doubleLexical(value))} cannot be converted to ${wanted}`);
}

export function castDoubleToBigInt(value: number): bigint {
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : notFinite(value, "an integer");
}

/** The decimal with the fewest digits that gives the same double. */
export function castDoubleToDecimal(value: number): string {
  const small = smallFromDouble(value);
  if (small) return decimalFromNumber(signedMagnitude(small), small.places);
  return decimalFromNumeral(String(value)) ?? notFinite(value, "a decimal");
}

/** For the option `int64`. */
export function exactNumber(integer: bigint): number {
  const number = Number(integer);
  if (Number.isSafeInteger(number)) return number;
  throw inexactFault(integer);
}
