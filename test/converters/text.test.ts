import { describe, expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import {
  bytesOf,
  chunksOf,
  element,
  group,
  ledger,
  ledgerText,
  line,
  many,
  textOf,
  textSchema,
} from "../streaming/schemas.js";

const moduleOf = (body, records?, options = {}) =>
  compile({ schema: readXml(textSchema(body), "test.xsd"), records, with: "convert", ...options });

const rowsOf = (members, sequence = 'dfdl:separator=","') =>
  group("rows", group("row", members, sequence, `${many} ${line}`));

function expectTextOfTree(module, data, options = {}) {
  const tree = module.parse(data);
  expect(textOf(module.convert(data, "json", options))).toBe(module.toJson(tree, options));
  expect(textOf(module.convert(data, "xml", options))).toBe(module.toXml(tree));
}

describe("convert", () => {
  it("writes a header, the records and a trailer as lines", async () => {
    const module = await moduleOf(ledger, "body/entry");
    const lines = textOf(module.convert(bytesOf(ledgerText), "jsonl"))
      .trimEnd()
      .split("\n");
    expect(lines.map((each) => Object.keys(JSON.parse(each))[0])).toEqual([
      "$header",
      "entry",
      "entry",
      "entry",
      "$trailer",
    ]);
    expect(lines[3]).toBe('{"entry":{"key":"cc","value":3}}');
    expectTextOfTree(module, bytesOf(ledgerText));
  });

  it("escapes what each format must", async () => {
    const module = await moduleOf(
      rowsOf(element("text", "xs:string") + element("n", "xs:int")),
      "row",
    );
    expectTextOfTree(module, bytesOf('a,1\n<&>,2\n"\\,3\né€😀,4\n\t\x01\x7f,5\n,6\n'));
  });

  it("takes back a branch that fails after it has written", async () => {
    const pair = (name, type) =>
      group(name, element("first", "xs:string") + element("second", type), 'dfdl:separator=":"');
    const choice = `<xs:choice>${pair("numbered", "xs:int")}${pair("worded", "xs:string")}</xs:choice>`;
    const module = await moduleOf(rowsOf(choice + element("rest", "xs:int", many)), "row");
    expectTextOfTree(module, bytesOf("a:1\nb:x,1,2\nc:2,3\nd:y\n"));
  });

  it("writes nils, and an optional element that occurs again", async () => {
    const nil =
      'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-" dfdl:nilValueDelimiterPolicy="none"';
    const again = 'minOccurs="0" dfdl:occursCountKind="parsed"';
    const module = await moduleOf(
      rowsOf(element("n", "xs:int", nil) + element("note", "xs:string", again)),
      "row",
    );
    expectTextOfTree(module, bytesOf('1\n-,a\n2,"b":,c\n-\n'));
  });

  it("quotes only the numbers that a double would change", async () => {
    const decimal = element("d", "xs:decimal", 'dfdl:textNumberPattern="0.#"');
    const module = await moduleOf(rowsOf(element("n", "xs:long") + decimal), "row");
    const data = bytesOf("1,1\n9007199254740993,0.1\n7,0.12345678901234567890\n");
    expect(
      textOf(module.convert(data, "jsonl", { quoteInexact: true }))
        .split("\n")
        .slice(1, 3),
    ).toEqual([
      '{"row":{"n":"9007199254740993","d":0.1}}',
      '{"row":{"n":7,"d":"0.1234567890123456789"}}',
    ]);
    expectTextOfTree(module, data, { quoteInexact: true });
  });

  it("loses nothing wherever its buffer has to grow", async () => {
    let nested = element("leaf", "xs:string");
    for (let depth = 0; depth < 30; depth++) nested = group(`level${depth}`, nested);
    const module = await moduleOf(group("message", nested, "", line));
    for (let length = 1; length < 3000; length += 7)
      expectTextOfTree(module, bytesOf(`${"x".repeat(length)}\n`));
  });

  it("puts a NUL between messages", async () => {
    const module = await moduleOf(element("n", "xs:int", line));
    expect(textOf(module.convert(bytesOf("1\n2\n"), "json"))).toBe(
      '{\n  "n": 1\n}\n\0{\n  "n": 2\n}\n',
    );
  });

  it("says which option it needs", async () => {
    const module = await moduleOf(ledger, "body/entry", { with: undefined });
    expect(() => module.convert(bytesOf(ledgerText), "json")).toThrow(
      'convert needs the option with: "convert"',
    );
  });
});

describe("converter", () => {
  const numbers = rowsOf(element("a", "xs:int") + element("b", "xs:int"));
  const run = (module, text, chunkBytes, options = {}) => {
    let written = "";
    const converter = module.converter("jsonl", (bytes) => (written += textOf(bytes)), options);
    try {
      for (const chunk of chunksOf(bytesOf(text), chunkBytes)) converter.push(chunk);
      converter.end();
      return { written };
    } catch (error) {
      return { written, kind: error.kind };
    }
  };
  const linesOf = (...values) => values.map((a) => `{"row":{"a":${a},"b":0}}\n`).join("");

  it.each([1, 5, 100])(
    "writes the records before an error, and none of the bad one, from chunks of %i",
    async (size) => {
      const module = await moduleOf(numbers, "row");
      expect(run(module, "1,0\n2,0\n3,x\n4,0\n", size)).toEqual({
        written: linesOf(1, 2),
        kind: "parse",
      });
      expect(run(module, "1,0\n2,0\n3,x\n4,0\n", size, { onBadRecord() {} })).toEqual({
        written: linesOf(1, 2, 4),
      });
    },
  );

  it("refuses a format that it does not know", async () => {
    const module = await moduleOf(numbers, "row");
    expect(() => module.converter("yaml", () => {})).toThrow(
      'the format must be "json", "jsonl" or "xml"',
    );
  });
});
