import { describe, expect, it } from "vitest";
import {
  type ElementInfo,
  infosetFromJson,
  infosetFromXml,
} from "../../runtime-min/infoset/index.js";
import { choice, complex, many, optional, sequence, simple } from "./descriptions.js";

const xsi = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const text = simple("s", "string");
const [a, b, c] = [simple("a", "int"), simple("b", "int"), simple("c", "int")];

function unparseError(message: string) {
  return expect.objectContaining({ kind: "unparse", message: expect.stringContaining(message) });
}

describe("XML syntax", () => {
  it("joins text, references and CDATA around comments and instructions", () => {
    const xml =
      "\ufeff<?xml version='1.0'?><!--x--><s k='&lt;'>&#65;&#x1F600;<!--y--> <![CDATA[<&]]><?p?>&apos;\r\n</s >\n";
    expect(infosetFromXml(text, xml)).toBe("A😀 <&'\n");
  });

  it("honours the encoding", () => {
    const utf16 = Buffer.from("\ufeff<s>é€</s>", "utf16le");
    expect(infosetFromXml(text, utf16)).toBe("é€");
    expect(infosetFromXml(text, utf16.swap16())).toBe("é€");
    const latin1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><s>é\x80</s>', "latin1");
    expect(infosetFromXml(text, latin1)).toBe("é\x80");
    expect(() => infosetFromXml(text, Buffer.from("<s>é</s>", "latin1"))).toThrow("as utf-8");
  });

  it("ends a namespace declaration with its element", () => {
    const root = complex("r", [{ ...a, namespace: "urn:a" }, b]);
    expect(infosetFromXml(root, "<r><a xmlns='urn:a'>1</a><b>2</b></r>")).toEqual({ a: 1, b: 2 });
  });

  it.each([
    ["", "no root element"],
    ["<!DOCTYPE s><s/>", "DOCTYPE"],
    ["<s>\n<t></s>", "line 2, column 6: expected </t>"],
    ["<s></st>", "expected </s>"],
    ["<s>", "ends before </s>"],
    ["<s/><s/>", "second root"],
    ["<s/>x", "outside the root"],
    ["<s>&nbsp;</s>", "no valid reference"],
    ["<s>&#0;</s>", "no valid reference"],
    ["<s>&#x110000;</s>", "no valid reference"],
    ["<s>a & b</s>", "no valid reference"],
    ["<s>\x01</s>", "forbids"],
    ["<s>]]></s>", "]]&gt;"],
    ["<s><!-- -- --></s>", "expected >"],
    ["<p:s/>", "not declared"],
    ["<s k='1' k='2'/>", "repeated"],
    ["<s k='1'j='2'/>", "expected >"],
    [`<s ${xsi} i:nil="yes"/>`, "must be a boolean"],
    [`<s ${xsi} i:nil="true"/>`, "not nillable"],
  ])("refuses %j", (xml, message) => {
    expect(() => infosetFromXml(text, xml)).toThrow(unparseError(message));
  });

  it("refuses deep nesting", () => {
    const xml = "<s>".repeat(200_000) + "</s>".repeat(200_000);
    expect(() => infosetFromXml(text, xml)).toThrow(/^limit error.* maxInfosetDepth \(1000\) deep/);
  });
});

