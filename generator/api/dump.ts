import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Translation } from "../compiler/pipeline.js";
import { loadPageManifest } from "../modules/runtime-manifest.js";
import { printSourceFiles } from "../modules/source-files.js";
import { currentRuntime } from "./runtime-folder.js";

/** Writes the TypeScript, and returns a function that adds a file. */
export async function dump(
  { linkage }: Translation,
  folder: string,
): Promise<(name: string, text: string) => string> {
  await loadPageManifest(linkage);
  const write = (name: string, text: string) => {
    const file = resolve(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  };
  const { modules, runtime } = printSourceFiles(linkage, {
    runtime: "./runtime",
    plugin: ({ file }) => file,
  });
  for (const [name, text] of modules) write(name, text);
  for (const [file, text] of currentRuntime(runtime)) write(`runtime/${file}.ts`, text);
  return write;
}
