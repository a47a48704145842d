/** The value of a dfdlx:repType enumeration whose inclusive range holds a number. */
export function enumerationValue<Text>(
  ranges: readonly (readonly [number | bigint, number | bigint, Text])[],
  representation: number | bigint,
): Text | undefined {
  for (let low = 0, high = ranges.length - 1; low <= high;) {
    const middle = (low + high) >> 1;
    const range = ranges[middle]!;
    if (representation < range[0]) high = middle - 1;
    else if (representation > range[1]) low = middle + 1;
    else return range[2];
  }
  return undefined;
}

/** A dfdl:choiceDispatchKey to compare with dfdlx:choiceBranchKeyRanges. NaN is in no range. */
export function integerKey(key: string): number | bigint {
  return /^[+-]?\d+$/.test(key) ? BigInt(key) : NaN;
}
