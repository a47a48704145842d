import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generateProject } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { binarySchema, byte, filesIn, includingSchema, partSchema } from "./schemas.js";
import { typeErrors } from "./type-errors.js";

function project(config: string) {
  const folder = folderWith({
    "dfdlc.config.ts": `const config: object = ${config};\nexport default config;`,
    "one.xsd": includingSchema,
    "parts/part.xsd": partSchema("a"),
    "two.xsd": binarySchema(byte("r")),
  });
  return {
    folder,
    run: (check = false) => generateProject({ project: join(folder, "dfdlc.config.ts"), check }),
  };
}

const one = '{ schema: "one.xsd", out: "gen/one", paths: ["parts"] }';
const two = '{ schema: "two.xsd", out: "gen/two", only: ["parse"] }';

it("generates several schemas around one runtime", async () => {
  const { folder, run } = project(`{ runtime: "gen/runtime", schemas: [${one}, ${two}] }`);
  expect((await run()).sources).toContain(join(folder, "dfdlc.config.ts"));
  expect(Object.keys(filesIn(folder)).filter((name) => name.endsWith("/errors.ts"))).toEqual([
    "gen/runtime/core/errors.ts",
  ]);
  expect(typeErrors(["one", "two"].map((name) => join(folder, "gen", name, "index.ts")))).toEqual(
    [],
  );
  expect((await run(true)).stale).toEqual([]);

  writeFileSync(
    join(folder, "dfdlc.config.ts"),
    `export default { runtime: "gen/runtime", schemas: [${two}] };`,
  );
  await run();
  expect(existsSync(join(folder, "gen/runtime/unparse"))).toBe(false);
});

it("writes nothing if a later schema is wrong", async () => {
  const { folder, run } = project(
    `{ schemas: [${one}, { schema: "two.xsd", out: "gen/two", root: "x" }] }`,
  );
  await expect(run()).rejects.toThrow("no global element named x");
  expect(existsSync(join(folder, "gen"))).toBe(false);
});

it.each([
  ["[]", "must be an object"],
  ["{ schemas: [] }", "needs schemas to be a list that is not empty"],
  ['{ schemas: [{ schema: "two.xsd" }] }', "needs out to be a path"],
  ['{ schemas: [{ schema: "absent.xsd", out: "o" }] }', "there is no file"],
  [`{ schemas: [${two}], bundel: true }`, "did you mean bundle?"],
  [`{ schemas: [${two}], paths: "parts" }`, "needs paths to be a list of strings"],
  [`{ schemas: [${two}, ${two}] }`, "two schemas with the folder"],
  [`{ schemas: [${two}], runtime: "gen" }`, "within the runtime folder"],
  ["{ schemas: ", "cannot load"],
])("refuses %s", (config, message) => expect(project(config).run()).rejects.toThrow(message));
