import { refuse } from "../refusals.js";
import { isComment, keyOf, type Word } from "./words.js";

/* The REPLACING phrase of COPY, and the REPLACE statement. */

export interface Replacement {
  readonly part: "whole" | "leading" | "trailing";
  readonly from: readonly Word[];
  readonly to: readonly Word[];
}

/** Takes pseudo-text, a literal or a name off the front of `words`. */
function takeOperand(words: Word[], statement: Word): Word[] {
  const first = words.shift() ?? refuse("REPLACING lacks an operand", statement.location);
  if (first.kind === "pseudoText") {
    const end = words.findIndex(({ kind }) => kind === "pseudoText");
    return words.splice(0, end + 1).slice(0, -1);
  }
  const operand = [first];
  while (words[0]?.touches || /^(OF|IN)$/.test(keyOf(words[0])))
    operand.push(...words.splice(0, words[0]!.touches ? 1 : 2));
  return operand;
}

export function readReplacements(phrase: readonly Word[], statement: Word): Replacement[] {
  const words = [...phrase];
  const replacements: Replacement[] = [];
  do {
    const isPartial = /^(LEADING|TRAILING)$/.test(keyOf(words[0]));
    const part = !isPartial ? "whole" : keyOf(words.shift()) === "LEADING" ? "leading" : "trailing";
    const from = takeOperand(words, statement);
    const by = words.shift();
    if (keyOf(by) !== "BY") refuse("expected BY", (by ?? statement).location);
    if (from.length === 0) refuse("the text to replace is empty", statement.location);
    replacements.push({ part, from, to: takeOperand(words, statement) });
  } while (words.length > 0);
  return replacements;
}

/** The words that take the place of those from `start` on, and the end of those. */
function match(
  words: readonly Word[],
  start: number,
  { part, from, to }: Replacement,
): [Word[], number] | undefined {
  const word = words[start]!;
  if (part !== "whole") {
    const [old, fresh] = [from, to].map((each) => each.map(({ text }) => text).join(""));
    const [key, oldKey] = [keyOf(word), old!.toUpperCase()];
    if (word.kind !== "word") return undefined;
    if (!(part === "leading" ? key.startsWith(oldKey) : key.endsWith(oldKey))) return undefined;
    const text =
      part === "leading"
        ? fresh + word.text.slice(oldKey.length)
        : word.text.slice(0, -oldKey.length) + fresh;
    return [text === "" ? [] : [{ ...word, text }], start + 1];
  }
  let end = start;
  for (const wanted of from) {
    while (words[end] && isComment(words[end]!)) end++;
    if (keyOf(words[end++]) !== keyOf(wanted)) return undefined;
  }
  const { location, touches } = word;
  return [to.map((each, at) => ({ ...each, location, ...(at === 0 && { touches }) })), end];
}

export function replaced(words: readonly Word[], replacements: readonly Replacement[]): Word[] {
  const result: Word[] = [];
  /** A word that was replaced by nothing leaves the space before it. */
  let isSpaceOwed = false;
  for (let at = 0; at < words.length;) {
    const word = words[at]!;
    let found: ReturnType<typeof match>;
    if (!isComment(word)) for (const each of replacements) found ??= match(words, at, each);
    const [fresh, end] = found ?? [[word], at + 1];
    for (const each of fresh) {
      result.push(isSpaceOwed ? { ...each, touches: false } : each);
      isSpaceOwed = false;
    }
    if (fresh.length === 0 && !word.touches) isSpaceOwed = true;
    at = end;
  }
  return result;
}
