import { Fault } from "../core/errors.js";
import type { Unscaled } from "../numbers/virtual-point.js";

/** Checks a length that came from an expression, and returns it. */
export function checkedLength(length: number, min: number, max: number, multipleOf = 1): number {
  if (length < 0) throw new Fault(`the length is negative: ${length}`, "schema");
  if (length >= min && length <= max && length % multipleOf === 0) return length;
  const step = multipleOf > 1 ? `, in steps of ${multipleOf}` : "";
  throw new Fault(`the length is ${length} bit(s), but must be from ${min} to ${max}${step}`);
}

/** Checks that an integer fits a field, and returns it. One bit is never signed. */
export function fitBits(value: bigint, count: number, signed: boolean): bigint {
  if (value === (signed && count > 1 ? BigInt.asIntN : BigInt.asUintN)(count, value)) return value;
  throw new Fault(`${value} does not fit in ${count} bit(s)`);
}

/** The bits of the fewest whole bytes that hold an integer. */
export function fewestBits(value: bigint, signed: boolean): number {
  const digits = (value < 0n ? ~value : value).toString(2).length;
  return Math.ceil((digits + (signed ? 1 : 0)) / 8) * 8;
}

export function unsignedDigits(value: Unscaled): Unscaled {
  if (typeof value === "number" ? value >= 0 : value[0] !== "-") return value;
  throw new Fault("the value is negative, but the representation has no sign");
}
