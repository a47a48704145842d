import { describe, expect, it } from "vitest";
import { findInfosetDifference } from "../../generator/tdml/compare-infosets.js";
import { readDocument } from "../../generator/tdml/document.js";
import { embeddedSchema } from "../../generator/tdml/embedded-schema.js";
import { checkExpectedError, checkNotices } from "../../generator/tdml/expectations.js";
import { Resources } from "../../generator/tdml/resources.js";
import { childElements } from "../../generator/xml/element.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { DfdlError } from "../../runtime-min/core/errors.js";

const xml = (text: string) => readXml(text, "test.tdml");

describe("documents", () => {
  const part = (type: string, text: string, attributes = "") =>
    `<documentPart type="${type}" ${attributes}>${text}</documentPart>`;
  const leastFirst = 'bitOrder="LSBFirst"';
  const sevenBit = 'encoding="X-DFDL-US-ASCII-7-BIT-PACKED"';

  it.each([
    ["", " é", "20c3a9", 24],
    ["", part("byte", "0a-FF 1"), "0aff10", 20],
    ["", part("bits", "101 x") + part("text", "A"), "a820", 11],
    ["", part("text", "a %NUL;%%", 'replaceDFDLEntities="true"'), "61200025", 32],
    ["", part("text", "A", 'encoding="ebcdic-cp-us"'), "c1", 8],
    [leastFirst, part("bits", "10 00000011", 'byteOrder="RTL"'), "0302", 10],
    [leastFirst, part("bits", "00000011 10"), "0302", 10],
    [leastFirst, part("bits", "1") + part("text", "A", sevenBit), "83", 8],
  ])("reads %s %s", (attributes, content, hex, lengthInBits) => {
    const document = xml(`<document ${attributes}>${content}</document>`);
    const data = readDocument(document, new Resources("test.tdml", []));
    expect([Buffer.from(data.bytes).toString("hex"), data.lengthInBits]).toEqual([
      hex,
      lengthInBits,
    ]);
  });
});

describe("infosets", () => {
  const compare = (expected: string, actual: string, strictNamespaces = false) => {
    const wrap = (text: string) =>
      xml(`<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance">${text}</r>`);
    const blobs = { read: (uri: string) => Buffer.from(uri) };
    return findInfosetDifference(wrap(expected), wrap(actual), {
      blobs,
      strictNamespaces,
      strict: false,
    });
  };
  const typed = (type: string, text: string) => `<v i:type="xs:${type}">${text}</v>`;

  it.each([
    ["decimal", "1.5", "01.50", "1.51"],
    ["float", "0.1", "0.10000000149", "0.1000001"],
    ["double", "0.0", "0", "-0"],
    ["long", "9007199254740993", " 9007199254740993 ", "9007199254740992"],
    ["hexBinary", "AB", "ab", "ab00"],
    ["time", "10:00:00+00:00", "10:00:00.000Z", "11:00:00+01:00"],
    ["string", "a&#xD;\nb", "a\nb", "a\nb "],
  ])("compares xs:%s by value", (type, actual, same, different) => {
    expect(compare(`<v>${same}</v>`, typed(type, actual))).toBeUndefined();
    expect(compare(`<v>${different}</v>`, typed(type, actual))).toContain("at /r/v");
  });

  it.each([
    ["<a/><b/>", "<b/><a/>", "expected element a, found element b"],
    ["<a/>", "<a/><a/>", "expected no more elements"],
    ["<a/><a><b/></a>", "<a/><a/>", "/r/a[2]: expected element b"],
    ["<v/>", '<v i:nil="true"/>', "found nil"],
    ["<v>x</v>", "<v/>", "found no simple value"],
    ["<v><w/></v>", typed("string", ""), "expected elements"],
    ["<v xmlns='urn:a'/>", "<v xmlns='urn:b'/>", "{urn:a}v"],
  ])("tells %s from %s", (expected, actual, message) => {
    expect(compare(expected, actual)).toContain(message);
  });

  it("minds a namespace that was left out only when strict", () => {
    expect(compare("<v/>", "<v xmlns='urn:b'/>")).toBeUndefined();
    expect(compare("<v/>", "<v xmlns='urn:b'/>", true)).toContain("{urn:b}v");
  });
});

describe("expectations", () => {
  const list = (message: string) => xml(`<errors><error>${message}</error></errors>`);

  it("never takes an unsupported feature for the error", () => {
    expect(() => checkExpectedError(list(""), new DfdlError("unsupported", "x"))).toThrow();
  });

  it("tells a parse error from an unparse error", () => {
    const error = new DfdlError("parse", "x");
    expect(() => checkExpectedError(list("Parse Error"), error)).not.toThrow();
    expect(() => checkExpectedError(list("Unparse Error"), error)).toThrow(
      "expected unparse error",
    );
  });

  it("wants a listed warning, and refuses an unlisted one only on request", () => {
    expect(() => checkNotices("warning", list("w"), undefined, [])).toThrow("expected a warning");
    expect(() => checkNotices("warning", undefined, undefined, ["w"])).not.toThrow();
    expect(() => checkNotices("warning", undefined, "false", ["w"])).toThrow("unexpected warning");
  });
});

describe("an embedded schema", () => {
  const build = (attributes: string) =>
    embeddedSchema(
      xml(`<defineSchema ${attributes} xmlns:s="http://www.w3.org/2001/XMLSchema"
        xmlns:d="http://www.ogf.org/dfdl/dfdl-1.0/"><d:format/>
        <s:element name="e"/><s:include/></defineSchema>`),
    );

  it("puts its parts in the order of XSD, and keeps their places", () => {
    const parts = childElements(build(""));
    expect(parts.map(({ name }) => name)).toEqual(["include", "annotation", "element"]);
    expect(parts[2]?.location).toMatchObject({ file: "test.tdml", line: 3 });
  });

  it("has a default namespace unless it declines one", () => {
    const defaultOf = (attributes: string) =>
      childElements(build(attributes))[2]?.namespaces.get("");
    expect(defaultOf("")).toBe("http://example.com");
    expect(defaultOf('useDefaultNamespace="false"')).toBeUndefined();
  });
});
