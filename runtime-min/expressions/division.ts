import { Fault } from "../core/errors.js";
import { castDoubleToBigInt } from "./casts.js";

export function divisionByZero(): never {
  throw new Fault("division by zero");
}

export function numberDivisor(value: number): number {
  return value === 0 ? divisionByZero() : value;
}

export function bigIntDivisor(value: bigint): bigint {
  return value === 0n ? divisionByZero() : value;
}

export function integerDivideDoubles(dividend: number, divisor: number): bigint {
  const quotient = dividend / numberDivisor(divisor);
  if (Number.isFinite(quotient)) return castDoubleToBigInt(quotient);
  throw new Fault("integer division gives NaN or an infinity");
}
