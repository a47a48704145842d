import { describe, expect, it } from "vitest";
import { infosetFromJson, infosetToJson } from "../../runtime-min/infoset/index.js";
import { QuickJsonReader } from "../../runtime-min/infoset/quick/json-reader.js";
import { QuickXmlReader } from "../../runtime-min/infoset/quick/xml-reader.js";
import { choice, complex, many, optional, simple } from "./descriptions.js";

describe("quoteInexact", () => {
  it.each([
    ["long", 2n ** 53n, false],
    ["long", 2n ** 53n + 1n, true],
    ["long", -(2n ** 53n) - 1n, true],
    ["long", 10n ** 18n, false],
    // A double holds the first but prints it as the second, which it does not hold.
    ["long", 2n ** 60n, true],
    ["long", 1152921504606847000n, true],
    ["integer", 10n ** 400n, true],
    ["decimal", "0.1", false],
    ["decimal", "0.30000000000000004", false],
    ["decimal", "0.30000000000000005", true],
    ["decimal", `0.${"0".repeat(400)}1`, true],
  ] as const)("xs:%s, case %#", (primitive, value, isQuoted) => {
    const element = simple("n", primitive);
    const json = infosetToJson(element, value, { quoteInexact: true });
    expect(json).toBe(`{\n  "n": ${isQuoted ? `"${value}"` : value}\n}\n`);
    expect(infosetFromJson(element, json)).toBe(value);
    expect(infosetToJson(element, value)).toBe(`{\n  "n": ${value}\n}\n`);
  });
});

describe("the quick readers", () => {
  const inShop = { namespace: "urn:shop" };
  const order = complex(
    "order",
    [
      simple("größe", "int", { ...inShop, nillable: true }),
      simple("note", "string", optional),
      simple("price", "decimal", many),
    ],
    inShop,
  );
  const json = (text: string, root = order) => new QuickJsonReader().readDocument(root, text);
  const xml = (text: string) => new QuickXmlReader().readDocument(order, Buffer.from(text));

  it("take JSON with escapes, quoted numbers and empty arrays", () => {
    expect(json('\ufeff{"order" :{"größe":"-7",\r\n\t"note":"é\\n😀","price":[ ]}}')).toStrictEqual(
      {
        größe: -7,
        note: "é\n😀",
        price: [],
      },
    );
  });

  it("take XML with any prefixes, wherever they are declared", () => {
    const text = `<order xmlns='urn:shop' xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
      <a:größe xmlns:a="urn:shop" i:nil="true"/><note xmlns="">é&amp;\r\n</note >
      <price xmlns="">1.50</price></order>`;
    expect(xml(text)).toStrictEqual({ größe: null, note: "é&\n", price: ["1.5"] });
  });

  it("tell apart names that differ only beyond ASCII", () => {
    expect(json('{"order":{"grüße":1}}')).toBeUndefined();
    expect(xml('<order xmlns="urn:shop"><größe>1</grüße></order>')).toBeUndefined();
  });

  it("let no empty array select a branch", () => {
    const root = complex("r", [
      choice({ a: simple("a", "int", optional), b: simple("b", "int", many) }),
    ]);
    expect(infosetFromJson(root, '{"r":{"b":[]}}')).toStrictEqual({ $case: "a" });
  });
});

describe("the quick readers on bytes", () => {
  const root = complex("r", [
    simple("data", "hexBinary", optional),
    simple("n", "decimal"),
    simple("text", "string", many),
  ]);
  const cases = [
    [
      new QuickJsonReader(),
      '{"r":{"data":"0aFF","n":1.5,"text":["é\\t","plain and long enough"]}}',
    ],
    [
      new QuickXmlReader(),
      "<r><data>0aFF</data><n>1.5</n><text>é\t</text><text>plain and long enough</text></r>",
    ],
  ] as const;

  it.each(cases)("take a whole document, and none that is cut short (%#)", (reader, text) => {
    const bytes = Buffer.from(text);
    expect(reader.readDocument(root, bytes)).toStrictEqual({
      data: Uint8Array.of(0x0a, 0xff),
      n: "1.5",
      text: ["é\t", "plain and long enough"],
    });
    for (let end = 0; end < bytes.length - 2; end++) {
      const closed = Buffer.concat([bytes.subarray(0, end), bytes.subarray(-1)]);
      expect(reader.readDocument(root, bytes.subarray(0, end))).toBeUndefined();
      expect(reader.readDocument(root, closed)).toBeUndefined();
    }
  });

  it.each(cases)("take no bytes that are not UTF-8 (%#)", (reader, text) => {
    expect(reader.readDocument(root, Buffer.from(text, "latin1"))).toBeUndefined();
  });
});
