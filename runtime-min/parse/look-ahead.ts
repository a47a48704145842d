import { readBigBits, readBitsLsbf, readBitsMsbf } from "../core/bits.js";
import type { Fault } from "../core/errors.js";
import type { ParseState } from "../core/parse-state.js";
import { expectsMore } from "../core/progress.js";
import type { Resumable } from "../cursors/resumable.js";
import { ShortInput } from "../layers/layer.js";

function pastTheEnd(state: ParseState): Fault {
  state.touchEnd();
  return new ShortInput("dfdlx:lookAhead reaches past the end of the data");
}

/** dfdlx:lookAhead. The bits are significant in the order that they come. */
export function lookAhead(
  state: ParseState,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): bigint {
  if (position + count > state.limit) throw pastTheEnd(state);
  const littleEndian = leastSignificantBitFirst;
  return readBigBits(state.bytes, position, count, littleEndian, leastSignificantBitFirst);
}

/** The same for up to 53 bits, which allocates nothing. */
export function smallLookAhead(
  state: ParseState,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): number {
  if (position + count > state.limit) throw pastTheEnd(state);
  if (count === 0) return 0;
  return leastSignificantBitFirst
    ? readBitsLsbf(state.bytes, position, count)
    : readBitsMsbf(state.bytes, position, count);
}

export function* awaitLookAhead<Value>(
  look: (state: ParseState, position: number, count: number, leastFirst: boolean) => Value,
  state: ParseState,
  position: number,
  count: number,
  leastSignificantBitFirst: boolean,
): Resumable<Value> {
  while (position + count > state.limit && expectsMore(state)) yield;
  return look(state, position, count, leastSignificantBitFirst);
}
