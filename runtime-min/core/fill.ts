import { alignUp } from "./bits.js";
import { Fault } from "./errors.js";
import type { UnparseState } from "./unparse-state.js";
import { writeBitString, writeBitsLsbf, writeBitsMsbf } from "./write-bits.js";

function fillBytes({ bytes, view }: UnparseState, from: number, to: number, byte: number): void {
  // A call of `fill` costs as much as writing this many bytes.
  if (to - from > 128) return void bytes.fill(byte, from, to);
  const word = Math.imul(byte, 0x01010101);
  for (; from + 4 <= to; from += 4) view.setInt32(from, word);
  while (from < to) bytes[from++] = byte;
}

/** Stands for a dfdl:fillByte that is a character of another width. Only its use is an error. */
export const NO_FILL_BYTE = -1;

/** Writes `lengthInBits` of dfdl:fillByte, and returns the position after them. */
export function writeFill(
  state: UnparseState,
  position: number,
  lengthInBits: number,
  fillByte: number,
): number {
  if (fillByte === NO_FILL_BYTE && lengthInBits > 0) {
    throw new Fault("fillByte is not a single byte in this encoding", "schema");
  }
  state.reserve(position, lengthInBits);
  const end = position + lengthInBits;
  if (((position | lengthInBits) & 7) === 0) {
    fillBytes(state, position / 8, end / 8, fillByte);
    return end;
  }
  // As in Daffodil, the bits are those of a number made of fill bytes, 64 at a time.
  const partialAt = state.leastSignificantBitFirst
    ? end - (lengthInBits % 8)
    : end - (lengthInBits % 64);
  const write = state.leastSignificantBitFirst ? writeBitsLsbf : writeBitsMsbf;
  for (let step; position < end; position += step) {
    step = (position === partialAt && lengthInBits % 8) || 8;
    write(state.bytes, position, step, fillByte);
  }
  return end;
}

export function writeAlignment(
  state: UnparseState,
  position: number,
  alignmentInBits: number,
  fillByte: number,
): number {
  if (state.gapUnitInBits % alignmentInBits !== 0) {
    state.leaveGap(alignmentInBits % 8 === 0 ? state.gapUnitInBits : 1);
  }
  const lengthInBits = state.origin + alignUp(position - state.origin, alignmentInBits) - position;
  return lengthInBits === 0 ? position : writeFill(state, position, lengthInBits, fillByte);
}

export function tooLong(neededInBits: number, lengthInBits: number): Fault {
  const [unit, name] = (neededInBits | lengthInBits) & 7 ? [1, "bit(s)"] : [8, "byte(s)"];
  return new Fault(
    `the content takes ${neededInBits / unit} ${name}, but the length is ${lengthInBits / unit}`,
  );
}

/** Fills what is left of a specified length that began at `start`. */
export function fillBox(
  state: UnparseState,
  position: number,
  start: number,
  lengthInBits: number,
  fillByte: number,
): number {
  if (position - start === lengthInBits) return position;
  if (position - start > lengthInBits) throw tooLong(position - start, lengthInBits);
  return writeFill(state, position, start + lengthInBits - position, fillByte);
}

/** Writes a hexBinary value in a field of `lengthInBits`. */
export function writeBytes(
  state: UnparseState,
  position: number,
  value: Uint8Array,
  lengthInBits: number,
  fillByte: number,
): number {
  if (value.length > Math.ceil(lengthInBits / 8)) throw tooLong(value.length * 8, lengthInBits);
  const used = Math.min(value.length * 8, lengthInBits);
  state.reserve(position, used);
  writeBitString(state.bytes, position, used, value, state.leastSignificantBitFirst);
  if (used === lengthInBits) return position + used;
  return writeFill(state, position + used, lengthInBits - used, fillByte);
}
