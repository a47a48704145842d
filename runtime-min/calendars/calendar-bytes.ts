import type { CalendarReading } from "./calendar-format.js";

/* Pieces of a calendar that is not yet decoded, for the quick paths. */

/** Beyond the range of every component. */
export const NO_DIGITS = 10_000;

export function pairAt(bytes: Uint8Array, at: number, table: Int32Array): number {
  const tens = table[bytes[at]!]! - 48;
  const units = table[bytes[at + 1]!]! - 48;
  return tens >>> 0 < 10 && units >>> 0 < 10 ? tens * 10 + units : NO_DIGITS;
}

/** From 1 for either case of the letter A to 26, or 0 for another character. */
export function letterOf(code: number): number {
  const letter = (code | 0x20) - 0x60;
  return letter >= 1 && letter <= 26 ? letter : 0;
}

/** Reads "Z", "+05", "+0530" or "+05:30". Returns the index after it, or -1. */
export function readOffset(
  bytes: Uint8Array,
  at: number,
  to: number,
  table: Int32Array,
  reading: Pick<CalendarReading, "zone">,
): number {
  const sign = table[bytes[at++]!];
  let size = 0;
  if (sign !== 0x5a) {
    const hours = at + 2 > to ? NO_DIGITS : pairAt(bytes, at, table);
    if ((sign !== 0x2b && sign !== 0x2d) || hours > 23) return -1;
    at += 2;
    const minutesAt = at < to && table[bytes[at]!] === 0x3a ? at + 1 : at;
    const minutes = minutesAt + 2 > to ? NO_DIGITS : pairAt(bytes, minutesAt, table);
    size = hours * 60 + (minutes < 60 ? minutes : 0);
    if (minutes < 60) at = minutesAt + 2;
  }
  reading.zone = sign === 0x2d ? 0 - size : size;
  // Seconds may follow, or the rest of a zone's name.
  const next = at < to ? table[bytes[at]!]! : 0;
  return next < 0 || (next >= 0x30 && next <= 0x3a) || next === 0x5f || letterOf(next) ? -1 : at;
}
