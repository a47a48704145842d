import { describe, expect, test } from "vitest";
import { Fault } from "../../runtime-min/core/errors.js";
import { compareValues } from "../../runtime-min/values/compare.js";
import { fromLexical, toLexical } from "../../runtime-min/values/lexical.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";

describe("lexical forms", () => {
  test.each<[Primitive, string, Value, string]>([
    ["string", " a ", " a ", " a "],
    ["int", " +007\n", 7, "7"],
    ["byte", "-0", 0, "0"],
    ["unsignedInt", "00000000004294967295", 4294967295, "4294967295"],
    ["long", "3", 3n, "3"],
    ["decimal", "-00.2500", "-0.25", "-0.25"],
    ["decimal", "-.0", "0", "0"],
    ["decimal", "12e2", "1200", "1200"],
    ["float", "0.1", Math.fround(0.1), "0.1"],
    ["float", "16777217", 16777216, "1.6777216E7"],
    ["double", "1e-4", 0.0001, "1.0E-4"],
    ["double", "-0", -0, "-0.0"],
    ["double", "-INF", -Infinity, "-INF"],
    ["float", "NaN", NaN, "NaN"],
    ["boolean", "1", true, "true"],
    ["hexBinary", "0aFf", Uint8Array.of(10, 255), "0AFF"],
    ["time", "08:15:00Z", "08:15:00+00:00", "08:15:00+00:00"],
  ])("%s %j", (primitive, text, value, written) => {
    expect(fromLexical(primitive, text)).toEqual(value);
    expect(toLexical(primitive, value)).toBe(written);
  });

  test.each<[Primitive, string]>([
    ["int", ""],
    ["int", "1.0"],
    ["int", "0x10"],
    ["short", "32768"],
    ["nonNegativeInteger", "-1"],
    ["decimal", "."],
    ["decimal", "1e999999999"],
    ["double", "inf"],
    ["boolean", "True"],
    ["hexBinary", "abc"],
    ["hexBinary", "0g"],
    ["date", "2023-02-29"],
  ])("%s rejects %j", (primitive, text) => {
    expect(() => fromLexical(primitive, text)).toThrow(Fault);
  });

  test("a long hexBinary is written whole", () => {
    expect(toLexical("hexBinary", new Uint8Array(200_000).fill(0xa5))).toBe("A5".repeat(200_000));
  });
});

describe("compareValues", () => {
  test("orders decimals by value", () => {
    const ascending = ["-10", "-9.5", "-9", "-0.25", "0", "0.05", "0.5", "9", "9.01", "10"];
    const sorted = ascending.toReversed().sort((a, b) => compareValues("decimal", a, b));
    expect(sorted).toEqual(ascending);
  });

  test("mixes numbers and bigints", () => {
    expect(compareValues("long", 5, 5n)).toBe(0);
    expect(compareValues("long", 2n ** 53n + 1n, 2 ** 53)).toBe(1);
  });

  test("NaN has no order", () => {
    expect(compareValues("double", NaN, NaN)).toBeNaN();
  });

  test("orders strings by code point and bytes by value", () => {
    expect(compareValues("string", "\uffff", "😀")).toBeLessThan(0);
    expect(compareValues("hexBinary", Uint8Array.of(1), Uint8Array.of(1))).toBe(0);
    expect(compareValues("hexBinary", Uint8Array.of(1), Uint8Array.of(1, 0))).not.toBe(0);
  });
});
