const smallBigInts = /* @__PURE__ */ Array.from({ length: 1000 }, (_, value) => BigInt(value));

/** `BigInt` of an integer. V8 makes each in its runtime, so the small ones are made once. */
export function bigIntOf(integer: number): bigint {
  return integer >= 0 && integer < 1000 ? smallBigInts[integer | 0]! : BigInt(integer);
}
