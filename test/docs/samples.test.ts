import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { resolutions, typeErrors } from "../api/type-errors.js";
import { runIn } from "../cli/in-process.js";
import { folderWith } from "../schema/schema-text.js";

/*
 * Follows the manual in one folder, against the built package. A block marked `file=NAME` is saved.
 * One in `sh` is run, and one marked `output` is what that printed. One in `ts` is a program, which
 * prints what its `// =>` comments say.
 */

const root = fileURLToPath(new URL("../..", import.meta.url));
const pages = [
  "getting-started",
  "api",
  "cli",
  "streaming",
  "selecting",
  "choices",
  "building",
  "loading",
  "debugging",
  "from-daffodil",
  "schematron",
  "extensions",
  "encodings",
  "copybooks",
  "tables",
  "scale",
];
const readPage = (page: string) => readFileSync(join(root, "docs", `${page}.md`), "utf8");

function project(): string {
  const folder = folderWith({ "package.json": '{"type":"module"}' });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/dfdlc"));
  for (const name of ["esbuild", "vite", "apache-arrow", "@types"])
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name));
  copyFileSync(join(root, "examples/copybook/orders.dat"), join(folder, "orders.dat"));
  return folder;
}

function runCommands(text: string, cwd: string): string {
  const script = text
    .replace(/^npm install .*/gm, "")
    .replaceAll("npx dfdlc", "node node_modules/dfdlc/bin/dfdlc.js")
    .replaceAll("npx ", "")
    .replace(/^duckdb /gm, "node node_modules/dfdlc/test/docs/duckdb.js ");
  const env = {
    ...process.env,
    PATH: join(root, "node_modules/.bin") + delimiter + process.env.PATH,
  };
  return execSync(`set -e\n${script}`, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

function runProgram(file: string, cwd: string): string {
  const outfile = file.replace(/ts$/, "js");
  buildSync({
    entryPoints: [file],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  return execFileSync(process.execPath, [outfile], { cwd, encoding: "utf8" });
}

it("runs and type-checks every sample", { timeout: 600_000 }, () => {
  const folder = project();
  const sources: string[] = [];
  let printed = "";
  for (const page of pages) {
    for (const { 1: language, 2: mark, 3: text = "", index } of readPage(page).matchAll(
      /^```(\w+) ?(.*)\n([^]*?)^```$/gm,
    )) {
      const file = join(folder, /^file=(.*)/.exec(mark!)?.[1] ?? `${page}-${index}.${language}`);
      writeFileSync(file, text);
      if (language === "ts") sources.push(file);
      if (mark === "output") expect(printed, page).toBe(text);
      else if (language === "sh") printed = runCommands(text, folder);
      else if (language === "ts" && !mark) {
        const promised = [...text.matchAll(/\/\/ => (.*\n)/g)].map((match) => match[1]).join("");
        expect(runProgram(file, folder), text).toBe(promised);
      }
    }
  }
  expect(sources.length).toBeGreaterThan(pages.length);
  expect(
    typeErrors(sources, { ...resolutions.bundler, types: ["node"], skipLibCheck: true }),
  ).toEqual([]);
});

it("documents every flag and exit code", async () => {
  const help = async (command = "") => (await runIn(root, `${command} --help`)).stdout;
  const page = readPage("cli") + readPage("copybooks");
  for (const command of [
    "init",
    "generate",
    "parse",
    "unparse",
    "split",
    "explain",
    "import-copybook",
    "lsp",
    "playground",
    "test",
  ]) {
    const flags = [...(await help(command)).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(
      (match) => match[1],
    );
    expect(
      flags.filter((flag) => flag !== "--help" && !page.includes(`\`${flag}`)),
      command,
    ).toEqual([]);
  }
  const codes = (text: string, pattern: RegExp) =>
    [...text.matchAll(pattern)].map((match) => match[1]);
  expect(codes(page, /^\| (\d+) /gm)).toEqual(codes(await help(), /^ +(\d+) {2}/gm));
});
