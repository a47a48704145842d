import type { Charset } from "../charsets/charset.js";
import { countEncodedCharacters } from "../charsets/code-units.js";
import { Fault } from "../core/errors.js";
import { writeFill } from "../core/fill.js";
import type { UnparseState } from "../core/unparse-state.js";
import { isShiftedPadding, type Padding } from "../text/padding.js";
import { writeText, type Justification } from "./text.js";

/* Text in a field of a given length, which is in bits, or with `inCharacters` in characters. */

/** What a character takes in a run between shift codes, beside those. */
const DOUBLE_BYTE_BITS = 16;

function countsUnits(charset: Charset): boolean {
  return charset.widthInBits === 16 || charset.countsUnits === true;
}

export function textLength(text: string, charset: Charset, inCharacters: boolean): number {
  if (!inCharacters) return charset.measure(text);
  if (charset.split) return charset.split(text).length;
  return countsUnits(charset) ? text.length : countEncodedCharacters(text);
}

/** dfdl:truncateSpecifiedLengthString. */
export function truncateText(
  text: string,
  charset: Charset,
  length: number,
  inCharacters: boolean,
  justification: Justification,
): string {
  if (justification === "center" || textLength(text, charset, inCharacters) <= length) return text;
  const characters =
    charset.split?.(text) ??
    (charset.widthInBits === 16 || (inCharacters && charset.countsUnits)
      ? text.split("")
      : [...text]);
  if (justification === "right") characters.reverse();
  const sharesShifts = charset.shifts !== undefined && !inCharacters;
  let kept = 0;
  for (let wasDouble = false; ; kept++) {
    const own = textLength(characters[kept]!, charset, inCharacters);
    const isDouble = sharesShifts && own > 8;
    if ((length -= isDouble && wasDouble ? DOUBLE_BYTE_BITS : own) < 0) break;
    wasDouble = isDouble;
  }
  characters.length = kept;
  return (justification === "right" ? characters.reverse() : characters).join("");
}

function writePadding(state: UnparseState, position: number, pad: Padding, count: number): number {
  if (count <= 0) return position;
  if (pad.byte >= 0) return writeFill(state, position, count * pad.widthInBits, pad.byte);
  state.reserve(position, count * pad.widthInBits);
  if (count > 64 && pad.charset.alignmentInBits === 8) {
    const [start, end] = [position / 8, (position + count * pad.widthInBits) / 8];
    let at = pad.charset.encode(pad.character, state.bytes, position) / 8;
    for (; at < end; at += at - start)
      state.bytes.copyWithin(at, start, start + Math.min(at - start, end - at));
    return end * 8;
  }
  while (count-- > 0) position = pad.charset.encode(pad.character, state.bytes, position);
  return position;
}

function padsBefore(count: number, justification: Justification): number {
  return justification === "left" ? 0 : justification === "right" ? count : Math.ceil(count / 2);
}

/** The text with double-byte padding, which must be encoded with it to share its shift codes. */
function withShiftedPadding(
  text: string,
  { character, charset }: Padding,
  length: number,
  inCharacters: boolean,
  justification: Justification,
): string {
  const room = length - textLength(text, charset, inCharacters);
  for (let count = inCharacters ? room : Math.floor(room / DOUBLE_BYTE_BITS); count > 0; count--) {
    const before = padsBefore(count, justification);
    const padded = character.repeat(before) + text + character.repeat(count - before);
    if (inCharacters || charset.measure(padded) <= length) return padded;
  }
  return text;
}

/** Writes the text with as many pad characters as fit in `length`. */
export function writePadded(
  state: UnparseState,
  position: number,
  text: string,
  pad: Padding,
  length: number,
  inCharacters: boolean,
  justification: Justification,
): number {
  if (isShiftedPadding(pad)) {
    state.checkLength(position + (inCharacters ? length * 8 : length));
    const padded = withShiftedPadding(text, pad, length, inCharacters, justification);
    return writeText(state, position, padded, pad.charset);
  }
  if (justification === "left" && !inCharacters) {
    const end = writeText(state, position, text, pad.charset);
    return writePadding(state, end, pad, Math.floor((position + length - end) / pad.widthInBits));
  }
  const room = length - textLength(text, pad.charset, inCharacters);
  const count = inCharacters ? room : Math.floor(room / pad.widthInBits);
  const before = padsBefore(count, justification);
  if (count > 0) state.checkLength(position + count * pad.widthInBits);
  position = writeText(state, writePadding(state, position, pad, before), text, pad.charset);
  return writePadding(state, position, pad, count - before);
}

/** Fills the rest of a field of `length` characters, of which `used` are written. */
export function fillCharacters(
  state: UnparseState,
  position: number,
  charset: Charset,
  used: number,
  length: number,
  fillByte: number,
): number {
  if (used > length) {
    throw new Fault(`the content has ${used} characters, but the length is ${length}`);
  }
  const widthInBits = charset.widthInBits || charset.measure(" ");
  return writeFill(state, position, (length - used) * widthInBits, fillByte);
}
