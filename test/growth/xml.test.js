import { expectLinear } from "./work.js";
import { test } from "vitest";
import { readXml } from "../../generator/xml/read-xml.js";

const attributes = (size) => Array.from({ length: size }, (_, at) => ` a${at}="&lt;"`).join("");

test.each([
  ["siblings on one line", (size) => `<r>${'<e a="1"/>'.repeat(size)}</r>`],
  ["nested elements", (size) => "<e>\r\n".repeat(size) + "</e>".repeat(size)],
  ["attributes and pieces of text", (size) => `<r${attributes(size)}>${"x<e/>".repeat(size)}</r>`],
  ["other markup", (size) => `<r>${"]&amp;<?p '?><!-- --><![CDATA[x]]>".repeat(size)}</r>`],
])("reading a schema's XML is linear in its %s", (label, textOf) => {
  expectLinear((size) => () => readXml(textOf(size), "a.xml"), 200, label);
});
