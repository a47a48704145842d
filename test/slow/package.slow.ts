import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { includingSchema, partSchema } from "../api/schemas.js";
import { folderWith } from "../schema/schema-text.js";

/* Installs the package as a user would, which needs the npm registry and git. */

const root = fileURLToPath(new URL("../..", import.meta.url));
const copy = mkdtempSync(join(tmpdir(), "dfdlc-package-"));
const tarball = () =>
  join(
    copy,
    readdirSync(copy).find((name) => name.endsWith(".tgz"))!,
  );

function run(cwd: string, command: string, ...operands: string[]): string {
  try {
    return execFileSync(command, operands, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout: string }).stdout}`);
  }
}

beforeAll(() => {
  const files = run(root, "git", "ls-files", "-z").split("\0");
  for (const file of files)
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  run(copy, "git", "init");
  run(copy, "git", "add", ".");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "-m",
    "Copy",
  );
  run(copy, "npm", "ci");
  run(copy, "npm", "pack");
});
afterAll(() => rmSync(copy, { recursive: true }));

it("passes publint", () => {
  expect(run(copy, "npx", "publint", "--strict", tarball())).toContain("All good");
});

const print = "console.log(JSON.stringify(parse(Uint8Array.of(7))));";
const app = {
  "package.json": '{ "name": "app", "private": true, "type": "module" }',
  "main.dfdl.xsd": includingSchema,
  "part.xsd": partSchema("a"),
  "data.bin": "\x07",
  "dfdlc.config.ts": `import { defineConfig } from "dfdlc";
    export default defineConfig({ schemas: [{ schema: "main.dfdl.xsd", out: "source" }] });`,
  "use-source.ts": `import { parse } from "./source/index.js"; ${print}`,
  "use-api.ts": `import { compile } from "dfdlc";
    const { parse } = await compile({ schema: "main.dfdl.xsd" }); ${print}`,
  "use-bundle.js": `import { parse } from "./bundle/index.js"; ${print}`,
  "app.js": `import { parse } from "./main.dfdl.xsd"; ${print}`,
  "build.ts": `import * as esbuild from "esbuild";
    import * as vite from "vite";
    import forEsbuild from "dfdlc/esbuild";
    import forVite from "dfdlc/vite";
    await esbuild.build({ entryPoints: ["app.js"], bundle: true, outdir: "by-esbuild", plugins: [forEsbuild()] });
    const lib: vite.LibraryOptions = { entry: "app.js", formats: ["es"] };
    await vite.build({ plugins: [forVite()], build: { lib, outDir: "by-vite" } });`,
};

it.each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(copy).href}`],
])("works when it is installed from %s", (_, source) => {
  const folder = folderWith(app);
  run(
    folder,
    "npm",
    "install",
    "--save-dev",
    source(),
    "vite@8",
    "esbuild",
    "typescript@5",
    "@types/node@20",
  );

  const json = run(
    folder,
    "npx",
    "dfdlc",
    "parse",
    "-s",
    "main.dfdl.xsd",
    "-I",
    "json",
    "data.bin",
  );
  expect(JSON.parse(json)).toEqual({ r: { a: 7 } });
  run(folder, "npx", "dfdlc", "generate");
  run(folder, "npx", "dfdlc", "generate", "-s", "main.dfdl.xsd", "-o", "bundle", "--bundle");
  run(folder, "npx", "dfdlc", "playground", "-o", "site");
  expect(readFileSync(join(folder, "site/examples.js"), "utf8")).toContain("sample.pcap");
  const sources = Object.keys(app).filter((name) => name.endsWith(".ts"));
  run(
    folder,
    "npx",
    "tsc",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...sources,
  );
  run(folder, "node", "build.js");

  for (const script of [
    "use-source.js",
    "use-api.js",
    "use-bundle.js",
    "by-esbuild/app.js",
    "by-vite/app.js",
  ]) {
    expect(run(folder, "node", script), script).toBe('{"a":7}');
  }
});
