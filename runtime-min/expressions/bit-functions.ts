import { Fault } from "../core/errors.js";

const rawBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function checkedShiftCount(count: number, widthInBits: number): number {
  if (count < widthInBits) return count;
  throw new Fault(`cannot shift a value of ${widthInBits} bits by ${count}`, "schema");
}

export function checkedBitNumber(bitNumber: number): number {
  if (bitNumber >= 1 && bitNumber <= 8) return bitNumber;
  throw new Fault(`dfdl:testBit numbers bits from 1 to 8, but was given ${bitNumber}`, "schema");
}

export function wrapTo64Bits(value: bigint, signed: boolean): bigint {
  return signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value);
}

export function doubleFromRawLong(bits: bigint): number {
  rawBits.setBigInt64(0, bits);
  return rawBits.getFloat64(0);
}

export function doubleToRawLong(value: number): bigint {
  rawBits.setFloat64(0, value);
  return rawBits.getBigInt64(0);
}
