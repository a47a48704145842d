import type { Charset } from "../../../../runtime-min/charsets/charset.js";
import { utf8Charset } from "../../../../runtime-min/charsets/utf-8.js";
import type { ByteBlockFormat } from "../../../../runtime-min/text/byte-block-scanner.js";
import { Delimiter } from "../../../../runtime-min/text/delimiter.js";
import { extendsAscii, isAtMostOneByte } from "../../../../runtime-min/text/escape-scheme.js";
import { literalText } from "../../../../runtime-min/text/literal.js";
import { perObject } from "../../../terms/memo.js";
import type {
  DelimiterSetting,
  EscapeSetting,
  Term,
  TextRepresentation,
} from "../../../terms/term.js";
import { anywhereWithin } from "../../../terms/traits.js";

/*
 * Text is plain if all that a parser would build from its delimiters, padding and escapes can be
 * worked out here. The parser then needs no code that reads literals or encodes characters.
 */

/** Beyond these, comparing one spelling after another costs more than the general matcher's trie. */
const maxSpellings = 8;
const maxSpellingBytes = 128;

/** The ways to write a delimiter in bytes, the longest first. */
export const spellingsOf = perObject((setting: DelimiterSetting): number[][] | undefined => {
  const { role, text, encoding, ignoreCase } = setting;
  if (typeof text !== "string" || !encoding.charset || encoding.charset.shifts) return undefined;
  const { spellings = [] } = new Delimiter(role, text, encoding.charset, ignoreCase);
  const isFew = spellings.length > 0 && spellings.length <= maxSpellings;
  if (!isFew || spellings[0]!.length > maxSpellingBytes) return undefined;
  return spellings.map((each) => [...each]);
});

export function byteBlockOf(escape: EscapeSetting): ByteBlockFormat | undefined {
  const escapeLiteral = escape.settings[1];
  const isConstant = escape.settings.every((each) => typeof each === "string");
  if (escape.factory !== "escapeBlockScheme" || !isConstant) return undefined;
  const options = escape.options as { start: string; end: string; endsField?: true };
  const start = literalText(options.start);
  const end = literalText(options.end);
  const format = { start, end, escape: literalText(escapeLiteral as string) };
  if (!Object.values(format).every(isAtMostOneByte)) return undefined;
  return options.endsField ? { ...format, endsField: true } : format;
}

/** How a parser decodes an encoding without the code that encodes it. */
export type Decoding =
  | { readonly kind: "utf8" }
  | { readonly kind: "singleByte"; readonly ownCount: number; readonly rest: string };

export const decodingOf = perObject((charset: Charset): Decoding | undefined => {
  if (charset === utf8Charset) return { kind: "utf8" };
  const { widthInBits, byteTable } = charset;
  if (widthInBits !== 8 || !byteTable || byteTable.some((unit) => unit > 0xffff)) return undefined;
  const ownCount = [...byteTable, -1].findIndex((unit, byte) => unit !== byte);
  const units = Array.from(byteTable.subarray(ownCount), (unit) => (unit < 0 ? 0xfffd : unit));
  const rest = String.fromCharCode(...units).replace(/\ufffd+$/, "");
  return { kind: "singleByte", ownCount, rest };
});

function isPlainField({ encoding: { charset }, escape, trims }: TextRepresentation): boolean {
  if (!charset) return false;
  if (!escape) return !trims || !(charset.trimmerOf || charset.shifts);
  return !trims && extendsAscii(charset) && byteBlockOf(escape) !== undefined;
}

function isPlain(term: Term): boolean {
  const delimiters = [term.framing.initiator, term.framing.terminator];
  if (term.kind === "sequence") delimiters.push(term.separator?.delimiter);
  if (term.kind === "element" && "nil" in term.content) {
    const { content } = term;
    if (content.nil?.kind === "literalCharacter") return false;
    if (content.nil?.kind === "literalValue") delimiters.push(content.nil.values);
    const text = content.kind === "simple" ? content.representation : undefined;
    if (text?.kind === "text" && !isPlainField(text)) return false;
  }
  return delimiters.every((each) => !each || spellingsOf(each));
}

export const needsGeneralText = anywhereWithin((term) => !isPlain(term));

/** Whether anything within a term puts a delimiter in scope. */
export const hasScopedDelimiters = anywhereWithin(
  (term) => !!term.framing.terminator || (term.kind === "sequence" && !!term.separator),
);
