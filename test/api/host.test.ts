import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  check,
  compile,
  ConfigError,
  explain,
  generate,
  memoryHost,
  nodeHost,
  type Host,
} from "../../generator/api/index.js";
import { folderWith, record } from "../schema/schema-text.js";
import { binarySchema, byte, filesIn, includingSchema, partSchema } from "./schemas.js";

const data = Uint8Array.of(1);
const files = { "app/main.xsd": includingSchema, "app/part.xsd": partSchema("a") };
const including = (location: string) => includingSchema.replace("part.xsd", location);

describe("a host", () => {
  test("serves compile and explain, whose sources have its names", async () => {
    const options = { schema: "./app/main.xsd", host: memoryHost(files) };
    const module = await compile(options);
    expect(module.parse(data)).toEqual({ a: 1 });
    expect(module.sources).toEqual(Object.keys(files));
    expect(await explain(data, options)).toMatchObject({
      error: undefined,
      sources: module.sources,
    });
  });

  test("serves generate, and gives the text for its source maps", async () => {
    const out = folderWith({});
    await generate({
      schema: "app/main.xsd",
      host: memoryHost(files),
      out,
      sourceMap: true,
      only: ["parse"],
    });
    const maps = Object.entries(filesIn(out)).filter(([name]) => name.endsWith(".map"));
    expect(maps.flatMap(([, text]) => JSON.parse(text).sourcesContent)).toContain(
      files["app/part.xsd"],
    );
  });

  test.each(["../lib/my part.xsd", "../lib/./my%20part.xsd", "/my part.xsd", "/lib/my part.xsd"])(
    "in memory finds %s",
    async (location) => {
      const part = Buffer.from(`\ufeff${partSchema("é")}`, "utf16le");
      const host = memoryHost({ "app/main.xsd": including(location), "/lib/my part.xsd": part });
      const module = await compile({
        schema: "app/main.xsd",
        host,
        paths: ["lib"],
        only: ["parse"],
      });
      expect(module.parse(data)).toEqual({ é: 1 });
    },
  );

  test("is the only way to files", async () => {
    const part = join(folderWith({ "part.xsd": partSchema("a") }), "part.xsd");
    const host = memoryHost({ "main.xsd": including(part) });
    await expect(compile({ schema: "main.xsd", host })).rejects.toThrow("cannot find the schema");
    await expect(compile({ schema: part, host })).rejects.toThrow("there is no such schema file");
  });

  test("can lay unsaved text over the file system, and is asked anew each time", async () => {
    const folder = folderWith(files);
    const unsaved = new Map<string, string>();
    const host: Host = { ...nodeHost, read: (name) => unsaved.get(name) ?? readFileSync(name) };
    const parsed = async () =>
      (await compile({ schema: join(folder, "app/main.xsd"), host, only: ["parse"] })).parse(data);
    expect(await parsed()).toEqual({ a: 1 });
    unsaved.set(join(folder, "app/part.xsd"), partSchema("b"));
    expect(await parsed()).toEqual({ b: 1 });
  });

  test("says which names are one file", async () => {
    const twice = includingSchema.replace(
      "<xs:include",
      '<xs:include schemaLocation="link.xsd"/>$&',
    );
    const folder = folderWith({ "main.xsd": twice, "part.xsd": partSchema("a") });
    symlinkSync("part.xsd", join(folder, "link.xsd"));
    expect(await check({ schema: join(folder, "main.xsd") })).toEqual([]);
  });

  test.each([
    [() => Promise.resolve(""), "the host gave neither text nor bytes"],
    [() => memoryHost({}).read("x"), "there is no file x"],
  ])("that fails to read gives a diagnostic", async (read, reason) => {
    const host = { ...memoryHost(files), read } as Host;
    expect(await check({ schema: "app/main.xsd", host })).toMatchObject([
      { message: `the file cannot be read (${reason})`, location: { file: "app/main.xsd" } },
    ]);
  });

  test("must have both functions", async () => {
    const host = { read: () => "" } as unknown as Host;
    await expect(check({ schema: "main.xsd", host })).rejects.toThrow(ConfigError);
  });
});

describe("check", () => {
  const checkText = (text: string, options = {}) =>
    check({ schema: "main.xsd", host: memoryHost({ "main.xsd": text }), ...options });
  const computed = (name: string, expression: string) =>
    byte(name, `dfdl:inputValueCalc="{ ${expression} }"`);

  test("finds nothing in a good schema", async () => {
    expect(await checkText(binarySchema(byte("r")))).toEqual([]);
  });

  test("returns every error that compile throws, each with its range", async () => {
    const text = binarySchema(record(computed("a", "../x") + computed("b", "../y")));
    const diagnostics = await checkText(text);
    const marked = diagnostics.map(({ location: { line, column, end } }) =>
      text.split("\n")[line - 1]!.slice(column - 1, end!.column - 1),
    );
    expect(marked).toEqual(['dfdl:inputValueCalc="{ ../x }"', 'dfdl:inputValueCalc="{ ../y }"']);
    const host = memoryHost({ "main.xsd": text });
    await expect(compile({ schema: "main.xsd", host })).rejects.toMatchObject({ diagnostics });
  });

  test("returns warnings", async () => {
    const text = binarySchema(byte("r")).replace(
      'source="http://www.ogf.org/dfdl/"',
      'source="ogf/dfdl"',
    );
    expect(await checkText(text)).toMatchObject([
      { severity: "warning", id: "appinfoDFDLSourceWrong" },
    ]);
  });

  test("returns malformed XML, and a depth beyond the stack, as diagnostics", async () => {
    expect(await checkText("<a>\n</b>")).toMatchObject([
      { severity: "error", location: { line: 2 } },
    ]);
    const deep = binarySchema(record(computed("a", `${"(".repeat(1e5)}1${")".repeat(1e5)}`)));
    expect(await checkText(deep, { tunables: { maxExpressionDepth: 1e6 } })).toMatchObject([
      { severity: "unsupported", location: { file: "main.xsd" } },
    ]);
  });

  test("throws for a wrong option", async () => {
    await expect(checkText(binarySchema(byte("r")), { tunables: { nope: 1 } })).rejects.toThrow(
      "nope",
    );
  });
});
