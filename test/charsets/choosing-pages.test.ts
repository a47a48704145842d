import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { check, compile, generate } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { element, group, textSchema } from "../streaming/schemas.js";

const textIn = (encoding: string, attributes = "") =>
  textSchema(element("a", "xs:string", `dfdl:encoding="${encoding}" ${attributes}`));
const parsed = (source: string) => readXml(source, "test.xsd");

const byVariable = textIn("{ $dfdl:encoding }");
const japanese = Buffer.from("0e456245660f", "hex");

it("gives each warning once, though loading a page starts the compiler again", async () => {
  const ignored = 'dfdl:textNumberPattern="0"';
  const members =
    element("a", "xs:string", ignored) + element("b", "xs:string", 'dfdl:encoding="cp1097"');
  const schema = parsed(textSchema(group("r", members, 'dfdl:separator=","')));
  const warnings: string[] = [];
  await compile({ schema, onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("textNumberPattern")]);
});

it.each([
  ["cp1025", []],
  ["iso-2022-jp", ["unsupported"]],
  ["cp864", ["unsupported"]],
  ["klingon", ["error"]],
])("checks a schema in %s", async (encoding, severities) => {
  const diagnostics = await check({ schema: parsed(textIn(encoding)) });
  expect(diagnostics.map(({ severity }) => severity)).toEqual(severities);
});

it("lets an expression select a page only if it was asked for", async () => {
  const schema = parsed(byVariable);
  const options = { variables: { encoding: "cp939" } };
  const plain = await compile({ schema });
  expect(() => plain.parse(japanese, options)).toThrow(/"cp939".*extraEncodings.*--extra-encoding/);
  for (const extraEncodings of [["5035", "UTF-8"], ["all"]]) {
    expect((await compile({ schema, extraEncodings })).parse(japanese, options)).toBe("日本");
  }
  expect((await compile({ schema, ...options })).parse(japanese)).toBe("日本");
  await expect(compile({ schema, extraEncodings: ["klingon"] })).rejects.toThrow('"klingon"');
});

it("takes --extra-encoding on the command line", async () => {
  const folder = folderWith({ "a.xsd": textIn("{ fn:concat('IBM', '930') }") });
  expect((await runIn(folder, "parse -s a.xsd", [japanese])).stderr).toContain("--extra-encoding");
  const { stdout } = await runIn(folder, "parse -s a.xsd --extra-encoding cp930", [japanese]);
  expect(stdout).toContain("日本");
});

it.each([
  ["IBM930", ["ibm300.ts", "ibm930.ts"]],
  ["KOI8-R", ["koi8-r.ts"]],
  ["{ $dfdl:encoding }", []],
])("a folder for %s has only its own tables", async (encoding, expected) => {
  const out = join(folderWith({}), "out");
  const { files } = await generate({
    schema: parsed(textIn(encoding)),
    out,
    only: "parse,unparse",
  });
  expect(files.flatMap((file) => /pages[\\/](.*)/.exec(file)?.[1] ?? []).sort()).toEqual(expected);
});

it("a bundle has only its own tables, and runs by itself", async () => {
  const out = join(folderWith({ "package.json": '{ "type": "module" }' }), "out");
  await generate({ schema: parsed(textIn("IBM930")), out, bundle: true });
  const file = join(out, "index.js");
  expect(readFileSync(file, "utf8").match(/"(IBM\d+|GBK?\d*|EUC-..)"/g)).toEqual(['"IBM930"']);
  expect((await import(file)).parse(japanese)).toBe("日本");
});

it("gives a zoned number the signs of the page that an expression selects", async () => {
  const zoned = `dfdl:encoding="{ $dfdl:encoding }" dfdl:textNumberRep="zoned"
    dfdl:textNumberPattern="00+" dfdl:textZonedSignStyle="asciiStandard"`;
  const schema = parsed(textSchema(element("n", "xs:int", zoned)));
  const module = await compile({ schema, extraEncodings: ["IBM1026"] });
  const options = { variables: { encoding: "cp1026" } };
  expect(module.parse(Uint8Array.of(0xf1, 0xd0), options)).toBe(-10);
  expect([...module.unparse(-12, options)]).toEqual([0xf1, 0xd2]);
});
