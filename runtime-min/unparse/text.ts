import type { Charset } from "../charsets/charset.js";
import { Fault, quote } from "../errors.js";
import type { Delimiter } from "../text/delimiter.js";
import { literalText, type LiteralPart } from "../text/literal.js";
import type { Padding } from "../text/padding.js";
import { tooLong, writeAlignment, writeFill } from "./fill.js";
import type { UnparseState } from "./state.js";

export type Justification = "left" | "right" | "center";

export function writeText(
  state: UnparseState,
  position: number,
  text: string,
  charset: Charset,
): number {
  const most = text.length * charset.maxBitsPerUnit;
  state.reserve(position, position + most <= state.capacity ? most : charset.measure(text));
  return charset.encode(text, state.bytes, position);
}

/** For encodingErrorPolicy "error". */
export function checkMappable(text: string, charset: Charset): void {
  const index = charset.findUnmappable(text);
  if (index < 0) return;
  const character = String.fromCodePoint(text.codePointAt(index)!);
  throw new Fault(`${charset.name} has no code for the character ${quote(character)}`);
}

/** The length of a text in bits, or for a `unitInBits` of 0 in characters. */
export function textLength(text: string, charset: Charset, unitInBits: number): number {
  if (unitInBits > 0) return charset.measure(text);
  if (charset.widthInBits === 16) return text.length;
  let count = text.length;
  for (let at = 0; at < text.length; at++) if (text.codePointAt(at)! > 0xffff) count--;
  return count;
}

/** dfdl:truncateSpecifiedLengthString. `length` is as `textLength` gives it. */
export function truncateText(
  text: string,
  charset: Charset,
  unitInBits: number,
  length: number,
  justification: Justification,
): string {
  if (justification === "center" || textLength(text, charset, unitInBits) <= length) return text;
  const characters = charset.widthInBits === 16 ? text.split("") : [...text];
  if (justification === "right") characters.reverse();
  const kept = characters.filter((each) => (length -= textLength(each, charset, unitInBits)) >= 0);
  return (justification === "right" ? kept.reverse() : kept).join("");
}

export function writePadding(
  state: UnparseState,
  position: number,
  pad: Padding,
  count: number,
): number {
  if (count <= 0) return position;
  if (pad.byte >= 0) return writeFill(state, position, count * pad.widthInBits, pad.byte);
  state.reserve(position, count * pad.widthInBits);
  while (count-- > 0) position = pad.charset.encode(pad.character, state.bytes, position);
  return position;
}

/** How many pad characters bring a text of `used` up to `length`, both as `textLength` gives. */
export function padCount(pad: Padding, unitInBits: number, used: number, length: number): number {
  return Math.max(Math.floor((length - used) / (unitInBits > 0 ? pad.widthInBits : 1)), 0);
}

/** Fills the rest of a text field of specified length, and checks that the text did fit. */
export function fillTextField(
  state: UnparseState,
  position: number,
  charset: Charset,
  unitInBits: number,
  used: number,
  length: number,
  fillByte: number,
): number {
  if (used === length) return position;
  if (used > length && unitInBits > 0) throw tooLong(used, length);
  if (used > length)
    throw new Fault(`the text has ${used} characters, but the length is ${length}`);
  const scale = unitInBits > 0 ? 1 : charset.widthInBits || charset.measure(" ");
  return writeFill(state, position, (length - used) * scale, fillByte);
}

/** Reads a dfdl:outputNewLine. */
export function newLineOf(literal: string): string {
  const text = literalText(literal);
  if (["\n", "\r", "\r\n", "\u0085", "\u2028"].includes(text)) return text;
  throw new Fault(`${quote(literal)} is not one of the line endings of %NL;`, "schema");
}

function outputOf(part: LiteralPart & { kind: "character" | "class" }, newLine: string): string {
  if (part.kind === "character") return String.fromCodePoint(part.codePoint);
  if (part.name !== "NL") return part.name === "WSP*" ? "" : " ";
  if (newLine) return newLine;
  throw new Fault("property outputNewLine is needed to write %NL; but not defined", "schema");
}

/** The text that stands for a list of literals on output: its first. A raw byte is decoded. */
export function literalOutput({ alternatives, charset }: Delimiter, newLine: string): string {
  const texts = alternatives[0]!.map((part) =>
    part.kind === "byte"
      ? charset.decode(Uint8Array.of(part.value), 0, 8)
      : outputOf(part, newLine),
  );
  return texts.join("");
}

export function writeDelimiter(
  state: UnparseState,
  position: number,
  delimiter: Delimiter,
  newLine: string,
  fillByte: number,
): number {
  const { charset } = delimiter;
  if (charset.alignmentInBits !== 8) {
    return writeText(state, position, literalOutput(delimiter, newLine), charset);
  }
  if ((position | state.gapUnitInBits) & 7) position = writeAlignment(state, position, 8, fillByte);
  if (delimiter.output === undefined || delimiter.outputNewLine !== newLine) {
    const bytes = delimiter.alternatives[0]!.flatMap((part) => {
      if (part.kind === "byte") return [part.value];
      const text = outputOf(part, newLine);
      return delimiter.encode(text) ?? (checkMappable(text, charset), []);
    });
    delimiter.output = Uint8Array.from(bytes);
    delimiter.outputNewLine = newLine;
  }
  const { output } = delimiter;
  state.reserve(position, output.length * 8);
  const { bytes } = state;
  for (let index = 0, at = position / 8; index < output.length; index++)
    bytes[at++] = output[index]!;
  return position + output.length * 8;
}
