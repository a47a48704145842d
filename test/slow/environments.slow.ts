import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { filesIn } from "../api/schemas.js";
import { exercise, expected, projectWith } from "./environments/project.js";
import { binaryOf, bunBinary, installTools, newNode } from "./environments/tools.js";

/* Loads generated code as each kind of project would. It needs a build, npm and micromamba. */

beforeAll(installTools);

const tsc = "node_modules/typescript/bin/tsc";
const printing = `${exercise}\nconsole.log(exercise(format));`;
const importing = (specifier: string) => `import * as format from "${specifier}";\n${printing}`;
const requiring = (specifier: string) => `const format = require("${specifier}");\n${printing}`;
const typed = (app: string) => `// @ts-nocheck\n${app}`;
/** Newer releases of Node.js 20 forgive a wrong format, and the first did not. */
const unforgiving = ["--no-experimental-require-module", "--no-experimental-detect-module"];

describe("CommonJS", () => {
  it.each([
    ["npm init makes", {}, []],
    ["has that type", { type: "commonjs" }, ["--bundle"]],
    ["is an ES module, on request", { type: "module" }, ["--module", "cjs"]],
  ])("loads in a package that %s", (_, manifest, flags) => {
    const { generate, node } = projectWith({
      "package.json": manifest,
      "app.cjs": requiring("./sales"),
      "app.mjs": importing("./sales/index.js"),
    });
    generate("sales", ...flags);
    generate("sales", ...flags, "--check");
    for (const app of ["app.cjs", "app.mjs"]) expect(node(...unforgiving, app)).toBe(expected);
  });

  it.each([
    ["without strict", { module: "commonjs", outDir: "out" }, "out/app.js"],
    ["as tsc --init has it", { module: "nodenext", verbatimModuleSyntax: true }, "app.js"],
  ])("is what tsc makes %s", (_, options, app) => {
    const { generate, node } = projectWith({
      "package.json": {},
      "tsconfig.json": { compilerOptions: { target: "es2022", types: [], ...options } },
      "app.ts": `import format = require("./sales/index.js");
        const days: string[] = format.parse(new Uint8Array(Array.from("2024-01-02,a,1,2\\n", (each) => each.charCodeAt(0)))).sale.map(({ day }) => day);
        console.log(days[0]);`,
    });
    generate("sales");
    node(tsc);
    expect(node(...unforgiving, app)).toBe("2024-01-02");
  });
});

describe("a runtime that reads TypeScript", () => {
  const app = importing("./sales/index.ts");

  it.each([
    ["a script", { "package.json": { type: "module", scripts: { start: "node app.mts" } } }, []],
    [
      "a tsconfig.json",
      {
        "package.json": { type: "module" },
        "tsconfig.json": {
          compilerOptions: { module: "nodenext", rewriteRelativeImportExtensions: true },
        },
      },
      [],
    ],
    ["the flag", { "package.json": { type: "commonjs" } }, ["--import-extension", "ts"]],
  ])("is Node.js, by %s", (_, files, flags) => {
    const { generate, run } = projectWith({ ...files, "app.mts": app });
    generate("sales", ...flags);
    expect(run(newNode, "app.mts")).toBe(expected);
  });

  it("is Deno", () => {
    const { generate, run } = projectWith({ "deno.json": {}, "app.ts": typed(app) });
    generate("sales");
    const deno = binaryOf("@deno", "deno");
    expect(run(deno, "run", "--check", "--no-remote", "--no-npm", "app.ts")).toBe(expected);
  });

  it("is Bun", () => {
    const { generate, run } = projectWith({ "package.json": { type: "module" }, "app.ts": app });
    generate("sales");
    expect(run(bunBinary(), "--no-install", "app.ts")).toBe(expected);
  });
});

it.each(["node", "jsdom"])("loads in Jest with Babel, in the environment %s", (environment) => {
  const { generate, node } = projectWith({
    "package.json": { devDependencies: { jest: "30" } },
    "babel.config.json": {
      presets: [
        ["@babel/preset-env", { targets: { node: "current" } }],
        "@babel/preset-typescript",
      ],
    },
    "sales.test.ts": `import * as format from "./sales";
      ${exercise}
      test("it has ${environment === "jsdom" ? "no" : "a"} TextDecoder", () =>
        expect(typeof TextDecoder).toBe("${environment === "jsdom" ? "undefined" : "function"}"));
      test("it works", () => expect(exercise(format)).toBe(${JSON.stringify(expected)}));
      test("it takes a Buffer", () => {
        const target = Buffer.alloc(99);
        const sales = format.parse(Buffer.from("2024-01-02,a,1,2.00\\n"));
        expect(format.unparseInto(sales, target)).toBe(20);
      });`,
  });
  generate("sales", "--with", "convert,columns,csv");
  const report = node(
    "node_modules/jest/bin/jest.js",
    "--env",
    environment,
    "--json",
    "--runInBand",
    "--no-cache",
    "--no-watchman",
  );
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 3, success: true });
});

