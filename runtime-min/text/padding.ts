import { CODE_POINT, type Charset, type Decoder, type Trimmer } from "../charsets/charset.js";
import { Fault } from "../core/errors.js";
import { literalCharacter, parseLiteral } from "./literal.js";
import { stretchOf } from "./long-matches.js";
import type { Scanned } from "./scanned.js";

/** What a parser needs of `Padding`. */
export interface TrimmedPadding {
  readonly charset: Decoder;
  /** "" for a byte value entity. */
  readonly character: string;
  /** The value of every byte of a pad character, or -1 if there is no such value. */
  readonly byte: number;
  readonly widthInBits: number;
  /** Four bytes of padding, if they are whole characters. */
  readonly word: number | undefined;
  /** Set if the end of a character could be taken for padding. */
  readonly trimmer: Trimmer | undefined;
}

/** A pad character or byte in an encoding (section 13.4). */
export interface Padding extends TrimmedPadding {
  readonly charset: Charset;
}

interface PaddedData {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

function wordOf(character: string, charset: Charset, widthInBits: number): number | undefined {
  if (charset.alignmentInBits !== 8 || 32 % widthInBits !== 0) return undefined;
  if (charset.findUnmappable(character) >= 0) return undefined;
  const bytes = new Uint8Array(4);
  charset.encode(character.repeat(32 / widthInBits), bytes, 0);
  return new DataView(bytes.buffer).getInt32(0, true);
}

export function makePadding(literal: string, charset: Charset): Padding {
  const [part, ...rest] = parseLiteral(literal);
  if (part?.kind === "byte" && rest.length === 0) {
    const widthInBits = charset.widthInBits || 8;
    const word = widthInBits % 8 === 0 ? Math.imul(part.value, 0x01010101) : undefined;
    const trimmer = charset.trimmerOf?.("", part.value);
    return { charset, character: "", byte: part.value, widthInBits, word, trimmer };
  }
  const character = literalCharacter(literal);
  const widthInBits = charset.measure(character);
  const bytes = new Uint8Array(1);
  const isOneByte = widthInBits === 8 && charset.alignmentInBits === 8;
  if (isOneByte) charset.encode(character, bytes, 0);
  const byte = isOneByte ? bytes[0]! : -1;
  const word = wordOf(character, charset, widthInBits);
  const trimmer = charset.trimmerOf?.(character, byte);
  return { charset, character, byte, widthInBits, word, trimmer };
}

/** Whether the pad character shares its shift codes with the text beside it. */
export function isShiftedPadding({ charset, byte }: TrimmedPadding): boolean {
  return byte < 0 && charset.shifts !== undefined;
}

/** Text that follows such padding would start inside a run. */
export function refuseShiftedPadding(pad: TrimmedPadding): void {
  if (!isShiftedPadding(pad)) return;
  const feature = `double-byte padding before a value, or as a nil, in ${pad.charset.name}`;
  throw new Fault(feature, "unsupported");
}

/** Reads a dfdl:fillByte that is a character, or gives -1. NUL is all zeros in any encoding. */
export function fillByteOf(literal: string, charset: Charset): number {
  const { byte, character } = makePadding(literal, charset);
  return character === "\0" ? 0 : byte;
}

function isPadAt(pad: TrimmedPadding, bytes: Uint8Array, position: number): boolean {
  const end = position + pad.widthInBits;
  if (pad.byte < 0) {
    return (pad.charset.read(bytes, position, end) & CODE_POINT) === pad.character.codePointAt(0);
  }
  for (; position < end; position += 8) if (bytes[position / 8] !== pad.byte) return false;
  return true;
}

/** The start of the range without its leading padding. */
export function trimStart(
  pad: TrimmedPadding,
  { bytes }: PaddedData,
  start: number,
  end: number,
): number {
  const { widthInBits: width, byte } = pad;
  if (byte >= 0 && width === 8) {
    while (start + 8 <= end && bytes[start / 8] === byte) start += 8;
    return start;
  }
  refuseShiftedPadding(pad);
  while (start + width <= end && isPadAt(pad, bytes, start)) start += width;
  return start;
}

/** Where the padding at `start` ends, for a parser that asks again after each chunk. */
export function resumeTrimStart(
  pad: TrimmedPadding,
  data: PaddedData & Scanned,
  start: number,
  end: number,
): number {
  const known = stretchOf(data, pad);
  const from = known.from === start && known.reached <= end ? known.reached : start;
  known.from = start;
  return (known.reached = trimStart(pad, data, from, end));
}

/** The end of the range without its trailing padding and any last partial character. */
export function trimEnd(pad: TrimmedPadding, data: PaddedData, start: number, end: number): number {
  const { widthInBits: width, byte, word } = pad;
  const { bytes, view } = data;
  if (pad.trimmer !== undefined) return pad.trimmer(bytes, start, end);
  const isOneByte = byte >= 0 && width === 8 && ((start | end) & 7) === 0;
  if (!isOneByte) end -= (end - start) % (pad.charset.widthInBits || 8);
  if (word !== undefined && ((start | end) & 7) === 0) {
    const first = start / 8;
    let at = end / 8;
    for (; at - first >= 4; at -= 4) {
      const other = view.getInt32(at - 4, true) ^ word;
      if (other === 0) continue;
      // The last byte is the highest, so the zeros in front count the padding.
      if (isOneByte) return (at - (Math.clz32(other) >> 3)) * 8;
      break;
    }
    while (isOneByte && at > first && bytes[at - 1] === byte) at--;
    end = at * 8;
    if (isOneByte) return end;
  }
  while (end - width >= start && isPadAt(pad, bytes, end - width)) end -= width;
  return end;
}

/** The same for a number, which keeps a last zero as its digit. */
export function trimZeros(
  pad: TrimmedPadding,
  data: PaddedData,
  start: number,
  end: number,
): number {
  return trimStart(pad, data, start, end - pad.widthInBits);
}

export function resumeTrimZeros(
  pad: TrimmedPadding,
  data: PaddedData & Scanned,
  start: number,
  end: number,
): number {
  return resumeTrimStart(pad, data, start, end - pad.widthInBits);
}
