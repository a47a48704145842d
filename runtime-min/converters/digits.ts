import { POWERS_OF_TEN } from "../values/small-number.js";

/* Numbers as ASCII, with no string between. Each function returns the index after what it wrote. */

/** A number below 100. Up to there, the product over 1024 is its tens. */
function putPair(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value * 103) >> 10;
  bytes[at] = 0x30 + tens;
  bytes[at + 1] = 0x30 + value - tens * 10;
}

/** So many digits of a magnitude below 2^31, ending before `end`. */
function putSmall(bytes: Uint8Array, start: number, end: number, magnitude: number): void {
  let rest = magnitude | 0;
  for (; end - start >= 2; end -= 2) {
    const higher = (rest / 100) | 0;
    putPair(bytes, end - 2, rest - higher * 100);
    rest = higher;
  }
  if (end > start) bytes[start] = 0x30 + rest;
}

/** The last `count` digits of a safe integer that has no more. */
export function putDigits(bytes: Uint8Array, at: number, magnitude: number, count: number): number {
  const end = at + count;
  if (magnitude <= 0x7fffffff) putSmall(bytes, at, end, magnitude);
  else {
    // A safe integer is at least 1 below the next multiple of the unit, which a double tells apart.
    const higher = Math.floor(magnitude / 1e8);
    putSmall(bytes, at, end - 8, higher);
    putSmall(bytes, end - 8, end, magnitude - higher * 1e8);
  }
  return end;
}

function countDigits(magnitude: number): number {
  if (magnitude < 1e4) return magnitude < 100 ? (magnitude < 10 ? 1 : 2) : magnitude < 1e3 ? 3 : 4;
  if (magnitude < 1e8) return magnitude < 1e6 ? (magnitude < 1e5 ? 5 : 6) : magnitude < 1e7 ? 7 : 8;
  let count = 9;
  while (magnitude >= POWERS_OF_TEN[count]!) count++;
  return count;
}

export function putInteger(bytes: Uint8Array, at: number, value: number): number {
  if (value < 0) bytes[at++] = 0x2d;
  const magnitude = Math.abs(value);
  return putDigits(bytes, at, magnitude, countDigits(magnitude));
}

/** The canonical form of `unscaled` divided by ten to the power of `scale`. */
export function putDecimal(bytes: Uint8Array, at: number, unscaled: number, scale: number): number {
  if (scale <= 0 || unscaled === 0) {
    const end = putInteger(bytes, at, unscaled);
    if (scale >= 0 || unscaled === 0) return end;
    bytes.fill(0x30, end, end - scale);
    return end - scale;
  }
  if (unscaled < 0) bytes[at++] = 0x2d;
  const magnitude = Math.abs(unscaled);
  let end = putDigits(bytes, at, magnitude, Math.max(countDigits(magnitude), scale + 1));
  const point = end - scale;
  while (end > point && bytes[end - 1] === 0x30) end--;
  if (end === point) return end;
  for (let from = end; from > point; from--) bytes[from] = bytes[from - 1]!;
  bytes[point] = 0x2e;
  return end + 1;
}

/** A 64-bit integer, of which only the high half may be negative. */
export function putHalves(bytes: Uint8Array, at: number, high: number, low: number): number {
  if (Math.abs(high) < 0x1fffff) return putInteger(bytes, at, high * 2 ** 32 + low);
  if (high < 0) {
    bytes[at++] = 0x2d;
    high = low === 0 ? -high : -high - 1;
    low = -low >>> 0;
  }
  const rest = (high % 1e6) * 2 ** 32 + low;
  const carry = Math.floor(rest / 1e6);
  const millions = Math.floor(high / 1e6) * 2 ** 32 + carry;
  return putDigits(bytes, putInteger(bytes, at, millions), rest - carry * 1e6, 6);
}

/** Three numbers with a sign between them, as a date and a time have. */
export function putTriple(
  bytes: Uint8Array,
  at: number,
  sign: number,
  first: number,
  second: number,
  third: number,
): number {
  putPair(bytes, at, first);
  putPair(bytes, at + 3, second);
  putPair(bytes, at + 6, third);
  bytes[at + 2] = bytes[at + 5] = sign;
  return at + 8;
}
