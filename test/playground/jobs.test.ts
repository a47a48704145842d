import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { linkRows } from "../../generator/explain/view/rows.js";
import { starter } from "../../generator/playground/page/starter.js";
import { workOf, type Example, type Work } from "../../generator/playground/project.js";
import { parserJobs as jobs } from "../../generator/playground/worker/parser-jobs.js";
import { readSuite } from "../../generator/tdml/suite.js";
import { SuiteRunner } from "../../generator/tdml/suite-runner.js";
import { playgroundExamples } from "../../scripts/playground-examples.js";
import { binary, delimited, element, many, parent, sequence, table } from "../explain/formats.js";
import { folderWith, schema, simpleType } from "../schema/schema-text.js";
import { lineOf, schemaText, workWith } from "./work.js";

const tableText = schemaText(delimited, table);
const examples = playgroundExamples() as Example[];
const example = (name: string) => workOf(examples.find((each) => each.name === name)!);

async function rowsOf(work: Work, fromSerial = 0) {
  return linkRows((await jobs.explain({ ...work, fromSerial })).rows);
}

async function edited(work: Work, path: string, text: string | null): Promise<string> {
  const { serial } = (await rowsOf(work)).findLast((row) => row.step && row.path === path)!;
  return Buffer.from(await jobs.setValue({ ...work, serial, text })).toString("latin1");
}

describe("checking", () => {
  const { project } = workWith(tableText, "");
  const messagesWith = async (options: string) =>
    (await jobs.check({ ...project, options })).diagnostics.map(
      ({ location, message }) => `${location.file}: ${message}`,
    );

  it("finds an included file by its bare name, and lists the roots of both", async () => {
    const main = tableText.replace("<xs:include", '<xs:include schemaLocation="/a/b/p.xsd"/>$&');
    const files = [
      { name: "p.xsd", text: schema(element("other", "string")) },
      { name: "r.xsd", text: main },
    ];
    expect(await jobs.check({ ...project, files })).toEqual({
      diagnostics: [],
      roots: ["r", "other"],
    });
  });

  it.each([
    ["{", "is not JSON"],
    ['{"variable":{}}', "did you mean variables"],
    ['{"variables":{"x":"1"}}', "no such external variable"],
    ['{"tunables":{"x":"1"}}', "tunable"],
    ['{"plugins":["p.ts"]}', "p.ts is none of the files here"],
    ['{"bundle":true}', "does not take the option bundle"],
  ])("blames the options %s on their file", async (options, reason) => {
    expect(await messagesWith(options)).toEqual([
      expect.stringMatching(`^options.json: .*${reason}`),
    ]);
  });
});

describe("editing a value", () => {
  it("changes a field in a branch, in an array", async () => {
    const work = workWith(tableText, "a,1,2\nb,#x,3\n");
    expect(await edited(work, "/r/row[2]/word", "long")).toBe("a,1,2\nb,#long,3\n");
    expect(await edited(work, "/r/row[1]/count", "-70")).toBe("a,-70,2\nb,#x,3\n");
  });

  it("counts only the occurrences that are in the infoset", async () => {
    const list = sequence(element("n", "string", many), 'dfdl:separator=","');
    const work = workWith(schemaText(delimited, list), "1,,,2,3");
    const { path } = (await rowsOf(work)).find(({ wholeValue }) => wholeValue === "2")!;
    expect(await edited(work, path, "9")).toBe("1,9,3");
  });

  it("tells apart elements of one name, and takes 64 bits and nil", async () => {
    const nillable = 'nillable="true" dfdl:nilKind="literalValue" dfdl:nilValue="-"';
    const members = element("n", "long") + element("m", "int", nillable) + element("n", "long");
    const work = workWith(schemaText(delimited, sequence(members, 'dfdl:separator=","')), "1,2,3");
    expect(await edited(work, "/r/n", "9007199254740993")).toBe("1,2,9007199254740993");
    expect(await edited(work, "/r/m", null)).toBe("1,-,3");
    await expect(edited(work, "/r/n", null)).rejects.toThrow("n is not nillable");
    await expect(edited(work, "/r/m", "x")).rejects.toThrow('"x" is not a valid xs:int');
  });

  it("computes lengths again, and refuses to set them", async () => {
    expect(await edited(starter, "/log/reading[1]/station", "Bergen")).toMatch(/^\xff\xfd.Bergen/);
    await expect(edited(starter, "/log/reading[1]/length", "3")).rejects.toThrow("computes length");
  });

  it("needs data that parses", async () => {
    const work = workWith(tableText, "a,1,2\nb");
    await expect(edited(work, "/r/row[1]/name", "z")).rejects.toThrow("until the data parses");
  });
});

