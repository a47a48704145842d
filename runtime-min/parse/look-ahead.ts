import { readBigBits } from "../bits.js";
import { Fault } from "../errors.js";
import type { ParseState } from "./state.js";

/** dfdlx:lookAhead. */
export function lookAhead(
  state: ParseState,
  position: number,
  count: number,
  littleEndian: boolean,
  leastSignificantBitFirst: boolean,
): bigint {
  if (position + count <= state.limit) {
    return readBigBits(state.bytes, position, count, littleEndian, leastSignificantBitFirst);
  }
  state.touchEnd();
  throw new Fault("dfdlx:lookAhead reaches past the end of the data");
}
