import { escapeXmlText, illegalXmlCharacter, unmapXmlText } from "../infoset/xml-text.js";
import type { ExiBitReader } from "./bit-reader.js";
import { exiWidthOf, type ExiBitWriter } from "./bit-writer.js";

/*
 * The characters of strings (section 7.1.10). As in XML infosets, those that XML forbids move to the
 * private use area. One that a value itself has there is pinned: its code gets a needless last byte
 * of zero, which any reader takes as the same character.
 */

const pinnedBits = 32;

/** Writes the length plus `offset`, and the characters. `set` is a restricted character set. */
export function writeExiString(
  output: ExiBitWriter,
  text: string,
  offset: number,
  set?: string,
): void {
  const isPlain = !/[^ -\ud7ff]/.test(text);
  const characters = isPlain ? text : [...text];
  output.unsigned(characters.length + offset);
  for (const own of characters) {
    const isPinned = !isPlain && unmapXmlText(own) !== own;
    const character = !isPlain && illegalXmlCharacter.test(own) ? escapeXmlText(own) : own;
    if (set !== undefined) {
      const index = isPinned ? -1 : set.indexOf(character);
      output.index(index < 0 ? set.length : index, set.length + 1);
      if (index >= 0) continue;
    }
    const code = character.codePointAt(0)!;
    if (!isPinned) output.unsigned(code);
    else for (const shift of [0, 7, 14]) output.bits(0x80 | ((code >> shift) & 0x7f), 8);
    if (isPinned) output.bits(0, 8);
  }
}

function readCharacter(input: ExiBitReader, set: string | undefined): string {
  if (set !== undefined) {
    const index = input.index(set.length + 1, "character");
    if (index < set.length) return unmapXmlText(set[index]!);
  }
  const start = input.position;
  const code = input.unsigned();
  if (code > 0x10ffff) input.fail(`there is no character with the number ${code}`);
  const character = String.fromCodePoint(code);
  const isItself = code < 0xe000 || input.position - start === pinnedBits;
  return isItself ? character : unmapXmlText(character);
}

export function readExiCharacters(input: ExiBitReader, length: number, set?: string): string {
  input.need(length * (set ? exiWidthOf(set.length + 1) : 8));
  let text = "";
  // A string that grows by single characters takes many times its size.
  while (length > 0) {
    const block: string[] = [];
    for (; length > 0 && block.length < 0x1000; length--) block.push(readCharacter(input, set));
    text += block.join("");
  }
  return text;
}
