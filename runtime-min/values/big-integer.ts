import { Fault } from "../core/errors.js";

const smallBigInts = /* @__PURE__ */ Array.from({ length: 1000 }, (_, value) => BigInt(value));

/** `BigInt` of an integer. V8 makes each in its runtime, so the small ones are made once. */
export function bigIntOf(integer: number): bigint {
  return integer >= 0 && integer < 1000 ? smallBigInts[integer | 0]! : BigInt(integer);
}

const longInteger = /* @__PURE__ */ BigInt(2 ** 1000);
const longNegativeInteger = /* @__PURE__ */ BigInt(-(2 ** 1000));

export function isLongInteger(value: bigint): boolean {
  return value > longInteger || value < longNegativeInteger;
}

/** The digits of two operands together: twice the default of maxNumberDigits, and some more. */
const maxOperandDigits = 2_200_000;

/** Bounds the time of one operation, and what a chain of them can grow to. */
export function checkOperandDigits(count: number): void {
  if (count <= maxOperandDigits) return;
  throw new Fault(`the operands have more than ${maxOperandDigits} digits`, "limit");
}

export function multiplyBigInts(left: bigint, right: bigint): bigint {
  if (isLongInteger(left) || isLongInteger(right)) {
    checkOperandDigits((left.toString(16).length + right.toString(16).length) * Math.log10(16));
  }
  return left * right;
}