describe("matching", () => {
  const read = (items: Parameters<typeof sequence>, xml: string) =>
    infosetFromXml(complex("r", items), `<r ${xsi}>${xml}</r>`);
  const twice = { ...a, array: true, maxOccurs: 2 } as const;

  it("gives namesakes to their elements in order", () => {
    const content = read([twice, { ...a, key: "a2" }], "<a>1</a><a>2</a><a>3</a>");
    expect(content).toEqual({ a: [1, 2], a2: 3 });
  });

  it("lets a count that comes from the data exceed its bound", () => {
    const content = read([{ ...twice, unboundedByFormat: true }], "<a>1</a>".repeat(3));
    expect(content).toEqual({ a: [1, 1, 1] });
  });

  it("has empty arrays, but not absent elements", () => {
    expect(read([{ ...a, ...many }, { ...b, ...optional }, c], "")).toStrictEqual({ a: [] });
  });

  it("finds a branch past omissible elements", () => {
    const branches = choice({ none: sequence(), counted: sequence({ ...a, omissible: true }, b) });
    expect(read([branches], "<b>2</b>")).toEqual({ $case: "counted", b: 2 });
  });

  it("leaves an element for after the choice if it cannot start a branch", () => {
    const branches = choice({ pair: sequence(a, b), none: sequence() });
    const content = read([branches, { ...b, key: "b2" }], "<b>2</b>");
    expect(content).toEqual({ $case: "none", b2: 2 });
  });

  it("names the innermost of nested branches", () => {
    expect(read([choice({ a, "b c": choice({ b, c }) })], "<c>3</c>")).toEqual({
      $case: "c",
      c: 3,
    });
  });

  it("ignores a placeholder for a computed element", () => {
    expect(read([{ ...a, computed: true, omissible: true }], "<a/>")).toEqual({});
  });

  it("keeps a narrow integer a number", () => {
    const narrow: ElementInfo = { ...a, type: { kind: "simple", primitive: "long", narrow: true } };
    expect(read([narrow], "<a>5</a>")).toEqual({ a: 5 });
    expect(() => read([narrow], "<a>9007199254740993</a>")).toThrow("too large");
  });

  it.each([
    ["<a>1</a><a>x</a><b>1</b>", '/r/a[2]: "x" is not a valid xs:int'],
    ["<b>1</b><a>1</a>", '"a" cannot come after "b"'],
    ["<b>1</b><b>1</b>", "occurs too often"],
    ["<b>1</b><d/>", 'no element "d"'],
    ["<b xmlns='urn:x'>1</b>", "wrong namespace"],
    ["<a>1</a>", "expected one of b, c; found nothing more"],
    ["<b>1</b>stray", 'the text "stray"'],
    ["<c i:nil='1'>1</c>", "/r/c: a nil element must have no content"],
  ])("refuses %s", (xml, message) => {
    const items = [twice, choice({ b, c: { ...c, nillable: true } })];
    expect(() => read(items, xml)).toThrow(unparseError(message));
  });
});

describe("JSON", () => {
  const root = complex("r", [
    simple("n", "integer", optional),
    simple("f", "boolean", many),
    choice({ ab: sequence(a, b), ca: sequence(c, a) }),
  ]);

  it("takes keys in any order, and values quoted or not", () => {
    const json = '{"r":{"a":"1","f":[true,"false"],"\\u0063":3,"n":123456789012345678901}}';
    expect(infosetFromJson(root, json)).toEqual({
      ...{ n: 123456789012345678901n, f: [true, false] },
      ...{ $case: "ca", c: 3, a: 1 },
    });
  });

  it("takes a repeated key for namesakes", () => {
    const namesakes = complex("r", [a, b, { ...a, key: "a2" }]);
    expect(infosetFromJson(namesakes, '{"r":{"a":1,"b":2,"a":3}}')).toEqual({ a: 1, b: 2, a2: 3 });
  });

  it.each([
    ["[]", "expected {"],
    ["{}", "expected the root element r"],
    ['{"r":{"a":1,}}', 'expected "'],
    ['{"r":{"a":01}}', "expected , or }"],
    ['{"r":{"f":[true,]}}', "expected a value"],
    ['{"r":{"f":[[true]]}}', "array directly within an array"],
    ['{"r":"\\x"}', "bad escape"],
    ['{"r":"', "no end"],
    ['{"r":{}} 1', "after the document"],
    ['{"r":{"a":1,"b":2,"__proto__":3}}', 'no element "__proto__"'],
    ['{"r":{"a":{},"b":2}}', "/r/a: expected a value"],
  ])("refuses %s", (json, message) => {
    expect(() => infosetFromJson(root, json)).toThrow(unparseError(message));
  });

  it("refuses deep nesting", () => {
    const json = `${'{"s":'.repeat(200_000)}1${"}".repeat(200_000)}`;
    expect(() => infosetFromJson(text, json)).toThrow(
      /^limit error.* maxInfosetDepth \(1000\) deep/,
    );
  });
});