const webpack = (settings: string) => `import webpack from "webpack";
  import dfdlc from "dfdlc/webpack";
  const output = { path: import.meta.dirname, filename: "out.cjs", devtoolModuleFilenameTemplate: "[absolute-resource-path]" };
  webpack({ mode: "production", target: "node", devtool: "source-map", output, optimization: { minimize: false }, ${settings} }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  });`;

it("builds the TypeScript with webpack and ts-loader", () => {
  const { generate, node } = projectWith({
    "package.json": { devDependencies: { webpack: "5" } },
    "tsconfig.json": {
      compilerOptions: {
        target: "es2022",
        module: "esnext",
        moduleResolution: "bundler",
        types: [],
      },
    },
    "app.ts": typed(importing("./sales")),
    "build.mjs": webpack(`entry: "./app.ts", resolve: { extensions: [".ts", ".js"] },
      module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: { transpileOnly: true } }] }`),
  });
  generate("sales");
  node("build.mjs");
  expect(node("out.cjs")).toBe(expected);
});

const options = '{ records: "sale" }';
const builds = {
  webpack: webpack(`entry: "./app.js", plugins: [dfdlc(${options})]`),
  rollup: `import { rollup } from "rollup";
    import dfdlc from "dfdlc/rollup";
    const build = await rollup({ input: "app.js", plugins: [dfdlc(${options})] });
    await build.write({ file: "out.cjs", format: "cjs", sourcemap: true });`,
  esbuild: `import { build } from "esbuild";
    import dfdlc from "dfdlc/esbuild";
    await build({ entryPoints: ["app.js"], outfile: "out.cjs", bundle: true, sourcemap: true, plugins: [dfdlc(${options})] });`,
  vite: `import { build } from "vite";
    import dfdlc from "dfdlc/vite";
    const lib = { entry: "app.js", formats: ["cjs"], fileName: "out" };
    await build({ plugins: [dfdlc(${options})], build: { lib, outDir: ".", emptyOutDir: false, sourcemap: true } });`,
};

describe.each(Object.entries(builds))("the plug-in for %s", (_, build) => {
  it.each([
    ["plain names", "app", "formats"],
    ["odd names", "my 100% #1 app", "c# 50%25 formats"],
  ])("builds an app and its map, in folders with %s", (__, name, schemaFolder) => {
    const files = {
      "package.json": { type: "module" },
      "app.js": importing(`./${schemaFolder}/sales.dfdl.xsd`),
      "build.mjs": build,
    };
    const { folder, node } = projectWith(files, name, schemaFolder);
    node("build.mjs");
    expect(node("out.cjs")).toBe(expected);
    const schema = join(folder, schemaFolder, "sales.dfdl.xsd");
    expect(existsSync(`${schema}.d.ts`)).toBe(true);
    const mapFile = join(folder, "out.cjs.map");
    const { sources, sourcesContent } = JSON.parse(readFileSync(mapFile, "utf8"));
    const source = sources[sourcesContent.indexOf(readFileSync(schema, "utf8"))];
    // Bundlers differ in whether they write a path or a URL.
    const asUrl = () => fileURLToPath(new URL(source, pathToFileURL(mapFile)));
    expect([source, join(folder, source)].includes(schema) ? schema : asUrl()).toBe(schema);
  });
});

it("runs in a worker that Vite builds, and sends its error to the page", async () => {
  const { visit } = await import("./visit.js");
  const { folder, node } = projectWith({
    "package.json": { type: "module" },
    "vite.config.js": `import dfdlc from "dfdlc/vite";
      export default { plugins: [dfdlc(${options})], build: { assetsDir: "" } };`,
    "index.html":
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./page.js"></script>',
    "worker.js": `import * as format from "./sales.dfdl.xsd";
      ${exercise}
      postMessage([exercise(format), format.serializeError(format.safeParse(Uint8Array.of(120)).error)]);`,
    "page.js": `import { DfdlError, deserializeError } from "./sales.dfdl.xsd";
      const report = (body) => fetch("report", { method: "POST", body: JSON.stringify(body) });
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onerror = ({ message }) => report({ message });
      worker.onmessage = ({ data: [result, sent] }) => {
        const error = deserializeError(sent);
        report([result, error instanceof DfdlError, error.path, error.found]);
      };`,
  });
  node("node_modules/vite/bin/vite.js", "build");
  const built = new Map(Object.entries(filesIn(join(folder, "dist"))));
  expect(await visit(built)).toEqual([expected, true, "/sales/sale[1]/day", '"x"']);
});
