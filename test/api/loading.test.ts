import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import {
  compile,
  deserializeError,
  DfdlError,
  generate,
  generateProject,
  serializeError,
} from "../../generator/api/index.js";
import { nearestProject } from "../../generator/api/nearest-project.js";
import { outputFormOf } from "../../generator/api/output-form.js";
import { folderWith } from "../schema/schema-text.js";
import { binarySchema, byte, filesIn } from "./schemas.js";
import { resolutions, typeErrors, withoutStrict } from "./type-errors.js";

const schema = binarySchema(byte("r"));
const sales = fileURLToPath(new URL("../size/sales.dfdl.xsd", import.meta.url));

describe("the form of the output", () => {
  const esm = { type: "module" };
  const having = (tool: string, more = {}) => ({ devDependencies: { [tool]: "1" }, ...more });
  const verbatim = { module: "nodenext", verbatimModuleSyntax: true };
  const bundled = { module: "esnext", moduleResolution: "bundler", noEmit: true };

  it.each([
    [undefined, undefined, {}, "js"],
    [undefined, undefined, { bundle: true }, "esm"],
    [esm, undefined, {}, "js"],
    [esm, verbatim, {}, "js"],
    [esm, verbatim, { module: "cjs" }, "cjs in commonjs"],
    [esm, undefined, { bundle: true }, "esm"],
    [{}, undefined, {}, "js cjs"],
    [{}, undefined, { bundle: true }, "cjs"],
    [{}, undefined, { bundle: true, module: "esm" }, "esm in module"],
    [{}, undefined, { importExtension: "ts" }, "ts in module"],
    [{}, { module: "commonjs" }, {}, "js"],
    [{}, { module: "commonjs" }, { module: "cjs" }, "js"],
    [{}, { module: "nodenext", rewriteRelativeImportExtensions: true }, {}, "ts"],
    [{}, verbatim, {}, "cjs"],
    [{}, { ...verbatim, outDir: "lib" }, {}, "js in module"],
    [having("vite"), undefined, {}, "js"],
    [having("vite"), undefined, { bundle: true }, "esm"],
    [having("vite", esm), { ...bundled, allowImportingTsExtensions: true }, {}, "js"],
    [having("webpack", { type: "commonjs" }), undefined, { bundle: true }, "esm in module"],
    [having("next"), bundled, {}, "none"],
    [having("jest"), { module: "commonjs" }, {}, "none"],
    [having("jest", esm), { module: "nodenext" }, {}, "js"],
    [{ ...esm, scripts: { start: "node --watch src/app.ts" } }, undefined, {}, "ts"],
    [{ ...esm, scripts: { start: "node --import tsx src/app.ts" } }, undefined, {}, "js"],
  ])(
    "in the package %j with the compiler options %j and %j is %s",
    (manifest, compilerOptions, options, expected) => {
      const folder = folderWith({
        ...(manifest && { "package.json": JSON.stringify(manifest) }),
        ...(compilerOptions && {
          "base.json": JSON.stringify({ compilerOptions }),
          "tsconfig.json": '{ /* A comment. */ "extends": "./base.json", }',
        }),
      });
      const form = outputFormOf(nearestProject(join(folder, "src/new")), options);
      const words = [
        form.hasSources && form.importExtension,
        form.bundle,
        form.packageType && `in ${form.packageType}`,
      ];
      expect(words.filter(Boolean).join(" ")).toBe(expected);
    },
  );

  it("is CommonJS on request, and leaves nothing of that behind", async () => {
    const folder = folderWith({ "package.json": JSON.stringify(esm), "r.dfdl.xsd": schema });
    const options = { schema: join(folder, "r.dfdl.xsd"), out: join(folder, "r"), only: "parse" };
    await generate({ ...options, module: "cjs" });
    expect(createRequire(options.schema)("./r").parse(Uint8Array.of(7))).toBe(7);
    expect((await generate({ ...options, module: "cjs", check: true })).stale).toEqual([]);
    await generate({ ...options, bundle: true });
    expect(Object.keys(filesIn(options.out))).toEqual(["index.d.ts", "index.js"]);
  });

  it("has one extension throughout a project and its runtime", async () => {
    const configure = (second: object) => {
      const schemas = [
        { schema: "r.dfdl.xsd", out: "out/a" },
        { schema: "r.dfdl.xsd", out: "out/b", ...second },
      ];
      const config = { importExtension: "ts", only: "parse", runtime: "out/shared", schemas };
      const folder = folderWith({
        "r.dfdl.xsd": schema,
        "dfdlc.config.mjs": `export default ${JSON.stringify(config)};`,
      });
      return { folder, project: join(folder, "dfdlc.config.mjs") };
    };
    const { folder, project } = configure({});
    await generateProject({ project });
    const imports = Object.values(filesIn(join(folder, "out")))
      .join("")
      .match(/from "\..*";/g)!;
    expect(new Set(imports.map((each) => each.slice(-5)))).toEqual(new Set(['.ts";']));
    await expect(generateProject(configure({ importExtension: "none" }))).rejects.toThrow(
      /need the same module and importExtension/,
    );
  });
});

