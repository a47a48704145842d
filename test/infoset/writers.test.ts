import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  infosetFromJson,
  infosetFromXml,
  infosetToJson,
  infosetToXml,
} from "../../runtime-min/infoset/index.js";
import { choice, complex, many, optional, sequence, simple } from "./descriptions.js";

const order = complex(
  "order",
  [
    simple("id", "unsignedLong"),
    simple("note", "string", optional),
    simple("price", "decimal", { nillable: true }),
    complex("item", [simple("weight", "double")], many),
    complex("end", []),
  ],
  { namespace: "urn:shop", prefix: "s" },
);
const value = {
  id: 2n ** 64n - 1n,
  price: null,
  item: [{ weight: 1.5 }, { weight: -Infinity }],
  end: {},
};

describe("layout", () => {
  it("is Daffodil's in XML", () => {
    expect(infosetToXml(order, value)).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<s:order xmlns:s="urn:shop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <id>18446744073709551615</id>
  <price xsi:nil="true"></price>
  <item>
    <weight>1.5</weight>
  </item>
  <item>
    <weight>-INF</weight>
  </item>
  <end></end>
</s:order>
`);
  });

  it("is Daffodil's in JSON", () => {
    expect(infosetToJson(order, value)).toBe(`{
  "order": {
    "id": 18446744073709551615,
    "price": null,
    "item": [
      {
        "weight": 1.5
      },
      {
        "weight": "-INF"
      }
    ],
    "end": {
    }
  }
}
`);
  });

  it("gives types on request", () => {
    expect(infosetToXml(order, value, { types: true })).toContain(
      '<id xsi:type="xs:unsignedLong">',
    );
  });

  it("maps what XML forbids, and keeps CR", () => {
    const xml = infosetToXml(simple("s", "string"), "\0\r\n<&\ud800 😀\uffff");
    expect(xml).toContain("<s>\ue000&#xD;\n&lt;&amp;\ue800 😀\uf0ff</s>");
  });

  it("keeps namespaces apart where their prefixes clash", () => {
    const root = complex(
      "r",
      [
        simple("a", "int", { namespace: "urn:a", prefix: "p" }),
        simple("a", "int", { namespace: "urn:b", prefix: "p", key: "a2" }),
        simple("c", "int"),
      ],
      { namespace: "urn:r" },
    );
    const content = { a: 1, a2: 2, c: 3 };
    expect(infosetFromXml(root, infosetToXml(root, content))).toEqual(content);
  });
});

describe.each([
  ["XML", infosetToXml, infosetFromXml],
  ["JSON", infosetToJson, infosetFromJson],
])("%s", (format, write, read) => {
  it("round-trips every type", () => {
    const root = complex("r", [
      simple("text", "string", many),
      simple("big", "integer"),
      simple("real", "double"),
      simple("single", "float"),
      simple("flag", "boolean"),
      simple("raw", "hexBinary"),
      simple("__proto__", "decimal", { key: "proto" }),
      simple("day", "date"),
    ]);
    const isMapped = (code: number) => format === "XML" && code >= 0xe000 && code <= 0xf0ff;
    const code = fc.oneof(fc.nat(0x7f), fc.nat(0xffff)).filter((each) => !isMapped(each));
    const text = fc.array(code).map((codes) => `${String.fromCharCode(...codes)}\ue100😀`);
    const contents = fc.record({
      text: fc.array(text),
      big: fc.bigInt(),
      real: fc.double(),
      single: fc.float(),
      flag: fc.boolean(),
      raw: fc.uint8Array(),
      proto: fc.constant("-0.000000000000000000001"),
      day: fc.constant("2024-02-29"),
    });
    fc.assert(
      fc.property(contents, (content) => {
        expect(read(root, new TextEncoder().encode(write(root, content)))).toEqual(content);
      }),
    );
  });

  it("round-trips a simple root and a nil one", () => {
    const root = simple("r", "int", { nillable: true });
    for (const each of [7, null]) expect(read(root, write(root, each))).toBe(each);
  });

  it("takes the branch from the case, or else from what is present", () => {
    const [a, b] = [simple("a", "int"), simple("b", "int")];
    const root = complex("r", [choice({ pair: sequence(a, b), b, none: sequence() })]);
    const again = (content: object) => read(root, write(root, content));
    expect(again({ $case: "b", a: 1, b: 2 })).toEqual({ $case: "b", b: 2 });
    expect(again({ b: 2 })).toEqual({ $case: "b", b: 2 });
    expect(again({ a: 1, b: 2 })).toEqual({ $case: "pair", a: 1, b: 2 });
    expect(again({})).toEqual({ $case: "none" });
    expect(() => again({ $case: "c" })).toThrow("one of pair, b, none");
  });

  it.each([
    [{ item: [{ weight: 1 }, { weight: "2" }] }, "/order/item[2]/weight: expected a number"],
    [{ item: {} }, "/order/item: expected an array"],
    [{ id: 1.5 }, "/order/id: expected a safe integer"],
    [{ id: undefined }, "/order/id: the element is required"],
    [{ end: null }, "/order/end: found null"],
    [{ end: [] }, "/order/end: expected an object"],
  ])("refuses %o", (change, message) => {
    expect(() => write(order, { ...value, ...change })).toThrow(message);
  });
});
