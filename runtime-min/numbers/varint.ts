import { Fault } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { UnparseState } from "../core/unparse-state.js";

/*
 * Integers whose bytes show where they end. All but "berLength" have seven bits in each byte, and
 * the top bit set in every byte but the last. The readers of a `number` start from the most
 * significant end, so that they are exact wherever the result is a safe integer.
 */

export type VarintForm = "leb128" | "signedLeb128" | "zigzag" | "bigEndian" | "berLength";

/** Where one ends that starts at `position`, unless it is cut short or too long. */
export function endOfVarint(state: ParseState, position: number, maxBytes: number): MaybePosition {
  for (let end = position + 8; maxBytes-- > 0; end += 8) {
    if (end > state.limit) {
      state.touchEnd();
      break;
    }
    if (state.bytes[end / 8 - 1]! < 0x80) return end;
  }
  return NOTHING;
}

/** A first byte above 0x80 counts those that follow. 0x80 itself states no length (X.690, 8.1.3). */
export function endOfBerLength(
  state: ParseState,
  position: number,
  maxBytes: number,
): MaybePosition {
  const first = position + 8 <= state.limit ? state.bytes[position / 8]! : 0;
  const size = first < 0x80 ? 1 : first - 0x7f;
  if (first === 0x80 || first === 0xff || size > maxBytes) return NOTHING;
  if (position + size * 8 <= state.limit) return position + size * 8;
  state.touchEnd();
  return NOTHING;
}

export function readLeb128(bytes: Uint8Array, from: number, to: number, value = 0): number {
  while (to > from) value = value * 0x80 + (bytes[--to]! & 0x7f);
  return value;
}

export function readSignedLeb128(bytes: Uint8Array, from: number, to: number): number {
  return readLeb128(bytes, from, to - 1, (bytes[to - 1]! << 25) >> 25);
}

export function readZigzag(bytes: Uint8Array, from: number, to: number): number {
  const half = readLeb128(bytes, from + 1, to) * 0x40 + ((bytes[from]! & 0x7f) >> 1);
  return bytes[from]! & 1 ? -1 - half : half;
}

export function readBigEndianVarint(bytes: Uint8Array, from: number, to: number): number {
  let value = 0;
  while (from < to) value = value * 0x80 + (bytes[from++]! & 0x7f);
  return value;
}

export function readBerLength(bytes: Uint8Array, from: number, to: number): number {
  let value = to - from === 1 ? bytes[from]! : 0;
  while (++from < to) value = value * 0x100 + bytes[from]!;
  return value;
}

export function readBigVarint(
  bytes: Uint8Array,
  from: number,
  to: number,
  form: VarintForm,
): bigint {
  const isLong = form === "berLength" && to - from > 1;
  const groups = Array.from(bytes.subarray(isLong ? from + 1 : from, to));
  if (form !== "bigEndian" && form !== "berLength") groups.reverse();
  let value = 0n;
  for (const group of groups)
    value = isLong ? (value << 8n) | BigInt(group) : (value << 7n) | BigInt(group & 0x7f);
  if (form === "zigzag") return (value >> 1n) ^ -(value & 1n);
  return form === "signedLeb128" ? BigInt.asIntN(groups.length * 7, value) : value;
}

/** The fewest bytes that hold a safe integer. */
export function sizeOfVarint(value: number, form: VarintForm): number {
  const magnitude = value < 0 ? -1 - value : value;
  if (form === "berLength") {
    let size = 1;
    for (let rest = magnitude < 0x80 ? 0 : magnitude; rest >= 1; rest /= 0x100) size++;
    return size;
  }
  let size = 1;
  let bound = form === "zigzag" || form === "signedLeb128" ? 0x40 : 0x80;
  for (; magnitude >= bound; bound *= 0x80) size++;
  return size;
}

/** Writes a safe integer, and returns the position after it. */
export function writeVarint(
  state: UnparseState,
  position: number,
  value: number,
  form: VarintForm,
): number {
  const size = sizeOfVarint(value, form);
  state.reserve(position, size * 8);
  const { bytes } = state;
  const first = position / 8;
  const last = first + size - 1;
  if (form === "berLength") {
    bytes[first] = size === 1 ? value : 0x7f + size;
    for (let at = last; at > first; at--, value = Math.floor(value / 0x100)) bytes[at] = value;
  } else if (form === "bigEndian") {
    for (let at = last; at >= first; at--, value = Math.floor(value / 0x80))
      bytes[at] = value | 0x80;
    bytes[last]! &= 0x7f;
  } else {
    let at = first;
    if (form === "zigzag") {
      // Twice the value need not be a safe integer.
      const half = value < 0 ? -1 - value : value;
      bytes[at++] = (half << 1) | (value < 0 ? 0x81 : 0x80);
      value = Math.floor(half / 0x40);
    }
    for (; at <= last; at++, value = Math.floor(value / 0x80)) bytes[at] = value | 0x80;
    bytes[last]! &= 0x7f;
  }
  return position + size * 8;
}

/** The bytes of an integer that needs more than one. */
function spellBigVarint(value: bigint, form: VarintForm): number[] {
  const width = form === "berLength" ? 8 : 7;
  const groups: number[] = [];
  let rest = form !== "zigzag" ? value : value < 0n ? ~(value << 1n) : value << 1n;
  const hasSign = () => form !== "signedLeb128" || groups.at(-1)! >= 0x40 === rest < 0n;
  do {
    groups.push(Number(BigInt.asUintN(width, rest)));
    rest >>= BigInt(width);
  } while (rest > 0n || rest < -1n || !hasSign());
  if (form === "berLength") return [0x80 + groups.length, ...groups.reverse()];
  if (form === "bigEndian") groups.reverse();
  return groups.map((group, at) => (at < groups.length - 1 ? group | 0x80 : group));
}

export function writeBigVarint(
  state: UnparseState,
  position: number,
  value: bigint,
  form: VarintForm,
  maxBytes: number,
): number {
  const small = Number(value);
  if (Number.isSafeInteger(small)) return writeVarint(state, position, small, form);
  const isHuge = BigInt.asIntN(maxBytes * 8, value) !== value;
  const spelled = isHuge ? undefined : spellBigVarint(value, form);
  if (!spelled || spelled.length > maxBytes)
    throw new Fault(`the integer needs more than ${maxBytes} bytes`);
  state.reserve(position, spelled.length * 8);
  state.bytes.set(spelled, position / 8);
  return position + spelled.length * 8;
}

/**
 * Moves content that follows one byte at `start` and reaches to `end`, so that a prefix which states
 * `count` fits before it. Each byte of the prefix adds `share` to that. Returns the prefix's bits.
 */
export function widenPrefix(
  state: UnparseState,
  start: number,
  end: number,
  count: number,
  form: VarintForm,
  share = 0,
): number {
  let size = 1;
  while (sizeOfVarint(count + size * share, form) > size) size++;
  if (size === 1) return 8;
  state.reserve(end, size * 8);
  state.bytes.copyWithin(start / 8 + size, start / 8 + 1, Math.ceil(end / 8));
  return size * 8;
}
