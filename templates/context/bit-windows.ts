import { code, type Code, type Operand } from "../code/code.js";
import { hex } from "../code/literals.js";
import type { Place } from "./place.js";

/** A field of constant length at a known bit of a byte, which needs no loop. */
export interface Window {
  readonly bits: number;
  /** The bits of its first byte that come before it. */
  readonly skipped: number;
  readonly littleEndian: Operand;
  readonly leastFirst: boolean;
}

/** Whether the field is a range of the bits of one number, made of at most four bytes. */
export function isContiguous({ bits, skipped, littleEndian, leastFirst }: Window): boolean {
  return skipped + bits <= 32 && (leastFirst || littleEndian === false || bits <= 8);
}

export function readWindow(
  place: Place,
  { bits, skipped, leastFirst }: Window,
  bytesAhead = 0,
): Code {
  const { view } = place;
  const span = Math.ceil((skipped + bits) / 8);
  const order = leastFirst ? code`, true` : undefined;
  const [first, third] = [place.byteIndex(bytesAhead), place.byteIndex(bytesAhead + 2)];
  const pair = code`${view}.getUint16(${first}${order})`;
  const triple = leastFirst
    ? code`(${pair} | (${view}.getUint8(${third}) << 16))`
    : code`((${pair} << 8) | ${view}.getUint8(${third}))`;
  const word = [
    code`${view}.getUint8(${first})`,
    pair,
    triple,
    code`${view}.getUint32(${first}${order})`,
  ][span - 1]!;
  const shift = leastFirst ? skipped : span * 8 - skipped - bits;
  const shifted = shift === 0 ? word : code`${word} >>> ${shift}`;
  if (shift + bits === span * 8) return shifted;
  return code`${shift === 0 ? word : code`(${shifted})`} & ${hex(2 ** bits - 1)}`;
}

/** Reads bits that lie `offset` ahead without a call, if they are at a known bit of a byte. */
export function readAhead(place: Place, offset: number, bits: number): Code | undefined {
  const { residue, term } = place;
  const leastFirst = term.framing.leastSignificantBitFirst;
  if (residue === undefined || leastFirst === undefined || bits === 0) return undefined;
  const window = { bits, skipped: (residue + offset) % 8, littleEndian: leastFirst, leastFirst };
  return isContiguous(window) ? readWindow(place, window, (residue + offset) >> 3) : undefined;
}
