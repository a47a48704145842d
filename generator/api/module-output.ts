import { resolve } from "node:path";
import type { Translation } from "../compiler/pipeline.js";
import { printBundle, specifierOf } from "../modules/bundle.js";
import { formatSources } from "../modules/format.js";
import type { Linkage } from "../modules/linkage.js";
import { loadPageManifest } from "../modules/runtime-manifest.js";
import { signature, signed } from "../modules/signature.js";
import { extractSourceMap, type MappedText } from "../modules/source-map.js";
import { ambientFileOf, printFilesWith } from "../modules/surface-files.js";
import type { OutputFolder } from "./output-folder.js";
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
  const [text] = await formatSources([printSurfaceAside(ambientFileOf(linkage))]);
  return signed(name, text!);
}

export async function bundled(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
): Promise<Output> {
  await loadPageManifest(linkage);
  const banner = signed("index.js", "").trim();
  const bundle = await printBundle(linkage, {
    folder: resolve(out),
    banner,
    sourceMap,
    schemaText,
    runtimeOf: currentRuntime,
  });
  const types = await declarationText(linkage, "index.d.ts");
  return { files: [...withMapFile("index.js", bundle), ["index.d.ts", types]], runtime: [] };
}

export async function unbundled(
  { linkage, schemaText }: Translation,
  { out, sourceMap = false }: GenerateOptions,
  runtimeFolder: string,
): Promise<Output> {
  await loadPageManifest(linkage);
  const { modules, runtime } = printFilesWith(printSurfaceAside, linkage, {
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

export function runtimeFolderOf(path: string, exports: Iterable<string>): OutputFolder {
  const entries = [...currentRuntime(exports)].map(([file, text]): File => [
    `${file}.ts`,
    signed(`${file}.ts`, text),
  ]);
  return { path, files: new Map(entries), sweep: "all" };
}
