import { expect, test } from "vitest";
import { faultOf, numberCodec } from "./codecs.js";

test.each([
  ["2", "101101"],
  ["8", "55"],
  ["16", "2d"],
])("base %s", (textStandardBase, text) => {
  const codec = numberCodec("byte", "", { textStandardBase });
  expect(codec.format(45)).toBe(text);
  expect(codec.parse(`00${text.toUpperCase()}`)).toBe(45);
  for (const bad of ["", "-1", "+1", "g", "@", ":", "1 ", "10000000"]) {
    expect(codec.parse(bad)).toBeUndefined();
  }
  expect(faultOf(() => codec.format(-1))).toMatch(/negative/);
});

test("a long is a bigint unless its length proves that it is small", () => {
  const hex = { textStandardBase: "16" };
  expect(numberCodec("long", "", hex).parse("20000000000001")).toBe(2n ** 53n + 1n);
  expect(numberCodec("long", "", hex, { maxCharacters: 4 }).parse("ffff")).toBe(65535);
});
