import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile, type CompileOptions, type Diagnostic } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { complex, folderWith, record, simpleType } from "../schema/schema-text.js";
import { binarySchema, byte } from "./schemas.js";

const compileText = (text: string, options: Partial<CompileOptions> = {}) =>
  compile({ schema: readXml(text, "test.xsd"), ...options });

describe("records", () => {
  const text = binarySchema(
    record(
      byte("head") +
        complex(`<xs:sequence>${byte("item", 'maxOccurs="unbounded"')}</xs:sequence>`, "body"),
    ),
  );

  it("names what a cursor yields", async () => {
    const cursor = (await compileText(text, { records: "body/item" })).cursor(
      Uint8Array.of(1, 2, 3),
    );
    const items = [];
    while (cursor.advance()) items.push(cursor.current);
    expect(items).toEqual([2, 3]);
  });

  it.each([
    ["body/iten", 'has no child "iten"; did you mean item?'],
    ["r/body/item", "starts below the root"],
    ["body", "element body does not repeat"],
    ["head/x", 'element head has no child "x"'],
    ["", "has no child"],
  ])("refuses %j", (records, message) =>
    expect(compileText(text, { records })).rejects.toThrow(message),
  );
});

describe("variables", () => {
  const text = binarySchema(
    record(byte("n", 'dfdl:inputValueCalc="{ $open }"') + '<xs:element name="s" type="xs:short"/>'),
    `<dfdl:defineVariable name="open" type="xs:unsignedByte" external="true" defaultValue="1"/>
    <dfdl:defineVariable name="closed" type="xs:int" defaultValue="1"/>`,
  ).replace('lengthKind="implicit"', '$& byteOrder="{ $dfdl:byteOrder }"');

  it("replace defaults, and yield to those of a call", async () => {
    const { parse } = await compileText(text, {
      variables: { open: "7", "dfdl:byteOrder": "littleEndian" },
    });
    expect(parse(Uint8Array.of(1, 0))).toEqual({ n: 7, s: 1 });
    expect(parse(Uint8Array.of(1, 0), { variables: { open: 8 } })).toEqual({ n: 8, s: 1 });
  });

  it.each([
    [{ opem: "1" }, "did you mean open?"],
    [{ closed: "1" }, "not external"],
    [{ open: "256" }, "out of range"],
    [{ "x:open": "1" }, "does not declare the prefix x"],
  ])("refuses %j", (variables, message) =>
    expect(compileText(text, { variables })).rejects.toThrow(message),
  );
});

it("takes only predefined variables where the schema has no others", async () => {
  const { parse } = await compileText(binarySchema(byte("r")));
  const variables = {
    encoding: "UTF-8",
    "{http://www.ogf.org/dfdl/dfdl-1.0/}byteOrder": "bigEndian",
  };
  expect(parse(Uint8Array.of(5), { variables })).toBe(5);
  expect(() => parse(Uint8Array.of(5), { variables: { other: 1 } })).toThrow(
    "no such external variable",
  );
});

describe("parts", () => {
  it("explains what the schema's policy or the caller left out", async () => {
    const text = binarySchema(byte("r", 'dfdlx:parseUnparsePolicy="parseOnly"'));
    const module = await compileText(text, { only: ["parse", "unparse"] });
    expect(module.parse(Uint8Array.of(5))).toBe(5);
    expect(() => module.unparse(5)).toThrow("parseUnparsePolicy is parseOnly");
    expect(() => module.cursor()).toThrow("leaves out cursor");
  });

  it("passes on warnings", async () => {
    const warnings: Diagnostic[] = [];
    const text = binarySchema(record(byte("a") + byte("b") + byte("a")));
    const { parse } = await compileText(text, { onWarning: (each) => warnings.push(each) });
    expect(parse(Uint8Array.of(1, 2, 3))).toEqual({ a: 1, b: 2, a_2: 3 });
    expect(warnings.map(({ id }) => id)).toContain("multipleChildElementsWithSameName");
  });
});

it("compiles a deep schema or refuses it, but does not crash", async () => {
  const level = (at: number) =>
    `<xs:complexType name="T${at}"><xs:sequence><xs:element name="e" type="T${at + 1}"/></xs:sequence></xs:complexType>`;
  const levels = Array.from({ length: 240 }, (_, at) => level(at)).join("");
  const text = binarySchema(
    `<xs:element name="r" type="T0"/>${levels}${simpleType("T240", "xs:byte")}`,
  );
  const outcome = await compileText(text).then(
    ({ safeParse }) => safeParse(Uint8Array.of(1)).ok,
    ({ kind }) => kind,
  );
  // How deep the stack goes depends on the thread and on what the engine has optimised.
  expect([true, "unsupported"]).toContain(outcome);
});

describe("plug-ins", () => {
  const text = binarySchema(
    record(
      byte("n") + '<xs:element name="m" type="xs:int" dfdl:inputValueCalc="{ a:twice(../n) }"/>',
    ),
  );
  const withPlugin = (name: string, source: string) =>
    compileText(text, { plugins: [join(folderWith({ [name]: source }), name)] });
  const head =
    'export const twice = { kind: "function", namespace: "urn:a", name: "twice", parameters: ["int"], result: "int"';

  it.each([
    ["twice.mjs", "n"],
    ["twice.ts", "n: number"],
  ])("loads %s", async (name, parameter) => {
    const { parse } = await withPlugin(name, `${head}, evaluate: (${parameter}) => 2 * n };`);
    expect(parse(Uint8Array.of(4))).toEqual({ n: 4, m: 8 });
  });

  it.each([
    ["a.mjs", `${head} };`, "lacks the function evaluate"],
    ["a.mjs", "export const a = 1;", "exports no layer"],
    ["a.mjs", 'throw new Error("broken");', "cannot be loaded: broken"],
    ["a.ts", "export const = 1;", /cannot be loaded: .*a\.ts:1/],
  ])("refuses %s with %s", (name, source, message) =>
    expect(withPlugin(name, source)).rejects.toThrow(message),
  );
});
