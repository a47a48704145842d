import { resolve } from "node:path";
import type { Translation } from "../compiler/pipeline.js";
import { printBundle, relativeUrlOf, specifierOf } from "../modules/bundle.js";
import { formatSources } from "../modules/format.js";
import type { Linkage } from "../modules/linkage.js";
import { loadPageManifest } from "../modules/runtime-manifest.js";
import { signature, signed } from "../modules/signature.js";
import { extractSourceMap, type MappedText } from "../modules/source-map.js";
import { withExtension, type ImportExtension } from "../modules/import-extension.js";
import { ambientFileOf, printFilesWith } from "../modules/surface-files.js";
import type { OutputFolder } from "./output-folder.js";
import type { OutputForm } from "./output-form.js";
import { currentRuntime } from "./runtime-folder.js";
import { printSurfaceAside } from "./surface-thread.js";
import type { GenerateOptions } from "./types.js";

/* The files that `generate` writes for one schema. */

type File = readonly [name: string, text: string];

interface Output {
  readonly files: readonly File[];
  /** The exports of the runtime that they import. */
  readonly runtime: readonly string[];
}

function jsonFile(name: string, content: object): File {
  return [name, `${JSON.stringify({ x_comment: signature(name), ...content })}\n`];
}

/** It overrides the type of the project's package for one folder. */
function packageFiles({ packageType }: OutputForm): File[] {
  return packageType ? [jsonFile("package.json", { type: packageType })] : [];
}

function withMapFile(name: string, { text, map }: MappedText): File[] {
  if (map === undefined) return [[name, text]];
  const mapName = `${name}.map`;
  return [
    [name, `${text}//# sourceMappingURL=${mapName}\n`],
    jsonFile(mapName, JSON.parse(map) as object),
  ];
}

/** The types of a module that is one file of JavaScript. */
export async function declarationText(linkage: Linkage, name: string): Promise<string> {
  const [text] = await formatSources([printSurfaceAside(ambientFileOf(linkage))]);
  return signed(name, text!);
}

async function bundleFiles(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
  format: "esm" | "cjs",
): Promise<File[]> {
  const banner = signed("index.js", "").trim();
  const bundle = await printBundle(linkage, {
    folder: resolve(out),
    format,
    banner,
    sourceMap,
    schemaText,
    runtimeOf: currentRuntime,
  });
  return withMapFile("index.js", bundle);
}

/** A plug-in that is JavaScript keeps its name. */
function pluginSpecifier(path: string, extension: ImportExtension): string {
  if (path.endsWith(".ts")) return withExtension(path.slice(0, -".ts".length), extension);
  return extension === "ts" ? path : path.replace(/\.mts$/, ".mjs");
}

async function sourceFiles(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
  extension: ImportExtension,
  runtimeFolder: string,
): Promise<Output> {
  const { modules, runtime } = printFilesWith(printSurfaceAside, linkage, {
    runtime: specifierOf(runtimeFolder, out),
    plugin: ({ file }) => pluginSpecifier(specifierOf(file, out), extension),
    extension,
    marks: sourceMap,
  });
  const texts = await formatSources([...modules.values()]);
  const files = [...modules.keys()].flatMap((name, index) =>
    withMapFile(
      name,
      extractSourceMap(signed(name, texts[index]!), (file) => relativeUrlOf(file, out), schemaText),
    ),
  );
  return { files, runtime };
}

export async function moduleOutput(
  translation: Translation,
  options: GenerateOptions,
  form: OutputForm,
  runtimeFolder: string,
): Promise<Output> {
  const { linkage } = translation;
  await loadPageManifest(linkage);
  const bundle = form.bundle ? await bundleFiles(translation, options, form.bundle) : [];
  const { files, runtime }: Output = form.hasSources
    ? await sourceFiles(translation, options, form.importExtension, runtimeFolder)
    : { files: [["index.d.ts", await declarationText(linkage, "index.d.ts")]], runtime: [] };
  return { files: [...bundle, ...files, ...packageFiles(form)], runtime };
}

/** With `isApart`, the folder is not within that of a module, and so needs its own package.json. */
export function runtimeFolderOf(
  path: string,
  exports: Iterable<string>,
  form?: OutputForm,
  isApart = false,
): OutputFolder {
  const entries = [...currentRuntime(exports, form?.importExtension)].map(([file, text]): File => [
    `${file}.ts`,
    signed(`${file}.ts`, text),
  ]);
  const extra = form && isApart ? packageFiles(form) : [];
  return { path, files: new Map([...entries, ...extra]), sweep: "all" };
}
