import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { bytesOf, element, group, many, moduleOf, textSchema } from "../streaming/schemas.js";

const optional = 'minOccurs="0"';
const text = (name: string, attributes = "") => element(name, "xs:string", attributes);
const separated = (separator: string, policy: string) =>
  `dfdl:separator="${separator}" dfdl:separatorSuppressionPolicy="${policy}"`;
const composite = (name: string, attributes: string) =>
  group(name, text("x") + text("y", optional), separated("^", "trailingEmpty"), attributes);

describe("a repeating field in a sequence of its own", () => {
  const repeats = (name: string) =>
    `<xs:sequence ${separated("~", "anyEmpty")}>${composite(name, many)}</xs:sequence>`;
  const segment = group(
    "r",
    text("a") + repeats("c") + repeats("d"),
    separated("|", "trailingEmpty"),
  );

  it.each([
    ["a", [], []],
    ["a|", [{ x: "" }], []],
    ["a||b", [{ x: "" }], [{ x: "b" }]],
  ])("occurs in %j only where its separator is", async (data, c, d) => {
    expect((await moduleOf(segment)).parse(bytesOf(data))).toEqual({ a: "a", c, d });
  });
});

it("needs the separator of every optional element if none is suppressed", async () => {
  const fields = text("a") + element("c", "xs:int", optional) + text("d", optional);
  const format = await moduleOf(group("r", fields, separated("|", "never")));
  expect(format.parse(bytesOf("a||x"))).toEqual({ a: "a", d: "x" });
  expect(format.safeParse(bytesOf("a|x")).ok).toBe(false);
});

it("names the skip in which the data ends, with fast paths or without", async () => {
  const fixed = 'dfdl:lengthKind="explicit" dfdl:length="1"';
  const fields =
    text("a", `${fixed} dfdl:trailingSkip="2"`) + text("b", `${fixed} dfdl:alignment="8"`);
  const schema = readXml(textSchema(group("r", fields)), "test.xsd");
  for (const fastPaths of [true, false]) {
    const format = await compile({ schema, fastPaths });
    expect(() => format.parse(bytesOf("a."))).toThrow(
      /\/r\/a, byte 1: the data is cut short: expected 16 bit\(s\) of trailingSkip/,
    );
    expect(() => format.parse(bytesOf("a..."))).toThrow(
      /\/r\/b, byte 3: the data is cut short: expected alignment fill/,
    );
  }
});
