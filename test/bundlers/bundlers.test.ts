import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import esbuildPlugin from "../../generator/bundlers/esbuild.js";
import vitePlugin from "../../generator/bundlers/vite.js";
import { includingSchema, partSchema } from "../api/schemas.js";
import { typeErrors } from "../api/type-errors.js";
import { folderWith } from "../schema/schema-text.js";

const patience = { timeout: 60_000, interval: 100 };

function app() {
  const folder = folderWith({
    "main.dfdl.xsd": includingSchema,
    "part.xsd": partSchema("a"),
    "app.ts": `import { parse } from "./main.dfdl.xsd";
      const root: { a: number } = parse(Uint8Array.of(7));
      console.log(JSON.stringify(root));`,
  });
  const [entry, outfile] = [join(folder, "app.ts"), join(folder, "out/app.mjs")];
  return {
    folder,
    entry,
    outfile,
    output: () =>
      execFileSync(process.execPath, [outfile], { encoding: "utf8", stdio: "pipe" }).trim(),
    setPart: (text: string) => writeFileSync(join(folder, "part.xsd"), text),
  };
}

describe("esbuild", () => {
  const settings = { bundle: true, format: "esm", logLevel: "silent" } as const;

  it("builds an app, with types and a map to the schema", async () => {
    const { entry, outfile, output } = app();
    await esbuild.build({
      ...settings,
      entryPoints: [entry],
      outfile,
      sourcemap: true,
      plugins: [esbuildPlugin()],
    });
    expect(output()).toBe('{"a":7}');
    expect(readFileSync(outfile, "utf8")).not.toContain("UnparseState");
    expect(JSON.parse(readFileSync(`${outfile}.map`, "utf8")).sources).toContain("../part.xsd");
    expect(typeErrors([entry])).toEqual([]);
  });

  it("takes settings for each schema", async () => {
    const { folder, entry, outfile } = app();
    const plugins = [esbuildPlugin((file) => ({ declarations: !file.endsWith("main.dfdl.xsd") }))];
    await esbuild.build({ ...settings, entryPoints: [entry], outfile, plugins });
    expect(existsSync(join(folder, "main.dfdl.xsd.d.ts"))).toBe(false);
  });

  it("follows an include through an error and its repair", async () => {
    const { entry, outfile, output, setPart } = app();
    let errors: esbuild.Message[] = [];
    const observer: esbuild.Plugin = {
      name: "observer",
      setup: ({ onEnd }) => onEnd((result) => void (errors = result.errors)),
    };
    const context = await esbuild.context({
      ...settings,
      entryPoints: [entry],
      outfile,
      plugins: [esbuildPlugin(), observer],
    });
    onTestFinished(() => context.dispose());
    await context.watch();
    await vi.waitFor(() => expect(output()).toBe('{"a":7}'), patience);

    setPart(partSchema("a").replace("unsignedByte", "unsignedBite"));
    const location = { file: expect.stringContaining("part.xsd"), line: 7 };
    await vi.waitFor(() => expect(errors).toMatchObject([{ location }]), patience);

    setPart(partSchema("b"));
    await vi.waitFor(() => expect(output()).toBe('{"b":7}'), patience);
    expect(typeErrors([entry])).toEqual([expect.stringContaining("Property 'a' is missing")]);
  });
});

describe("Vite", () => {
  function config(root: string, build: vite.BuildOptions = {}): vite.InlineConfig {
    const lib: vite.LibraryOptions = {
      entry: "app.ts",
      formats: ["es"],
      fileName: () => "app.mjs",
    };
    return {
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [vitePlugin()],
      build: { lib, outDir: "out", ...build },
    };
  }

  it("builds an app, with types and a map to the schema", async () => {
    const { folder, entry, outfile, output } = app();
    await vite.build(config(folder, { sourcemap: true }));
    expect(output()).toBe('{"a":7}');
    expect(JSON.parse(readFileSync(`${outfile}.map`, "utf8")).sources).toContain("../part.xsd");
    expect(typeErrors([entry])).toEqual([]);
  });

  it("reports a schema error with its place", async () => {
    const { folder, setPart } = app();
    setPart(partSchema("a").replace("unsignedByte", "unsignedBite"));
    await expect(vite.build(config(folder))).rejects.toThrow(/part\.xsd:7:/);
  });

  it("follows an include in the development server, through an error and its repair", async () => {
    const { folder, setPart } = app();
    const server = await vite.createServer({
      ...config(folder),
      server: { middlewareMode: true, ws: false },
    });
    onTestFinished(() => server.close());
    const parsed = async () =>
      (await server.ssrLoadModule("/main.dfdl.xsd")).parse(Uint8Array.of(7));
    expect(await parsed()).toEqual({ a: 7 });
    setPart("<broken");
    await vi.waitFor(() => expect(parsed()).rejects.toThrow("part.xsd"), patience);
    setPart(partSchema("b"));
    await vi.waitFor(async () => expect(await parsed()).toEqual({ b: 7 }), patience);
  });
});
