import { join, relative, resolve, sep } from "node:path";
import { printBundle } from "../modules/bundle.js";
import { formatSource } from "../modules/format.js";
import type { Linkage } from "../modules/linkage.js";
import { runtimeSource } from "../modules/runtime-files.js";
import { printSourceFiles } from "../modules/source-files.js";
import { signature, syncFolders, type OutputFolder } from "./output-folder.js";
import { translate } from "./pipeline.js";
import type { GenerateOptions, GenerateResult } from "./types.js";

interface Output {
  readonly files: ReadonlyMap<string, string>;
  readonly runtime: readonly string[];
}

function signed(name: string, text: string): [string, string] {
  return [name, `// ${signature(name)}\n\n${text}`];
}

function specifierOf(target: string, folder: string): string {
  const path = relative(folder, target).replaceAll(sep, "/");
  return path === ".." || path.startsWith("../") ? path : `./${path}`;
}

async function bundled(linkage: Linkage, { out }: GenerateOptions): Promise<Output> {
  // TypeScript takes half a second to load, and nothing else needs it.
  const { printDeclarationFile } = await import("../modules/declaration-file.js");
  const files = new Map([
    signed("index.js", await printBundle(linkage, resolve(out))),
    signed("index.d.ts", await formatSource(printDeclarationFile(linkage))),
  ]);
  return { files, runtime: [] };
}

async function unbundled(
  linkage: Linkage,
  { out }: GenerateOptions,
  runtimeFolder: string,
): Promise<Output> {
  const { modules, runtime } = printSourceFiles(linkage, {
    runtime: specifierOf(runtimeFolder, out),
    plugin: ({ file }) => specifierOf(file, out).replace(/\.(m?)ts$/, ".$1js"),
  });
  const files = new Map<string, string>();
  for (const [name, text] of modules) files.set(...signed(name, await formatSource(text)));
  return { files, runtime };
}

function runtimeFolderOf(path: string, files: Iterable<string>): OutputFolder {
  return {
    path,
    files: new Map([...files].map((file) => signed(`${file}.ts`, runtimeSource(file)))),
    sweep: "all",
  };
}

/** Nothing is written unless every schema compiles. */
export async function generateTogether(
  jobs: readonly GenerateOptions[],
  sharedRuntime: string | undefined,
  check: boolean,
): Promise<GenerateResult> {
  const folders: OutputFolder[] = [];
  const sources = new Set<string>();
  const shared = new Set<string>();
  for (const options of jobs) {
    const { linkage, sources: read } = await translate(options);
    for (const file of read) sources.add(file);
    const ownRuntime = join(options.out, "runtime");
    const { files, runtime } = options.bundle
      ? await bundled(linkage, options)
      : await unbundled(linkage, options, sharedRuntime ?? ownRuntime);
    folders.push({ path: options.out, files, sweep: "top" });
    if (sharedRuntime === undefined) folders.push(runtimeFolderOf(ownRuntime, runtime));
    else if (relative(ownRuntime, sharedRuntime) !== "")
      folders.push(runtimeFolderOf(ownRuntime, []));
    for (const file of runtime) shared.add(file);
  }
  if (sharedRuntime !== undefined) folders.push(runtimeFolderOf(sharedRuntime, shared));
  return {
    files: folders
      .flatMap(({ path, files }) => [...files.keys()].map((name) => join(path, name)))
      .sort(),
    stale: syncFolders(folders, check).sort(),
    sources: [...sources],
  };
}

/** Writes a module for a schema. Throws a `DfdlError` or an `OutputError`, and then writes nothing. */
export function generate(options: GenerateOptions): Promise<GenerateResult> {
  return generateTogether([options], undefined, options.check ?? false);
}
