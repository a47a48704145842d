import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile, generate, type CompileOptions } from "../../generator/api/index.js";
import { readXml } from "../../generator/xml/read-xml.js";
import { runIn } from "../cli/in-process.js";
import { annotation, folderWith } from "../schema/schema-text.js";
import { binarySchema, byte, filesIn } from "./schemas.js";
import { typeErrors } from "./type-errors.js";

const complex = (name: string, content: string, attributes = "", ofSequence = "") =>
  `<xs:element name="${name}" ${attributes}><xs:complexType><xs:sequence ${ofSequence}>${content}</xs:sequence></xs:complexType></xs:element>`;
const text = (name: string, type: string, length?: number, attributes = "") =>
  `<xs:element name="${name}" type="xs:${type}" dfdl:representation="text" dfdl:lengthKind=${length ? `"explicit" dfdl:length="${length}"` : '"delimited"'} ${attributes}/>`;
const many = 'minOccurs="0" maxOccurs="unbounded"';
const fileOf = (record: string, trailer = "", attributes = "") =>
  binarySchema(complex("file", complex("row", record, `${many} ${attributes}`) + trailer));

const compiled = (schema: string, select: string, options: Partial<CompileOptions> = {}) =>
  compile({ schema: readXml(schema, "test.dfdl.xsd"), records: "row", select, ...options });
const parsed = async (schema: string, select: string, data: string) =>
  (await compiled(schema, select)).parse(Buffer.from(data, "latin1"));

const pair = text("id", "string", 1) + text("amount", "int", 2);

describe("a field that is not selected", () => {
  it("is not decoded in records that nothing follows", async () => {
    expect(await parsed(fileOf(pair), "id", "a12b??")).toEqual({ row: [{ id: "a" }, { id: "b" }] });
  });

  it("is not decoded in lines of delimited fields", async () => {
    const row = complex("row", text("n", "int") + text("id", "string"), many, 'dfdl:separator=","');
    const lines = 'dfdl:separator="%NL;" dfdl:separatorSuppressionPolicy="trailingEmpty"';
    const schema = binarySchema(complex("file", row, "", lines));
    expect(await parsed(schema, "id", "?,a\n\n2,b\n")).toEqual({ row: [{ id: "a" }, { id: "b" }] });
  });

  it("is not decoded if initiators tell a record from the trailer", async () => {
    const schema = fileOf(
      pair,
      text("total", "int", 3, 'dfdl:initiator="T"'),
      'dfdl:initiator="R"',
    );
    expect(await parsed(schema, "id", "Ra??T123")).toEqual({ row: [{ id: "a" }], total: 123 });
  });

  it("is checked if only its failure ends the records, and not after a discriminator", async () => {
    const resolved = `<xs:sequence>${annotation("<dfdl:discriminator test=\"{ ./id ne '!' }\"/>")}</xs:sequence>`;
    const schema = fileOf(pair + resolved + text("more", "int", 1), text("end", "string", 4));
    expect(await parsed(schema, "id", "a12?DONE")).toEqual({ row: [{ id: "a" }], end: "DONE" });
  });

  it("still picks the branch of a choice", async () => {
    const schema = fileOf(
      `<xs:choice>${text("n", "int", 1)}${text("s", "string", 1)}</xs:choice>${byte("b")}`,
    );
    expect(await parsed(schema, "s", "1.x.")).toEqual({
      row: [{ $case: "n" }, { $case: "s", s: "x" }],
    });
    expect(await parsed(schema, "$case", "1.x.")).toEqual({
      row: [{ $case: "n" }, { $case: "s" }],
    });
    expect(await parsed(schema, "b", "1.x.")).toEqual({ row: [{ b: 46 }, { b: 46 }] });
  });

  it("gives a count, and the occurrences are passed all at once", async () => {
    const counted = `${many} dfdl:occursCountKind="expression" dfdl:occursCount="{ ../count }"`;
    const schema = fileOf(text("count", "int", 1) + complex("item", pair, counted) + byte("b"));
    expect(await parsed(schema, "b", "2??????.0/")).toEqual({ row: [{ b: 46 }, { b: 47 }] });
    await expect(parsed(schema, "b", "2????")).rejects.toThrow("6 byte(s)");
  });

  it("gives a length, while the content of that length is not looked at", async () => {
    const body = complex("body", pair, 'dfdl:lengthKind="explicit" dfdl:length="{ ../size }"');
    const schema = fileOf(text("size", "int", 1) + body + byte("b"));
    expect(await parsed(schema, "b", "4????.")).toEqual({ row: [{ b: 46 }] });
    await expect(parsed(schema, "b", "4??")).rejects.toThrow("cut short: expected 4 byte(s)");
  });
});

const address = `<xs:complexType name="Address"><xs:sequence>${text("city", "string", 2)}${text("zip", "int", 2)}</xs:sequence></xs:complexType>`;
const addresses = ["home", "work", "old"].map(
  (name) => `<xs:element name="${name}" type="Address"/>`,
);
const history = text("history", "int", 1, 'minOccurs="3" maxOccurs="3"');
const people = binarySchema(
  complex(
    "file",
    text("title", "string", 1) + complex("row", pair + history + addresses.join(""), many),
  ) + address,
);
const person = "Ta12345AA11BB22CC33";

it("takes different parts of one type in different places", async () => {
  expect(await parsed(people, "home/city, work,work/zip", person)).toEqual({
    title: "T",
    row: [{ home: { city: "AA" }, work: { city: "BB", zip: 22 } }],
  });
});

it("generates types without the other fields, and passes them all with one addition", async () => {
  const folder = folderWith({ "people.xsd": people, "package.json": '{"type":"module"}' });
  const out = join(folder, "out");
  await generate({ schema: join(folder, "people.xsd"), out, records: "row", select: ["id"] });
  const files = filesIn(out);
  expect(files["types.ts"]).not.toMatch(/amount|Address|history/);
  expect(files["parse.ts"]).toContain(`position += ${(person.length - 1) * 8};`);
  expect(files["unparse.ts"]).toBeUndefined();
  expect(typeErrors([join(out, "index.ts")])).toEqual([]);
});

it.each([
  ["amont", 'element row has no child "amont"; did you mean amount?'],
  ["zip", "did you mean home/zip?"],
  ["row/id", "a path starts below row"],
  ["home/street", "it has city, zip"],
  ["id/first", 'element id has no child "first"'],
  ["id,", 'select ""'],
])("refuses the path %s", async (select, message) => {
  await expect(compiled(people, select)).rejects.toThrow(message);
});

it("cannot unparse", async () => {
  const message = "cannot unparse, because select leaves out fields";
  const module = await compiled(people, "id");
  expect(() => module.unparse({})).toThrow(message);
  await expect(compiled(people, "id", { only: "parse,writer" })).rejects.toThrow(message);
});

it.each([
  [
    "-I json --select id --select old/zip",
    { file: { title: "T", row: [{ id: "a", old: { zip: 33 } }] } },
  ],
  ["-I jsonl --select title", { file: { title: "T" } }],
])("parse %s", async (flags, expected) => {
  const folder = folderWith({ "people.xsd": people });
  const { stdout, stderr } = await runIn(folder, `parse -s people.xsd ${flags}`, person);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(expected);
});