describe("running to a place", () => {
  const work = workWith(tableText, "a,1,2\n".repeat(3000));
  const pathAt = async (serial: number) =>
    (await rowsOf(work, serial)).find((row) => row.step && row.serial >= serial)!.path;

  it("finds the field of a byte, far beyond the first steps", async () => {
    const serial = await jobs.seek({ ...work, target: { byte: 2000 * 6 + 4 } });
    expect(await pathAt(serial)).toBe("/r/row[2001]/last");
    await expect(jobs.seek({ ...work, target: { byte: 99999 } })).rejects.toThrow("never gets");
  });

  it("finds each next use of a line, or of the next line that has a term", async () => {
    const place = { file: "r.xsd", line: lineOf(tableText, '"last"') };
    const first = await jobs.seek({ ...work, target: { ...place, afterSerial: 0 } });
    const second = await jobs.seek({ ...work, target: { ...place, afterSerial: first } });
    expect([await pathAt(first), await pathAt(second)]).toEqual([
      "/r/row[1]/last",
      "/r/row[2]/last",
    ]);
    const before = { ...place, line: place.line - 1, afterSerial: 0 };
    expect(await jobs.seek({ ...work, target: before })).toBe(first);
    const unused = { ...place, line: lineOf(tableText, '"word"'), afterSerial: 0 };
    await expect(jobs.seek({ ...work, target: unused })).rejects.toThrow("never comes to line");
  });
});

describe("a TDML case", () => {
  const small = sequence('<xs:element name="n" type="Small"/>');
  const invalid = workWith(
    schemaText(binary, small, simpleType("Small", "xs:byte", "maxInclusive=3")),
    "\x09",
  );
  const csv = example("csv");
  const semicolons = {
    project: { ...csv.project, options: '{"variables":{"separator":";"}}' },
    data: { name: "1 odd & name.csv", bytes: new TextEncoder().encode('a;"b\n c"\n') },
  };
  const cases: [string, Work, string][] = [
    ["data that comes back", starter, 'roundTrip="onePass"'],
    ["a variable, and line ends that change", semicolons, 'roundTrip="twoPass"'],
    ["data left over", workWith(tableText, "a,1,2\nb"), "Left over data"],
    [
      "a parse error",
      workWith(schemaText(binary, sequence(parent("p", sequence(element("n", "int"))))), "a"),
      "Parse Error",
    ],
    [
      "invalid data",
      { ...invalid, project: { ...invalid.project, validate: true } },
      "Validation Error",
    ],
    ["a copybook", example("copybook"), 'model="orders.dfdl.xsd"'],
  ];

  it.each(cases)("passes for %s", async (_, work, piece) => {
    const files = await jobs.printTdml(work);
    expect(files[0]!.text).toContain(piece);
    const all = [...work.project.files, ...files].map(({ name, text }) => [name, text]);
    const suite = readSuite(join(folderWith(Object.fromEntries(all)), files[0]!.name));
    const result = await new SuiteRunner(suite, {}).run(suite.cases[0]!);
    expect(result).toMatchObject({ ok: true, message: "" });
  });
});

it("runs plug-ins that import one another", async () => {
  const { error, rows } = await jobs.explain({ ...example("plugins"), fromSerial: 0 });
  expect(error).toBeUndefined();
  expect(rows.some(({ step }) => step?.kind === "layer")).toBe(true);
});
