import { join, relative, resolve } from "node:path";
import type { Translation } from "../compiler/pipeline.js";
import { printBundle, specifierOf } from "../modules/bundle.js";
import { formatSources } from "../modules/format.js";
import type { Linkage } from "../modules/linkage.js";
import { runtimeSource } from "../modules/runtime-files.js";
import { printSourceFiles } from "../modules/source-files.js";
import { extractSourceMap, type MappedText } from "../modules/source-map.js";
import { checkOptions } from "./option-checks.js";
import { signature, signed, syncFolders, type OutputFolder } from "./output-folder.js";
import { translate } from "./translate.js";
import type { GenerateOptions, GenerateResult } from "./types.js";

type File = readonly [name: string, text: string];

interface Output {
  readonly files: readonly File[];
  readonly runtime: readonly string[];
}

function withMapFile(name: string, { text, map }: MappedText): File[] {
  if (map === undefined) return [[name, text]];
  const mapName = `${name}.map`;
  const json = JSON.stringify({ x_comment: signature(mapName), ...(JSON.parse(map) as object) });
  return [
    [name, `${text}//# sourceMappingURL=${mapName}\n`],
    [mapName, `${json}\n`],
  ];
}

/** The types of a module that is one file of JavaScript. */
export async function declarationText(linkage: Linkage, name: string): Promise<string> {
  // TypeScript takes half a second to load, and nothing else needs it.
  const { printDeclarationFile } = await import("../modules/declaration-file.js");
  const [text] = await formatSources([printDeclarationFile(linkage)]);
  return signed(name, text!);
}

async function bundled(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
): Promise<Output> {
  const banner = signed("index.js", "").trim();
  const bundle = await printBundle(linkage, {
    folder: resolve(out),
    banner,
    sourceMap,
    schemaText,
  });
  const types = await declarationText(linkage, "index.d.ts");
  return { files: [...withMapFile("index.js", bundle), ["index.d.ts", types]], runtime: [] };
}

async function unbundled(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
  runtimeFolder: string,
): Promise<Output> {
  const { modules, runtime } = printSourceFiles(linkage, {
    runtime: specifierOf(runtimeFolder, out),
    plugin: ({ file }) => specifierOf(file, out).replace(/\.(m?)ts$/, ".$1js"),
    marks: sourceMap,
  });
  const texts = await formatSources([...modules.values()]);
  const files = [...modules.keys()].flatMap((name, index) =>
    withMapFile(
      name,
      extractSourceMap(signed(name, texts[index]!), (file) => specifierOf(file, out), schemaText),
    ),
  );
  return { files, runtime };
}

function runtimeFolderOf(path: string, files: Iterable<string>): OutputFolder {
  const entries = [...files].map((file): File => [
    `${file}.ts`,
    signed(`${file}.ts`, runtimeSource(file)),
  ]);
  return { path, files: new Map(entries), sweep: "all" };
}

/**
 * Writes nothing unless every schema compiles. `runtime` is a folder for all of them to share.
 * `sources` gets the files that were read, even on a failure.
 */
export async function generateTogether(
  jobs: readonly GenerateOptions[],
  {
    runtime: shared,
    check = false,
  }: { readonly runtime?: string | undefined; readonly check?: boolean | undefined },
  sources: Set<string>,
): Promise<GenerateResult> {
  const folders: OutputFolder[] = [];
  const sharedFiles = new Set<string>();
  for (const options of jobs) {
    const translation = await translate(options, sources);
    const own = join(options.out, "runtime");
    const { files, runtime } = await (options.bundle ? bundled : unbundled)(
      translation,
      options,
      shared ?? own,
    );
    folders.push({ path: options.out, files: new Map(files), sweep: "top" });
    if (shared === undefined) folders.push(runtimeFolderOf(own, runtime));
    else if (relative(own, shared) !== "") folders.push(runtimeFolderOf(own, []));
    for (const file of runtime) sharedFiles.add(file);
  }
  if (shared !== undefined) folders.push(runtimeFolderOf(shared, sharedFiles));
  return {
    files: folders
      .flatMap(({ path, files }) => [...files.keys()].map((name) => join(path, name)))
      .sort(),
    stale: syncFolders(folders, check).sort(),
    sources: [...sources],
  };
}

/** Writes a module for a schema. If it throws a `DfdlError` or an `OutputError`, nothing has changed. */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  checkOptions("generate", options, ["schema", "out"]);
  return generateTogether([options], { check: options.check }, new Set());
}
