/* Keeps the manifest of runtime-min/ up to date. It reads only the files that have changed. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const runtime = new URL("../../runtime-min/", import.meta.url);
const modules = new URL("../../generator/modules/", import.meta.url);
const reader = new URL("read-file.js", import.meta.url);

const readText = (url) => readFileSync(url, "utf8").replaceAll("\r\n", "\n");
const digestOf = (text) => createHash("sha256").update(text).digest("hex");

/** The start of the module. It changes with the way that files are read, which outdates them all. */
function opening() {
  const { version } = createRequire(import.meta.url)("ts-morph/package.json");
  const stamp = digestOf(version + readText(reader));
  return `// Made by npm run manifest (${stamp}). Do not edit.\nexport const manifestJson: string =\n`;
}

async function update(name, files) {
  const target = new URL(`${name}.generated.ts`, modules);
  const start = opening();
  const before = existsSync(target) ? readText(target) : "";
  const known = before.startsWith(start) ? JSON.parse(JSON.parse(before.slice(start.length))) : {};
  const manifest = {};
  for (const file of files) {
    const text = readText(new URL(`${file}.ts`, runtime));
    const digest = digestOf(text);
    manifest[file] =
      known[file]?.digest === digest
        ? known[file]
        : { digest, ...(await import("./read-file.js")).readRuntimeFile(file, text) };
  }
  const after = `${start}${JSON.stringify(JSON.stringify(manifest))}\n`;
  if (after === before) return;
  const temporary = new URL(`${target}.${process.pid}.tmp`);
  writeFileSync(temporary, after);
  renameSync(temporary, target);
}

/** The code pages have a manifest of their own, since they are large and few modules use one. */
export async function updateManifest() {
  const files = readdirSync(runtime, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !/(^|\/)index\.ts$/.test(path))
    .map((path) => path.slice(0, -".ts".length))
    .sort();
  const isPage = (file) => file.startsWith("charsets/pages/");
  const others = files.filter((file) => !isPage(file));
  await update("runtime-manifest", others);
  await update("page-manifest", files.filter(isPage));
}

/** For vitest, which runs the sources without a build. */
export async function setup(project) {
  await updateManifest();
  project.onTestsRerun(updateManifest);
}
