import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { check, generateProject, memoryHost } from "../../generator/api/index.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";
import { ebcdic } from "./imported.js";

const source = "01 R.\n  05 N PIC 99.\n  05 A PIC X.\n";

it("streams the records of blocks, and writes the same blocks back", async () => {
  const folder = folderWith({ "r.CPY": source });
  const data = ebcdic("<0012 0000 0007 0000>01a<0007 0000>02b<000B 0000 0007 0000>03c");
  writeFileSync(join(folder, "data"), data);
  const flags = "-s r.CPY --framing bdw --records record";
  const { stdout } = await runIn(folder, `parse ${flags} -I jsonl data`);
  expect(stdout).toBe(
    [..."abc"].map((A, at) => `${JSON.stringify({ record: { N: at + 1, A } })}\n`).join(""),
  );
  await runIn(folder, `parse ${flags} -o data.xml data`);
  await runIn(folder, `unparse ${flags} -o copy data.xml`);
  expect(readFileSync(join(folder, "copy"))).toEqual(data);
});

it("names the copybook's line in an error of the data", async () => {
  const { status, stderr } = await runIn(folderWith({ "r.cob": source }), "parse -s r.cob", [
    ebcdic("x1a"),
  ]);
  expect(status).toBe(6);
  expect(stderr).toMatch(/\(r\.cob:2\)\n +line 2 \| 05 N PIC 99\.\n +0 \|/);
});

it.each([
  ["import-copybook r.cpy -o r.cpy", 3, "it is the copybook"],
  ["import-copybook s.cpy", 3, "there is no such copybook"],
  ["import-copybook r.cpy --encoding nonsense", 4, "no known encoding"],
  ["parse -s r.xsd --framing rdw", 2, "need a schema that ends in .cpy"],
])("refuses %s", async (line, status, message) => {
  const result = await runIn(folderWith({ "r.cpy": source, "r.xsd": "" }), line);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

it("generates a module from the entry of a project", async () => {
  const entry = {
    schema: "r.cpy",
    out: "out",
    copybook: { framing: "bdw" },
    only: ["parse"],
    bundle: true,
  };
  const folder = folderWith({
    "r.cpy": source,
    "c.mjs": `export default ${JSON.stringify({ schemas: [entry] })}`,
  });
  const { sources } = await generateProject({ project: join(folder, "c.mjs") });
  expect(sources).toContain(join(folder, "r.cpy"));
  expect(readFileSync(join(folder, "out/index.d.ts"), "utf8")).toMatch(/\bblock:/);
});

it("maps generated code to a copybook in EBCDIC", async () => {
  const folder = folderWith({});
  writeFileSync(join(folder, "r.cpy"), ebcdic(source));
  await runIn(folder, "generate -s r.cpy -o out --bundle --source-map --only parse");
  const map = JSON.parse(readFileSync(join(folder, "out/index.js.map"), "utf8"));
  expect(map.sourcesContent).toContain(source);
});

it("checks a copybook through a host", async () => {
  const host = memoryHost({ "r.cbl": "01 R.\n05 A PIC Q." });
  expect(await check({ schema: "r.cbl", host })).toMatchObject([
    { location: { file: "r.cbl", line: 2 } },
  ]);
});
