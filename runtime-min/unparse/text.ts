import type { Charset } from "../charsets/charset.js";
import { Fault, quote } from "../core/errors.js";
import { writeAlignment } from "../core/fill.js";
import type { UnparseState } from "../core/unparse-state.js";
import type { Delimiter } from "../text/delimiter.js";
import { literalText, type LiteralPart } from "../text/literal.js";
import { CURED_BY_SWITCH } from "../core/compatibility.js";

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
  throw new Fault(
    `${charset.name} has no code for the character ${quote(character)}${CURED_BY_SWITCH}`,
  );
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
