import { join } from "node:path";
import { expect, it } from "vitest";
import { compile, ConfigError, generate, generateProject } from "../../generator/api/index.js";
import { folderWith } from "../schema/schema-text.js";
import { binarySchema, byte } from "./schemas.js";

const text = binarySchema(byte("n"));

it.each([
  [compile, "a.xsd", "must be an object"],
  [compile, { schema: text }, "needs schema to be the path of a file"],
  [compile, { schema: new URL("file:///a.xsd") }, "needs schema to be the path of a file"],
  [compile, { schema: "a.xsd", paths: "lib" }, "needs paths to be a list of strings"],
  [compile, { schema: "a.xsd", record: "n" }, "did you mean records?"],
  [generate, { schema: "a.xsd", output: "gen" }, "needs out to be a path"],
  [generateProject, "dfdlc.config.ts", "must be an object"],
])("refuses wrong options, case %#", async (call, options, message) => {
  const result = call(options as never);
  await expect(result).rejects.toThrow(ConfigError);
  await expect(result).rejects.toThrow(message);
});

it("takes options from a larger object", async () => {
  const options = { schema: join(folderWith({ "a.xsd": text }), "a.xsd"), title: "mine" };
  expect((await compile(options)).parse(Uint8Array.of(7))).toBe(7);
});
