import type { Charset } from "../charsets/charset.js";
import { Fault, quote } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import { bytesFromHex, hexFromBytes } from "../values/hex.js";
import { scanText } from "./delimiter-scope.js";
import { Delimiter } from "./delimiter.js";
import { asData, finishScan, type EscapeScheme } from "./escape-scheme.js";
import { literalCharacter, splitList } from "./literal.js";

/* escapeKind "escapeSequence", an extension: a name between two escape characters, as in \F\. */

/** In a value, what the data has that is no plain text stands between two of these. */
const MARK = "\u241b";

const codeOf = (character: string) => character.codePointAt(0)!.toString(16);
const classOf = (characters: readonly string[]) =>
  characters.map((each) => `\\u{${codeOf(each)}}`).join("");

/** A list of NAME=CHARACTER. An expression may leave a character out, and so drop its name. */
function readSequences(list: string): [name: string, character: string][] {
  return splitList(list).flatMap((entry) => {
    const [, name, literal] = /^([^=]+)=(.*)$/su.exec(entry) ?? [];
    if (name === undefined) throw new Fault(`${quote(entry)} is not NAME=CHARACTER`, "schema");
    return literal ? [[name, literalCharacter(literal)]] : [];
  });
}

export function escapeSequenceScheme(
  { hexPrefix }: { readonly hexPrefix: string },
  charset: Charset,
  extraLiterals: string,
  escapeLiteral: string,
  sequenceList: string,
  finalSequenceList: string,
): EscapeScheme {
  const escape = literalCharacter(escapeLiteral);
  const [sequences, finalSequences] = [sequenceList, finalSequenceList].map(readSequences);
  const characterOf = new Map([...sequences!, ...finalSequences!]);
  const nameOf = new Map([...characterOf].map(([name, character]) => [character, name]));
  if (nameOf.size < sequences!.length + finalSequences!.length) {
    throw new Fault("two escape sequences have the same name or character", "schema");
  }
  const extra = splitList(extraLiterals).map(literalCharacter);
  const reserved = [escape, ...extra, ...sequences!.map(([, character]) => character)];
  const finals = finalSequences!.map(([, character]) => character);
  const special = `[${classOf([MARK, ...reserved])}]|[${classOf(finals)}]$`;
  const hasSpecial = new RegExp(special, "u");
  const sequence = `[${classOf([escape])}]([^${classOf([MARK, ...reserved])}]*)[${classOf([escape])}]`;
  const inData = new RegExp(`${sequence}|${special}`, "gu");
  const inValue = new RegExp(`${MARK}([^${MARK}]*)${MARK}|${special}`, "gu");

  function fromHex(name: string): string | undefined {
    const digits = name.slice(hexPrefix.length);
    if (!hexPrefix || !name.startsWith(hexPrefix) || !/^(?:[\da-f]{2})+$/i.test(digits)) return;
    const text = charset.decode(bytesFromHex(digits), 0, digits.length * 4);
    const isWhole = charset.measure(text) === digits.length * 4;
    return isWhole && !text.includes("\ufffd") && !text.includes(MARK) ? text : undefined;
  }

  function toHex(character: string): string {
    if (!hexPrefix) throw new Fault(`no escape sequence stands for ${quote(character)}`);
    const { bytes, limit } = asData(character, charset);
    return hexPrefix + hexFromBytes(bytes.subarray(0, Math.ceil(limit / 8)));
  }

  /** Undefined if a sequence is not closed, or the data has a mark of its own. */
  function decode(text: string): string | undefined {
    let isWellFormed = true;
    const value = text.replace(inData, (match, name: string | undefined) => {
      if (name !== undefined) return characterOf.get(name) ?? fromHex(name) ?? MARK + name + MARK;
      if (match === escape || match === MARK) isWellFormed = false;
      return MARK + match + MARK;
    });
    return isWellFormed ? value : undefined;
  }

  function encode(match: string, marked: string | undefined): string {
    if (marked === undefined) {
      if (match === MARK) throw new Fault(`the mark ${MARK} needs another after it`);
      return escape + (nameOf.get(match) ?? toHex(match)) + escape;
    }
    if (marked !== escape && (reserved.includes(marked) || finals.includes(marked))) return marked;
    if (!reserved.some((each) => marked.includes(each))) return escape + marked + escape;
    throw new Fault(`${quote(marked)} cannot be the name of an escape sequence`);
  }

  const specials = [MARK, ...reserved, ...finals].map((each) => `%#x${codeOf(each)};`);
  return {
    opening: new Delimiter("literal", specials.join(" "), charset, false),
    byteBlock: undefined,
    scan(state, start, scope, rightPad) {
      const end = scanText(state, start, scope, charset);
      if (state.starved) return start;
      finishScan(state, charset, start, "", start, end, rightPad);
      if (!hasSpecial.test(state.text)) return end;
      const value = decode(state.text);
      if (value === undefined) return NOTHING;
      state.text = value;
      return end;
    },
    escape(value, scope) {
      const text = hasSpecial.test(value) ? value.replace(inValue, encode) : value;
      const data = asData(text, charset);
      if (scanText(data, 0, scope, charset) === data.limit) return text;
      throw new Fault(`${quote(value)} holds a delimiter that no escape sequence stands for`);
    },
  };
}
