import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { meanings } from "../../generator/lsp/features/meanings.js";
import { Draft } from "../../generator/lsp/text/draft.js";
import { oldSpellings, propertyTable } from "../../generator/schema/property-table.js";
import { childElements, type XmlElement } from "../../generator/xml/element.js";
import { readXml } from "../../generator/xml/read-xml.js";

test("every property has a meaning, and nothing else does", () => {
  const current = [...propertyTable.keys()].filter((name) => !oldSpellings.has(name));
  expect([...meanings.keys()].sort()).toEqual(current.sort());
});

test.each([
  readFileSync("examples/csv/csv.dfdl.xsd", "utf8"),
  `\ufeff<?xml version="1.0"?>\r\n<!-- <a> --><a b = 'x="&lt;\n' c="d=" e="/>">1<![CDATA[<b>]]>&#50;<?p <c>?><f\n/></a >`,
])("well-formed text is read as the compiler reads it (%#)", (text) => {
  const { xml, fault } = new Draft("a.xsd", text);
  expect([xml, fault]).toEqual([readXml(text, "a.xsd"), undefined]);
});

const shapeOf = (xml: XmlElement): string => {
  const children = childElements(xml).map(shapeOf);
  const values = xml.attributes.map(({ value }) => `=${value}`).join("");
  return xml.name + values + (children.length > 0 ? `(${children.join(" ")})` : "");
};

test.each([
  ['<r>\n <a k="1" \n <b/>\n</r>', "r(a=1 b)"],
  ['<r>\n <a k="1\n <b k="2"/>\n</r>', "r(a=1 b=2)"],
  ['<r>\n <a k="1 l="2"/>\n</r>', "r(a=1=2)"],
  ['<r>\n <a k="1/>\n <b/>\n</r>', "r(a=1 b)"],
  ['<r>\n <a k="1 < 2" l x:y="3" k="4"/>\n</r>', "r(a=1 < 2)"],
  ["<r>\n <a>\n  <b/>\n <c/>\n</r>", "r(a(b) c)"],
  ["<r>\n <a k\n  <b/>\n </a>\n <x:\n </c>\n <!-- \n <d/>", "r(a(b) d)"],
])("half-typed text keeps its structure: %j", (text, shape) => {
  const { xml, fault } = new Draft("a.xsd", text);
  expect(fault?.message).toContain("malformed XML");
  expect(shapeOf(xml!)).toBe(shape);
});
