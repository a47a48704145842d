import { expect, it } from "vitest";
import { annotation } from "../schema/schema-text.js";
import { bytesOf, element, group, many, moduleOf, readAll, textOf } from "../streaming/schemas.js";
import { calculated, scoped, variables } from "./schemas.js";

const letter = (name) => element(name, "xs:string", 'dfdl:lengthKind="explicit" dfdl:length="1"');
const setV = `<xs:sequence>${annotation(`<dfdl:setVariable ref="v" value="set"/>`)}</xs:sequence>`;
const wide = Array.from({ length: 60 }, (_, at) => calculated(`c${at}`, "$v")).join("");

it.each([
  [
    "hides the outer one until its group ends",
    scoped(
      { v: "a" },
      scoped({ v: "fn:concat($v, '!')", w: "$v" }, calculated("inner", "$w")) +
        calculated("outer", "$v"),
    ) + calculated("after", "$v"),
    { inner: "x!", outer: "x", after: "global" },
  ],
  [
    "is seen by a type inside",
    scoped({ v: "a", w: "$v" }, group("child", calculated("seen", "$v")) + calculated("own", "$w")),
    { child: { seen: "x" }, own: "x" },
  ],
  ["can be set", scoped({ v: "a" }, setV + calculated("seen", "$v")), { seen: "set" }],
  ["reaches every part of a large type", scoped({ v: "a" }, wide), { c0: "x", c59: "x" }],
])("a new instance of a variable %s", async (_, members, expected) => {
  const module = await moduleOf(variables("v", "w") + group("r", letter("a") + members));
  expect(module.parse(bytesOf("x"))).toMatchObject(expected);
  expect(readAll(module, bytesOf("yx"), 1).records[1]).toMatchObject(expected);
});

it("a delimiter follows the instance in force, in both directions", async () => {
  const field = element("text", "xs:string", 'dfdl:terminator="{ $v }"');
  const row = group("row", letter("end") + scoped({ v: "end" }, field), "", many);
  const module = await moduleOf(variables("v") + group("r", row), "row");
  const rows = [
    { end: ";", text: "a,b" },
    { end: ",", text: "c;d" },
  ];
  expect(module.parse(bytesOf(";a,b;,c;d,"))).toEqual({ row: rows });
  expect(readAll(module, bytesOf(";a,b;,c;d,"), 2).records).toEqual(rows);
  expect(textOf(module.unparse({ row: rows }))).toBe(";a,b;,c;d,");
});
