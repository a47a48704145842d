import { CODE_POINT, type Charset } from "../charsets/charset.js";
import { Fault, quote } from "../errors.js";
import { literalCharacter, parseLiteral } from "./literal.js";

/** A pad character or byte in an encoding (section 13.4). */
export interface Padding {
  readonly charset: Charset;
  /** "" for a byte value entity. */
  readonly character: string;
  /** The value of every byte of a pad character, or -1 if there is no such value. */
  readonly byte: number;
  readonly widthInBits: number;
}

export function makePadding(literal: string, charset: Charset): Padding {
  const [part, ...rest] = parseLiteral(literal);
  if (part?.kind === "byte" && rest.length === 0) {
    return { charset, character: "", byte: part.value, widthInBits: charset.widthInBits || 8 };
  }
  const character = literalCharacter(literal);
  const widthInBits = charset.measure(character);
  const byte = new Uint8Array(1);
  const isOneByte = widthInBits === 8 && charset.alignmentInBits === 8;
  if (isOneByte) charset.encode(character, byte, 0);
  return { charset, character, byte: isOneByte ? byte[0]! : -1, widthInBits };
}

/** Reads a dfdl:fillByte that is a character. */
export function fillByteOf(literal: string, charset: Charset): number {
  const { byte } = makePadding(literal, charset);
  if (byte >= 0) return byte;
  throw new Fault(`${quote(literal)} is not a single byte in ${charset.name}`, "schema");
}

function isPadAt(pad: Padding, bytes: Uint8Array, position: number): boolean {
  const end = position + pad.widthInBits;
  if (pad.byte < 0) {
    return (pad.charset.read(bytes, position, end) & CODE_POINT) === pad.character.codePointAt(0);
  }
  for (; position < end; position += 8) if (bytes[position / 8] !== pad.byte) return false;
  return true;
}

/** The start of the range without its leading padding. */
export function trimStart(pad: Padding, bytes: Uint8Array, start: number, end: number): number {
  const { widthInBits: width, byte } = pad;
  if (byte >= 0 && width === 8) {
    while (start + 8 <= end && bytes[start / 8] === byte) start += 8;
    return start;
  }
  while (start + width <= end && isPadAt(pad, bytes, start)) start += width;
  return start;
}

/** The end of the range without its trailing padding and any last partial character. */
export function trimEnd(pad: Padding, bytes: Uint8Array, start: number, end: number): number {
  const { widthInBits: width, byte } = pad;
  if (byte >= 0 && width === 8 && ((start | end) & 7) === 0) {
    let at = end / 8;
    for (const first = start / 8; at > first && bytes[at - 1] === byte;) at--;
    return at * 8;
  }
  end -= (end - start) % (pad.charset.widthInBits || 8);
  while (end - width >= start && isPadAt(pad, bytes, end - width)) end -= width;
  return end;
}

/** The same for a number, which keeps a last zero as its digit. */
export function trimZeros(pad: Padding, bytes: Uint8Array, start: number, end: number): number {
  return trimStart(pad, bytes, start, end - pad.widthInBits);
}