it.each([false, true])(
  "names a schema by its URL in a source map, where bundle is %s",
  async (bundle) => {
    const folder = folderWith({ "a #1/c# 50%25/é 100%.dfdl.xsd": schema });
    const [file, out] = [join(folder, "a #1/c# 50%25/é 100%.dfdl.xsd"), join(folder, "a #1/out %")];
    await generate({ schema: file, out, only: "parse", bundle, sourceMap: true });
    const map = join(out, bundle ? "index.js.map" : "parse.ts.map");
    const { sources, sourcesContent } = JSON.parse(readFileSync(map, "utf8"));
    const url = new URL(sources[sourcesContent.indexOf(schema)], pathToFileURL(map));
    expect(fileURLToPath(url)).toBe(file);
  },
);

it("passes tsc without strict, and with noPropertyAccessFromIndexSignature", async () => {
  const out = folderWith({});
  await generate({
    schema: sales,
    out,
    records: "sale",
    with: "convert,columns,csv",
    partial: true,
  });
  expect(
    typeErrors([join(out, "index.ts")], {
      ...resolutions.bundler,
      ...withoutStrict,
      noPropertyAccessFromIndexSignature: true,
    }),
  ).toEqual([]);
});

describe("an error", () => {
  const copies = { structuredClone, JSON: (data: unknown) => JSON.parse(JSON.stringify(data)) };

  it.each(Object.entries(copies))("keeps its fields through %s", async (_, copy) => {
    const format = await compile({ schema: sales, only: "parse" });
    const cause = format.safeParse(Buffer.from("2024-01-02,tea,many,1.5\n")).error;
    const error = Object.assign(new DfdlError("parse", "it is bad", { record: 2 }), {
      cause,
      bytes: Uint8Array.of(1, 255),
    });
    const revived = deserializeError(copy(serializeError(error)));
    for (const [found, original] of [
      [revived, error],
      [revived.cause, cause],
    ]) {
      expect(found).toBeInstanceOf(DfdlError);
      expect([found.message, found.stack, { ...found, cause: 0 }]).toEqual([
        original.message,
        original.stack,
        { ...original, cause: 0 },
      ]);
    }
    expect(revived.cause).toMatchObject({
      path: "/sales/sale[1]/count",
      byteOffset: 15,
      found: '"many"',
    });
  });

  it("is not made from other data", () => {
    expect(() => deserializeError({ message: "no" })).toThrow(/needs what serializeError returned/);
    const data = JSON.parse('{"kind":"parse","reason":"x","__proto__":{}}');
    expect(deserializeError(data)).toBeInstanceOf(DfdlError);
  });
});

it("has no field with `declare` in the runtime, since Babel 7 refuses one by default", () => {
  const files = Object.entries(
    filesIn(fileURLToPath(new URL("../../runtime-min", import.meta.url))),
  );
  expect(files.filter(([, text]) => /^ +declare /m.test(text)).map(([name]) => name)).toEqual([]);
});
