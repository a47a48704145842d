import { describe, expect, test } from "vitest";
import { compileText } from "../properties/settings.js";
import { binary, choice, element, group, many, recordOf, sequence, sized } from "./schemas.js";

const tagged = (...names) =>
  choice(...names.map((name) => element(name, "byte", `${binary} dfdl:initiator="${name}"`)));

const item = sequence(
  element(
    "small",
    "unsignedByte",
    `dfdl:representation="binary" dfdl:lengthUnits="bits" ${sized(4)}`,
  ),
  element("big", "long", binary),
  element("float", "float", binary),
  element("digits", "int", 'dfdl:terminator=";"'),
  element("date", "date", 'dfdl:terminator=";"'),
  element("code", "string", sized(2)),
  element("bytes", "hexBinary", sized(1)),
  group("few", tagged("a", "b")),
  group("lots", tagged(..."abcdefg")),
);
const schema = recordOf(group("item", item, many));

const good = {
  ...{ small: 15, big: 1n, float: Infinity, digits: 1, date: "2024-02-29", code: "ab" },
  ...{ bytes: Uint8Array.of(1), few: { a: 1, b: undefined }, lots: { $case: "g", g: 1 } },
};

const wrongValues = {
  small: [16, -1, 1.5, NaN, "1", null, undefined],
  big: [2n ** 63n, 2 ** 53, "1"],
  float: [1e39, 1n],
  digits: [2 ** 31, "1", true],
  date: ["2023-02-29", new Date(0)],
  code: ["abc", 12],
  bytes: [Uint8Array.of(1, 2), [1], "01"],
  few: [
    {},
    { a: 1, b: 2 },
    { $case: "a", a: 1, b: 2 },
    { $case: "c" },
    { $case: Object.create(null) },
    1,
  ],
  lots: [{ a: 1, g: 2 }, { $case: "g", a: 1, g: 2 }, undefined],
};

describe.for([true, false])("with fastPaths %s", async (fastPaths) => {
  const module = await compileText(schema, { fastPaths });

  test.for(Object.entries(wrongValues))("unparse names the path of a wrong %s", ([key, values]) => {
    for (const value of values) {
      const { error } = module.safeUnparse({ item: [good, { ...good, [key]: value }] });
      expect(error).toMatchObject({ kind: "unparse", path: `/r/item[2]/${key}` });
      expect(error.reason).not.toMatch(/TypeError/);
    }
  });

  test("unparse refuses no infoset at all, though every element is optional", () => {
    expect(module.safeUnparse(undefined).error).toMatchObject({ kind: "unparse", path: "/r" });
  });

  test("validation finds a key that no element has", () => {
    const reason = 'the schema has no element "items" here';
    expect(module.validate({ items: [good] })).toMatchObject([{ path: "/r", reason }]);
  });
});

test("surplus occurrences of an optional element come back from JSON", async () => {
  const optional = element("n", "byte", `${binary} minOccurs="0" dfdl:occursCountKind="parsed"`);
  const module = await compileText(recordOf(optional));
  const value = module.parse(Uint8Array.of(1, 2));
  expect(JSON.parse(module.toJson(value))).toEqual({ r: { n: [1, 2] } });
  expect(module.fromJson(module.toJson(value))).toEqual(value);
});
