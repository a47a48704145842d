import { readBitsLsbf, readOrderedBits, toSigned } from "../core/bits.js";
import { Fault, quote } from "../core/errors.js";

/* Wide integers that are held as `number`. */

/** It is a limit, so that no other branch is tried. */
export function inexactFault(integer: bigint): Fault {
  const advice = 'use int64 "bigint" to read it';
  return new Fault(
    `${quote(String(integer))} is beyond the 53 bits of a number; ${advice}`,
    "limit",
  );
}

/** A binary integer of any width. One beyond 53 bits is rounded, but never to within them. */
export function readWideNumber(
  bytes: Uint8Array,
  position: number,
  count: number,
  littleEndian: boolean,
  leastSignificantBitFirst: boolean,
  signed: boolean,
): number {
  const read = leastSignificantBitFirst ? readBitsLsbf : readOrderedBits;
  const highCount = count % 32 || 32;
  let lowCount = count - highCount;
  let value = read(bytes, littleEndian ? position + lowCount : position, highCount, littleEndian);
  // One bit is never signed.
  if (signed && count > 1) value = toSigned(value, highCount);
  for (; lowCount > 0; lowCount -= 32) {
    const at = position + (littleEndian ? lowCount - 32 : count - lowCount);
    value = value * 2 ** 32 + read(bytes, at, 32, littleEndian);
  }
  return value;
}
