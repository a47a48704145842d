import type { Charset } from "../charsets/charset.js";
import { countEncodedCharacters } from "../charsets/code-units.js";
import { Fault } from "../core/errors.js";
import { writeFill } from "../core/fill.js";
import type { UnparseState } from "../core/unparse-state.js";
import type { Padding } from "../text/padding.js";
import { writeText, type Justification } from "./text.js";

/* Text in a field of a given length, which is in bits, or with `inCharacters` in characters. */

function countsUnits(charset: Charset): boolean {
  return charset.widthInBits === 16 || charset.countsUnits === true;
}

export function textLength(text: string, charset: Charset, inCharacters: boolean): number {
  if (!inCharacters) return charset.measure(text);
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
    charset.widthInBits === 16 || (inCharacters && charset.countsUnits)
      ? text.split("")
      : [...text];
  if (justification === "right") characters.reverse();
  let kept = 0;
  while ((length -= textLength(characters[kept]!, charset, inCharacters)) >= 0) kept++;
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
  if (justification === "left" && !inCharacters) {
    const end = writeText(state, position, text, pad.charset);
    return writePadding(state, end, pad, Math.floor((position + length - end) / pad.widthInBits));
  }
  const room = length - textLength(text, pad.charset, inCharacters);
  const count = inCharacters ? room : Math.floor(room / pad.widthInBits);
  const before =
    justification === "left" ? 0 : justification === "right" ? count : Math.ceil(count / 2);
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
