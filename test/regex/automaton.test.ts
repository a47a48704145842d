import fc from "fast-check";
import { expect, it } from "vitest";
import { translateDataPattern } from "../../generator/syntax/regex.js";
import { findBuiltInCharset } from "../../runtime-min/charsets/index.js";
import { Automaton } from "../../runtime-min/parse/automaton.js";
import { matchPattern } from "../../runtime-min/parse/pattern.js";
import { ParseState } from "../../runtime-min/core/parse-state.js";

const count = fc.constantFrom("*", "+", "?", "{2}", "{0,2}", "{1,3}?", "*?", "+?", "??");
const { pattern } = fc.letrec((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("a", "b", ".", "[^a]", "[é😀]", "(?i:A)", "(?=b)", "(?!a)", "\\z"),
    fc.constantFrom("a", "b", ".", "(?<=a)", "(?<![bé])", "^", "(?m:^)", "(?m:$)"),
    fc.tuple(tie("pattern"), fc.constantFrom("", "|"), tie("pattern")).map((each) => each.join("")),
    fc.tuple(tie("pattern"), count).map(([body, times]) => `(${body})${times}`),
  ),
}));
const ending = fc.oneof(
  fc.constantFrom("", "", "$", "(?=ab|$)"),
  pattern.map((body) => `(?=${body})`),
);
const wholePattern = fc.tuple(pattern, ending).map((parts) => parts.join(""));
const text = fc.string({ unit: fc.constantFrom(..."aaabb\r\né😀"), maxLength: 8 });

function stateOf(data, charset, ended, options = {}) {
  const bytes = new Uint8Array(Math.ceil(charset.measure(data) / 8));
  const lengthInBits = charset.encode(data, bytes, 0);
  return Object.assign(new ParseState([], bytes, { lengthInBits, ...options }), { ended });
}

const packed = ["X-DFDL-US-ASCII-7-BIT-PACKED", "X-DFDL-ISO-88591-8-BIT-PACKED-MSB-FIRST"];

it.each([
  "X-DFDL-US-ASCII-7-BIT-PACKED",
  "X-DFDL-US-ASCII-6-BIT-PACKED-MSB-FIRST",
  "X-DFDL-OCTAL-MSBF",
])("matches in %s from any bit", (name) => {
  const charset = findBuiltInCharset(name, "variable");
  const translated = translateDataPattern("[^1]{0,12}(?=1)|.{5}");
  const automaton = new Automaton(translated.automaton);
  const property = fc.property(fc.uint8Array({ minLength: 2 }), fc.nat(15), (bytes, start) => {
    const state = () => Object.assign(new ParseState([], bytes, {}), { ended: true });
    const expected = matchPattern(state(), translated, charset, start);
    expect(automaton.match(state(), charset, start)).toBe(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

it.each(["UTF-8", "IBM037", ...packed])(
  "matches in %s what a backtracking matcher does, and waits where more data could change that",
  (name) => {
    const charset = findBuiltInCharset(name, "variable");
    let matches = 0;
    const property = fc.property(wholePattern, text, text, (source, head, rest) => {
      const translated = translateDataPattern(source);
      fc.pre(translated.automaton !== undefined);
      const automaton = new Automaton(translated.automaton);
      const whole = () => stateOf(head + rest, charset, true);
      const expected = matchPattern(whole(), translated, charset, 0);
      expect(automaton.match(whole(), charset, 0)).toBe(expected);
      const part = stateOf(head, charset, false);
      const early = automaton.match(part, charset, 0);
      expect(part.starved || early === expected).toBe(true);
      if (expected > 0) matches++;
    });
    fc.assert(property, { seed: 4, numRuns: 2400 });
    expect(matches).toBeGreaterThan(300);
  },
);

const ascii = findBuiltInCharset("US-ASCII", "fixed");
const automatonOf = (source) => new Automaton(translateDataPattern(source).automaton);

it.each([
  ["abc", "abc"],
  ["a{1,2}", "aa"],
  ["a|ab", "a"],
  [".*?;", "a;"],
])("does not wait for more after %j has matched %j", (source, data) => {
  const state = stateOf(data, ascii, false);
  expect(automatonOf(source).match(state, ascii, 0)).toBe(data.length * 8);
  expect(state.starved).toBe(false);
});

it.each([
  "(a)\\1",
  "a(?=bc)b",
  "a(?!bc)",
  "a(?=b*c)",
  "(?<=ab)b",
  "a*+",
  "(a?)*",
  "\\p{L}",
  "a{5000}",
  ".*a.{20}",
])("leaves %j to the engine", (source) =>
  expect(translateDataPattern(source).automaton).toBeUndefined(),
);

it.each([
  [".*?(?=//|$)", "a/b//c", 3],
  [".*?(?=//|$)", "a/b\r\n", 3],
  [".*?(?<!!)(?=;)", "a!;b;", 4],
  ["^[^E]{0,9}(?=END)|.{5}", "abEND.", 2],
])("matches %j in %j", (source, data, length) => {
  expect(automatonOf(source).match(stateOf(data, ascii, true), ascii, 0)).toBe(length * 8);
});

it("gets through what would take a backtracking matcher for ever", () => {
  expect(automatonOf("(a+)+b").match(stateOf("a".repeat(200), ascii, true), ascii, 0)).toBe(0);
});

it("reads no more than maxTextBytes", () => {
  const state = stateOf("a".repeat(200), ascii, true, { limits: { maxTextBytes: 100 } });
  expect(automatonOf("a{100}").match(state, ascii, 0)).toBe(800);
  expect(() => automatonOf("a*").match(state, ascii, 0)).toThrow(
    expect.objectContaining({ kind: "limit" }),
  );
});
