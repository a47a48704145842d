import { expect, test } from "vitest";
import { SchemaError, type SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import { attribute, childElements } from "../../generator/xml/element.js";
import { readXml } from "../../generator/xml/read-xml.js";

const rangeOf = ({ line, column, end }: SourceLocation) =>
  `${line}:${column}-${end?.line}:${end?.column}`;

function refusalOf(text: string, maxDepth?: number): string {
  try {
    readXml(text, "a.xml", maxDepth);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    const { message, location } = error.diagnostics[0]!;
    return `${rangeOf(location)} ${message.replace("malformed XML: ", "")}`;
  }
  return "accepted";
}

test("a range is a whole element or attribute, in UTF-16 units, under any line ends", () => {
  const root = readXml("\ufeff<r>\r\n\u{1f600}<e a = \"&lt;\r2\"\tb=''/>\n</r >", "a.xml");
  const [child] = childElements(root);
  const ranges = [root, child!, ...child!.attributes].map(({ location }) => rangeOf(location));
  expect(ranges).toEqual(["1:1-4:6", "2:3-3:10", "2:6-3:3", "3:4-3:8"]);
});

test("white space in an attribute is normalised, unless it is a reference", () => {
  const root = readXml('<r a=" 1\r\n\t2&#10;&#x9;&amp;lt; "/>', "a.xml");
  expect(attribute(root, "a")).toBe(" 1  2\n\t&lt; ");
});

test("text is joined across CDATA, comments and processing instructions", () => {
  const root = readXml(
    "<r> 01\r\n<![CDATA[&lt;<]]><!-- ' -->&#13;<?p don't?>true<e/>007</r>",
    "a.xml",
  );
  expect(root.children).toMatchObject([" 01\n&lt;<\rtrue", { name: "e" }, "007"]);
});

test.each(["constructor", "__proto__", "prototype", "toString", "a\ufeffb", "\u1680", "\u{10000}"])(
  "%s is a name like any other",
  (name) => {
    const root = readXml(`<${name} ${name}="${name}"><${name}/>${name}</${name}>`, "a.xml");
    expect(root).toMatchObject({
      name,
      attributes: [{ name, value: name }],
      children: [{ name }, name],
    });
  },
);

test("the declaration may have spaces around its equals signs, but no line end of XML 1.1", () => {
  expect(refusalOf('<?xml version = "1.0" encoding = "UTF-8"?><r/>')).toBe("accepted");
  expect(refusalOf('<?xml version\u2028="1.1"?><r/>')).toContain("expected a declaration");
});

test("depth is bounded by the limit, and not by the stack", () => {
  const nested = (depth: number) => "<e>".repeat(depth) + "</e>".repeat(depth);
  expect(refusalOf(nested(20_000), 20_000)).toBe("accepted");
  expect(refusalOf(nested(3), 2)).toBe(
    "1:7-1:9 elements are nested more than maxXmlDepth (2) deep",
  );
});

test.each([
  ["", "1:1-1:1 there is no root element"],
  ["<!DOCTYPE r []><r/>", "1:1-1:10 a DOCTYPE is not allowed"],
  ["<r><!ENTITY></r>", "1:4-1:6 <! must start a comment or a CDATA section"],
  ["<r/>\n<s/>", "2:1-2:3 there is a second root element"],
  ["<r/>x", "1:5-1:6 there is text outside the root element"],
  ["<r>\n<e>", "2:4-2:4 the document ends before </e>, for the start tag on line 2"],
  ["<r>\n</e>", "2:1-2:5 expected </r>, for the start tag on line 1, but found </e>"],
  ["<r/></r>", "1:5-1:9 </r> closes nothing"],
  ["<r>1 < 2</r>", "1:7-1:8 expected the name of an element; in text, < must be written &lt;"],
  ["<r>a & b</r>", "1:6-1:7 & must be written &amp;"],
  ["<r>&nbsp;</r>", "1:4-1:10 &nbsp; is no entity that XML defines"],
  ['<r a="&#0;"/>', "1:7-1:11 &#0; is no character that XML allows"],
  ["<r>\x01</r>", "1:4-1:5 XML forbids the character U+0001"],
  ["<r>\ud800</r>", "1:4-1:5 XML forbids the character U+D800"],
  ["<r>]]></r>", "1:4-1:7 ]]> must be written ]]&gt;"],
  ["<r><![CDATA[</r>", "1:4-1:13 this CDATA section is never closed"],
  ["<r><!-- a -- b --></r>", "1:11-1:13 a comment cannot hold --"],
  [
    ' <?xml version="1.0"?><r/>',
    "1:2-1:7 the XML declaration must be at the start of the document",
  ],
  ["<?xml?><r/>", '1:1-1:6 expected a declaration like <?xml version="1.0" encoding="UTF-8"?>'],
  ["<r a/>", "1:4-1:5 the attribute a has no value"],
  ["<r a=1/>", "1:6-1:7 the value of a needs quotes"],
  ['<r a="1"b="2"/>', "1:9-1:10 expected a space, > or /> in the tag <r>"],
  ['<r a="<"/>', "1:7-1:8 the value of a lacks its closing quote, or has < in place of &lt;"],
  ['<r a="1" a="2"/>', "1:10-1:15 the attribute a is repeated"],
  ['<r xmlns:p="u" xmlns:q="u" p:a="" q:a=""/>', "1:35-1:41 the attribute q:a is repeated"],
  ["<p:r/>", "1:1-1:7 the prefix of p:r is not declared"],
  ['<?xml version="1.1"?>\n<r xmlns:p="" p:a=""/>', "2:15-2:21 the prefix of p:a is not declared"],
  ['<r xmlns:p=""/>', "1:4-1:14 the prefix p needs a namespace"],
  ["<a:b:c/>", "1:1-1:9 a:b:c is not of the form name or prefix:name"],
])("%j is refused", (text, refusal) => {
  expect(refusalOf(text)).toBe(refusal);
});
