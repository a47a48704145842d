import type { Charset } from "../../runtime-min/charsets/charset.js";
import { isSearchableByByte } from "../../runtime-min/text/delimiter-scope.js";
import { makePadding } from "../../runtime-min/text/padding.js";
import {
  byteBlockOf,
  decodingOf,
  spellingsOf,
  type Decoding,
} from "../../generator/analysis/plan/formats/plain-text.js";
import type { DelimiterSetting, EscapeSetting } from "../../generator/terms/term.js";
import { code, Imported, joined, rt, runtimeType, type Code, type Operand } from "../code/code.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";

/* What a parser of plain text has in place of charsets, delimiters, padding and escape schemes. */

export function readsPlainText(place: Place): boolean {
  return !place.unparses && place.plan.formats.hasPlainText();
}

function decodingAt(place: Place, charset: Charset | undefined): Decoding | undefined {
  const isOwn = charset && !place.program.options.plugins.includes(charset);
  return isOwn && readsPlainText(place) ? decodingOf(charset) : undefined;
}

/** A constant encoding, as far as the place needs it. */
export function decoderOf(place: Place, charset: Charset): Operand {
  const decoding = decodingAt(place, charset);
  if (!decoding) return new Imported(charset);
  if (decoding.kind === "utf8") return rt.utf8Decoder;
  const operands = joined([charset.name, decoding.ownCount, decoding.rest]);
  return place.built(`${charset.name} decoder`, code`${rt.singleByteDecoder}(${operands})`);
}

/** The `RangeDecoder` of an encoding. With `isWhole`, a last partial character is malformed. */
export function rangeDecoderOf(
  place: Place,
  charset: Charset | undefined,
  isWhole: boolean,
): Imported {
  switch (decodingAt(place, charset)?.kind) {
    case "utf8":
      return isWhole ? rt.decodeWholeUtf8Text : rt.decodeUtf8Text;
    case "singleByte":
      return rt.decodeSingleByteText;
    case undefined: {
      const width = charset?.widthInBits ?? 0;
      return isWhole && (width === 0 || width > 8) ? rt.decodeWholeText : rt.decodeText;
    }
  }
}

export function spelledDelimiter(setting: DelimiterSetting): Code {
  const spellings = literal(spellingsOf(setting)!);
  if (setting.role === "literal") return code`new ${rt.SpelledNil}(${spellings})`;
  const charset = setting.encoding.charset!;
  const own = isSearchableByByte(charset) ? undefined : new Imported(charset);
  return code`new ${rt.SpelledDelimiter}(${joined([spellings, own])})`;
}

export function plainPadding(place: Place, name: string, pad: string, charset: Charset): Operand {
  const { character, byte, widthInBits, word } = makePadding(pad, charset);
  const members = code`charset: ${decoderOf(place, charset)}, character: ${character}, byte: ${byte}, widthInBits: ${widthInBits}, word: ${literal(word)}, trimmer: undefined`;
  return place.constant(
    `trimmed ${name}`,
    code`{ ${members} }`,
    code`${runtimeType("TrimmedPadding")}`,
  );
}

export function plainEscapeScanner(place: Place, escape: EscapeSetting, charset: Charset): Code {
  const operands = [
    literal(byteBlockOf(escape)),
    decoderOf(place, charset),
    rangeDecoderOf(place, charset, true),
  ];
  return code`${rt.byteBlockScanner}(${joined(operands)})`;
}

export function plainEscapeEdges(place: Place, escape: EscapeSetting): Operand {
  return place.built("escapeEdges", code`${rt.byteBlockEdges}(${literal(byteBlockOf(escape))})`);
}
