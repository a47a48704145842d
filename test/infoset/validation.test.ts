import { describe, expect, it } from "vitest";
import {
  type Facets,
  findFacetViolation,
  validateInfoset,
} from "../../runtime-min/infoset/index.js";
import type { Primitive, Value } from "../../runtime-min/core/simple-types.js";
import { choice, complex, many, restricted, simple } from "./descriptions.js";

describe("facets", () => {
  it.each<[string, Primitive, Facets, Value, Value]>([
    ["maxLength", "string", { maxLength: 2 }, "😀😀", "abc"],
    ["minLength", "hexBinary", { minLength: 2 }, Uint8Array.of(1, 2), Uint8Array.of(1)],
    ["pattern", "string", { patterns: [/^a.*$/, /^.*z$/] }, "az", "ab"],
    ["enumeration", "long", { enumeration: [1n, 2n] }, 2, 3],
    ["enumeration", "double", { enumeration: [NaN] }, NaN, 0],
    ["fixed", "hexBinary", { fixed: Uint8Array.of(1) }, Uint8Array.of(1), Uint8Array.of(2)],
    ["minInclusive", "double", { minInclusive: 0 }, 0, NaN],
    ["maxInclusive", "decimal", { maxInclusive: "9.5" }, "9.5", "10"],
    ["minExclusive", "integer", { minExclusive: 5n }, 6, 5],
    ["maxExclusive", "date", { maxExclusive: "2020-01-01" }, "2019-12-31", "2020-01-01"],
    ["totalDigits", "decimal", { totalDigits: 3 }, "-0.125", "1000"],
    ["fractionDigits", "decimal", { fractionDigits: 1 }, "100.50", "0.25"],
    ["union", "int", { members: [{ maxInclusive: 0 }, { minInclusive: 9 }] }, 9, 5],
  ])("checks %s of xs:%s", (name, primitive, facets, good, bad) => {
    expect(findFacetViolation(primitive, facets, good)).toBeUndefined();
    expect(findFacetViolation(primitive, facets, bad)).toContain(name);
  });
});

describe("validateInfoset", () => {
  const root = complex("root", [
    complex("item", [restricted("x", "int", { maxInclusive: 9 })], { ...many, maxOccurs: 2 }),
    choice({
      small: simple("small", "byte"),
      day: simple("day", "date", { ...many, minOccurs: 1 }),
    }),
  ]);
  const faults = (value: unknown) =>
    validateInfoset(root, value).map(({ kind, path }) => `${kind} ${path}`);

  it("looks only at the branch taken", () => {
    expect(faults({ item: [], $case: "small", small: 1, day: [] })).toEqual([]);
    expect(faults({ item: [], $case: "day", day: [] })).toEqual(["validation /root/day"]);
  });

  it("reports every fault with its path", () => {
    expect(faults({ item: [{ x: 1 }, { x: 10 }, {}], small: 128 })).toEqual([
      "validation /root/item",
      "validation /root/item[2]/x",
      "validation /root/item[3]/x",
      "validation /root/small",
    ]);
  });

  it("reports a misshapen value instead of throwing", () => {
    expect(faults({ item: 1, day: ["soon"] })).toEqual([
      "validation /root/item",
      "validation /root/day[1]",
    ]);
    expect(faults(undefined)).toEqual(["validation /root"]);
  });
});
