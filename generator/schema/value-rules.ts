import { quote } from "../../runtime-min/core/errors.js";
import type { Namespaces } from "../xml/element.js";
import { isNcName, parseQName, words } from "./names.js";
import { suggestion } from "./suggestion.js";

/** The lexical type of an attribute or property. It is given the text without outer white space. */
export interface ValueRule {
  readonly expected: string;
  /** The words that it accepts, for a suggestion. */
  readonly words?: readonly string[];
  readonly accepts: (text: string, namespaces: Namespaces) => boolean;
}

export function matching(pattern: RegExp, expected: string): ValueRule {
  return { expected, accepts: (text) => pattern.test(text) };
}

/** One of the words in `list`. */
export function oneOf(list: string): ValueRule {
  const values = words(list);
  const expected = values.length === 1 ? list : `one of: ${values.join(", ")}`;
  return { expected, words: values, accepts: (text) => values.includes(text) };
}

export function integer(min: number, max = Infinity): ValueRule {
  return {
    expected: `an integer ${max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`}`,
    accepts: (text) => /^[+-]?\d+$/.test(text) && Number(text) >= min && Number(text) <= max,
  };
}

export function either(first: ValueRule, second: ValueRule): ValueRule {
  return {
    expected: `${first.expected}, or ${second.expected}`,
    words: [...(first.words ?? []), ...(second.words ?? [])],
    accepts: (...given) => first.accepts(...given) || second.accepts(...given),
  };
}

export function listOf(item: ValueRule): ValueRule {
  return {
    expected: `a list of one or more items, each ${item.expected}`,
    accepts: (text, namespaces) =>
      text !== "" && words(text).every((word) => item.accepts(word, namespaces)),
  };
}

export const anyText: ValueRule = { expected: "text", accepts: () => true };
export const empty = matching(/^$/, "empty");
export const boolean = matching(/^(true|false|1|0)$/, "true or false");
export const expression = matching(/^\{(?!\{).*\}$/s, "an expression in braces");
export const ncName: ValueRule = { expected: "an XML name without a colon", accepts: isNcName };
export const qName: ValueRule = {
  expected: "a qualified name whose prefix is declared",
  accepts: (text, namespaces) => parseQName(text, namespaces) !== undefined,
};

/** The value of an attribute that `boolean` accepts, which is false when absent. */
export function isTrue(text: string | undefined): boolean {
  return text !== undefined && /true|1/.test(text);
}

/** What is wrong with a value, as the end of a sentence about it. */
export function complaint(rule: ValueRule, text: string, scope: Namespaces): string | undefined {
  if (rule.accepts(text.trim(), scope)) return undefined;
  return `is ${quote(text)} but must be ${rule.expected}${suggestion(text.trim(), rule.words ?? [])}`;
}
