import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import { load } from "../../generator/api/compile.js";
import { compile, generate, type CompileOptions } from "../../generator/api/index.js";
import { translate } from "../../generator/api/translate.js";
import { folderWith } from "../schema/schema-text.js";
import { binarySchema, byte, filesIn } from "./schemas.js";
import { typeErrors } from "./type-errors.js";

const root = (members: string, attributes = "") =>
  binarySchema(
    `<xs:element name="r"><xs:complexType><xs:sequence ${attributes}>${members}</xs:sequence></xs:complexType></xs:element>`,
  );
const text = 'dfdl:representation="text" dfdl:lengthKind="delimited"';
const small = `<xs:element name="a" maxOccurs="unbounded"><xs:simpleType>
  <xs:restriction base="xs:unsignedByte"><xs:maxInclusive value="9"/></xs:restriction>
  </xs:simpleType></xs:element>`;

const inputs = {
  "binary.xsd": root(byte("a") + '<xs:element name="b" type="xs:int"/>'),
  "text.xsd": root(
    `<xs:element name="a" type="xs:string" ${text}/><xs:element name="b" type="xs:int" ${text}/>`,
    'dfdl:separator=","',
  ),
  "facets.xsd": root(small),
  "package.json": '{"type":"module"}',
};
let folder: string;
beforeEach(() => void (folder = folderWith(inputs)));

type Only = CompileOptions["only"];
let count = 0;

async function generated(name: string, only: Only, more: Partial<CompileOptions> = {}) {
  const out = join(folder, `out${++count}`);
  await generate({ ...more, schema: join(folder, `${name}.xsd`), out, only });
  return { index: join(out, "index.ts"), files: filesIn(out) };
}

async function functionsOf(only: Only): Promise<string> {
  const module = await load(await translate({ schema: join(folder, "binary.xsd"), only }));
  return Object.keys(module)
    .filter((name) => !["DfdlError", "serializeError", "deserializeError"].includes(name))
    .join(" ");
}

const parse = "safeParse parse";
const unparse = "safeUnparse unparse unparseInto";
const reading = "stream streamBatches parseTransform";
const writing = "writer unparseStream unparseTransform";
const infoset = "validate toXml fromXml toJson fromJson";

describe("the functions of a module", () => {
  it.each<[Only, string]>([
    ["parse", parse],
    ["unparse", unparse],
    ["cursor,writer", "cursor writer"],
    ["parse, XML, Validation", `${parse} validate toXml fromXml`],
    ["parse,streams", `${parse} ${reading}`],
    ["unparse,streams", `${unparse} ${writing}`],
    ["streams", `${reading} ${writing}`],
    [["parse", "toJson"], `${parse} toJson`],
  ])("are just those that %j names", async (only, functions) => {
    expect(await functionsOf(only)).toBe(functions);
  });

  it.each<[Only, string]>([
    [["parse"], `${parse} ${infoset}`],
    [["unparse", "cursor"], `${unparse} cursor ${reading} ${writing} ${infoset}`],
    [[], infoset],
  ])("are more than the list %j names", async (only, functions) => {
    expect(await functionsOf(only)).toBe(functions);
  });

  it.each([["pares"], [""], ["parse,"], [["json", "trace"]], [1]])("cannot be %j", async (only) => {
    await expect(generated("binary", only as Only)).rejects.toThrow(/needs only to be/);
  });
});

describe("the files of a module", () => {
  it("are about a dozen for parsing two numbers, and none is a library's", async () => {
    const names = Object.keys((await generated("binary", "parse")).files);
    expect(names.length).toBeLessThanOrEqual(13);
    expect(names.filter((name) => /runtime.(?!core)/.test(name))).toEqual([]);
  });

  it("have nothing for infosets, cursors or unparsing where text is only parsed", async () => {
    const names = Object.keys((await generated("text", "parse")).files);
    expect(names.filter((name) => /infoset|cursor|stream|unparse|calendar/.test(name))).toEqual([]);
  });

  it("pass tsc, whichever features they have", async () => {
    const modules = [
      await generated("binary", "json"),
      await generated("text", "parse"),
      await generated("text", "unparse"),
      await generated("facets", "parse", { partial: true }),
      await generated("facets", "unparse,writer", { records: "a" }),
      await generated("facets", "cursor,validate", { records: "a" }),
      await generated("facets", "streams", { records: "a" }),
    ];
    expect(typeErrors(modules.map(({ index }) => index))).toEqual([]);
  });
});

describe("validation", () => {
  const options = { validate: true };

  it("is refused where it was left out, and never passes unchecked", async () => {
    const format = await compile({
      schema: join(folder, "facets.xsd"),
      records: "a",
      only: "parse,unparse,cursor,writer",
    });
    expect(format.parse(Uint8Array.of(10))).toEqual({ a: [10] });
    for (const call of [
      () => format.parse(Uint8Array.of(10), options),
      () => format.unparse({ a: [10] }, options),
      () => format.unparseInto({ a: [10] }, new Uint8Array(1), 0, options),
      () => format.cursor(Uint8Array.of(10), options),
      () => format.writer(options),
      () => format.validate({ a: [10] }),
    ])
      expect(call).toThrow('the option "only" leaves out validate');
  });

  it.each<[Only]>([["parse,validate"], [["parse"]]])("is done with %j", async (only) => {
    const format = await compile({ schema: join(folder, "facets.xsd"), only });
    expect(() => format.parse(Uint8Array.of(10), options)).toThrow(/maxInclusive/);
  });
});
