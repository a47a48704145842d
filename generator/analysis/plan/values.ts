import type { Charset } from "../../../runtime-min/charsets/charset.js";
import { isSearchableByByte } from "../../../runtime-min/text/delimiter-scope.js";
import { isBigInteger } from "../../schema/value-type.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { DataPattern, Encoding, EnumerationContent, SimpleContent } from "../../terms/term.js";
import type { Facts } from "./facts.js";

/* Faster ways from the bits of one simple element to its value. */

/** The encoding of a field that is whole bytes, some of which are characters by themselves. */
export function byteCharsetOf(facts: Facts, content: SimpleContent): Charset | undefined {
  const charset = undecodedCharsetOf(facts, content);
  return charset?.byteTable ? charset : undefined;
}

/** The constant encoding of text whose value is just the characters in a range of bytes. */
export function undecodedCharsetOf(
  { tunables }: Facts,
  content: SimpleContent,
): Charset | undefined {
  const { representation: text, length } = content;
  if (tunables.maximumSimpleElementSizeInCharacters < Infinity) return undefined;
  if (text.kind !== "text" || text.escape) return undefined;
  const isInBytes =
    length.kind === "delimited" || ("unitInBits" in length && length.unitInBits % 8 === 0);
  return isInBytes ? text.encoding.charset : undefined;
}

export function isTrimmed({ representation }: SimpleContent): boolean {
  return representation.kind === "text" && representation.trims;
}

/** Up to so many characters are spelled out sooner than sliced. Translating a block costs more. */
const maxSpelled = { ascii: 8, translated: 32 };

export function spelledLengthOf(content: SimpleContent, charset?: Charset): number | undefined {
  if (charset?.widthInBits !== 8 || isTrimmed(content)) return undefined;
  const most = charset.byteTable![0x41] === 0x41 ? maxSpelled.ascii : maxSpelled.translated;
  const length = (fixedLengthInBits(content.length) ?? 0) / 8;
  return length > 0 && length <= most ? length : undefined;
}

/** V8 keeps single characters itself, and a string of 13 would keep its whole block alive. */
const repeatedLengths = { least: 2, most: 12 };

export function repeatedLengthOf(content: SimpleContent, charset?: Charset): number | undefined {
  if (!charset || content.conversion.kind !== "none") return undefined;
  const length = (fixedLengthInBits(content.length) ?? 0) / 8;
  return length >= repeatedLengths.least && length <= repeatedLengths.most ? length : undefined;
}

export function hasSmallDigits({ representation }: SimpleContent): boolean {
  const { kind } = representation;
  return kind === "packed" || (kind === "integer" && !isBigInteger(representation.type));
}

export function scansBytes({ charset }: Encoding): boolean {
  return charset !== undefined && isSearchableByByte(charset);
}

/** Only decoding joins surrogates, and shows a malformed last character in the other encodings. */
export function automatonOf(
  { automaton }: DataPattern,
  { charset }: Encoding,
): DataPattern["automaton"] {
  const isReadAlike =
    charset?.name === "UTF-8" || (charset && charset.widthInBits > 0 && charset.widthInBits <= 8);
  return isReadAlike ? automaton : undefined;
}

/** The longest table that is looked up by index. */
const maxTableLength = 512n;

export function enumerationTableOf({
  rep,
  items,
}: EnumerationContent): (string | undefined)[] | undefined {
  const ranges = items.flatMap(({ value, repRanges }) =>
    repRanges.map((range) => ({ value, range })),
  );
  const isSmall = ranges.every(({ range: [low, high] }) => low >= 0n && high < maxTableLength);
  if (!isSmall || isBigInteger((rep.content as SimpleContent).type)) return undefined;
  const table: (string | undefined)[] = [];
  for (const { value, range } of ranges) {
    for (let at = Number(range[0]); at <= range[1]; at++) table[at] = value;
  }
  return [...table];
}
