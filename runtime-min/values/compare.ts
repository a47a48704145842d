import { compareCalendars } from "../calendars/calendar-value.js";
import { isCalendarPrimitive, type Primitive, type Value } from "../core/simple-types.js";
import { compareDecimals } from "./decimal.js";

/** Orders by code point, where JavaScript's operators order by UTF-16 code unit. */
export function compareCodePoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) {
      return left.codePointAt(index)! - right.codePointAt(index)!;
    }
  }
  return left.length - right.length;
}

export function compareHexBinary(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left[index] !== right[index]) return left[index]! - right[index]!;
  }
  return left.length - right.length;
}

/** Negative, zero or positive as `left` is less, equal or greater. NaN if they are unordered. */
export function compareValues(primitive: Primitive, left: Value, right: Value): number {
  if (typeof left === "object" && typeof right === "object") return compareHexBinary(left, right);
  if (typeof left === "string" && typeof right === "string") {
    if (primitive === "decimal") return compareDecimals(left, right);
    if (isCalendarPrimitive(primitive)) return compareCalendars(primitive, left, right);
    return compareCodePoints(left, right);
  }
  return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
}
