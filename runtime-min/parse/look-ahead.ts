import { readBigBits } from "../bits.js";
import { Fault } from "../errors.js";
import type { Resumable } from "./resumable.js";
import type { ParseState } from "./state.js";

/** dfdlx:lookAhead. The bits are significant in the order that they come. */
export function lookAhead(
  state: ParseState,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): bigint {
  if (position + count <= state.limit) {
    const littleEndian = leastSignificantBitFirst;
    return readBigBits(state.bytes, position, count, littleEndian, leastSignificantBitFirst);
  }
  state.touchEnd();
  throw new Fault("dfdlx:lookAhead reaches past the end of the data");
}

export function* awaitLookAhead(
  state: ParseState,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): Resumable<bigint> {
  while (position + count > state.limit && state.expectsMore) yield;
  return lookAhead(state, position, count, leastSignificantBitFirst);
}
