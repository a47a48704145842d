/** What is proven of an integer. Undefined is unbounded. */
export interface Bounds {
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
}

type Bound = bigint | undefined;

export const safeBounds = {
  min: BigInt(Number.MIN_SAFE_INTEGER),
  max: BigInt(Number.MAX_SAFE_INTEGER),
};

/** No data has more occurrences, or more bits, than this. */
export const maxCount = 2n ** 48n;

const lesser = (left: bigint, right: bigint): bigint => (left < right ? left : right);
const greater = (left: bigint, right: bigint): bigint => (left > right ? left : right);
const sum = (left: bigint, right: bigint): bigint => left + right;

function ofBoth(left: Bound, right: Bound, combine: typeof sum): Bound {
  return left === undefined || right === undefined ? undefined : combine(left, right);
}

function ofEither(left: Bound, right: Bound, combine: typeof sum): Bound {
  return ofBoth(left, right, combine) ?? left ?? right;
}

export function isWithin(inner: Bounds, outer: Bounds): boolean {
  const { min, max } = unionOf(inner, outer);
  return min === outer.min && max === outer.max;
}

export function isNonNegative({ min }: Bounds): boolean {
  return min !== undefined && min >= 0n;
}

export function mayBeZero(bounds: Bounds): boolean {
  return isWithin({ min: 0n, max: 0n }, bounds);
}

export function unionOf(left: Bounds, right: Bounds): Bounds {
  return { min: ofBoth(left.min, right.min, lesser), max: ofBoth(left.max, right.max, greater) };
}

/** What remains of `bounds` once a check against `limits` has passed: `limits` if nothing does. */
export function limitedTo(bounds: Bounds, limits: Bounds): Bounds {
  const min = ofEither(bounds.min, limits.min, greater);
  const max = ofEither(bounds.max, limits.max, lesser);
  const isEmpty = min !== undefined && max !== undefined && min > max;
  return isEmpty ? { min: limits.min, max: limits.max } : { min, max };
}

export function negationBounds({ min, max }: Bounds): Bounds {
  return { min: max === undefined ? max : -max, max: min === undefined ? min : -min };
}

export function absoluteBounds(bounds: Bounds): Bounds {
  return { min: 0n, max: unionOf(bounds, negationBounds(bounds)).max };
}

export function sumBounds(left: Bounds, right: Bounds): Bounds {
  return { min: ofBoth(left.min, right.min, sum), max: ofBoth(left.max, right.max, sum) };
}

export function productBounds(left: Bounds, right: Bounds): Bounds {
  const corners = [left.min, left.max].flatMap((first) =>
    [right.min, right.max].map((second) => ofBoth(first, second, (a, b) => a * b)),
  );
  if (corners.every((corner) => corner !== undefined)) {
    return { min: corners.reduce(lesser), max: corners.reduce(greater) };
  }
  return isNonNegative(left) && isNonNegative(right) ? { min: corners[0] } : {};
}

/** For division toward zero. */
export function quotientBounds(dividend: Bounds, divisor: Bounds): Bounds {
  if (!isNonNegative(divisor)) return unionOf(dividend, negationBounds(dividend));
  const least = ofEither(divisor.min, 1n, greater);
  const { min, max } = unionOf(dividend, { min: 0n, max: 0n });
  return { min: ofBoth(min, least, (a, b) => a / b), max: ofBoth(max, least, (a, b) => a / b) };
}

/** A remainder has the sign of the dividend. */
export function remainderBounds(dividend: Bounds, divisor: Bounds): Bounds {
  const limit = { min: 0n, max: ofBoth(absoluteBounds(divisor).max, -1n, sum) };
  const limits = unionOf(limit, negationBounds(limit));
  return limitedTo(unionOf(dividend, { min: 0n, max: 0n }), limits);
}
