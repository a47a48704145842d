import { isAbsolute, posix, relative, sep } from "node:path";
import { build, type Plugin } from "esbuild";
import type { Linkage } from "./linkage.js";
import { printForStripping } from "./module-files.js";
import { extractSourceMap, withInlineMap, type MappedText, type SchemaText } from "./source-map.js";

/** A path that is relative to a folder, as a module names it. */
export function specifierOf(target: string, folder: string): string {
  const path = relative(folder, target).replaceAll(sep, "/");
  return path === ".." || path.startsWith("../") ? path : `./${path}`;
}

/** The same as a URL, which is how a source map names its sources. */
export function relativeUrlOf(target: string, folder: string): string {
  return specifierOf(target, folder).replace(/[#%?\\]/g, encodeURIComponent);
}

function fromMemory(read: (path: string) => string): Plugin {
  const namespace = "dfdlc";
  return {
    name: namespace,
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ kind, path, importer, namespace: from }) => {
        if (kind === "entry-point") return { path: "index.ts", namespace };
        if (from !== namespace) return undefined;
        if (isAbsolute(path)) return { path };
        const sibling = posix.join(posix.dirname(importer), path).replace(/\.js$/, ".ts");
        return { path: sibling, namespace, sideEffects: false };
      });
      onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: read(path), loader: "ts" }));
    },
  };
}

export interface BundleOptions {
  /** Absolute. Paths in the bundle and its map start from it. */
  readonly folder: string;
  readonly format: "esm" | "cjs";
  readonly banner: string;
  readonly sourceMap: boolean;
  readonly schemaText: SchemaText;
  /** The source for exports of the runtime, as `printRuntime` gives it. */
  runtimeOf(exports: readonly string[]): ReadonlyMap<string, string>;
}

/** One module with the runtime and the plug-ins in it. */
export async function printBundle(
  linkage: Linkage,
  { folder, format, banner, sourceMap, schemaText, runtimeOf }: BundleOptions,
): Promise<MappedText> {
  const { modules, runtime } = printForStripping(linkage, {
    runtime: "./runtime",
    plugin: ({ file }) => file,
    marks: sourceMap,
  });
  const runtimeFiles = runtimeOf(runtime);
  const read = (path: string) => {
    const text =
      modules.get(path) ?? runtimeFiles.get(path.slice("runtime/".length, -".ts".length))!;
    return sourceMap
      ? withInlineMap(extractSourceMap(text, (file) => relativeUrlOf(file, folder), schemaText))
      : text;
  };
  const { outputFiles } = await build({
    entryPoints: ["index.ts"],
    plugins: [fromMemory(read)],
    absWorkingDir: folder,
    outfile: "index.js",
    banner: { js: banner },
    sourcemap: sourceMap && "external",
    bundle: true,
    write: false,
    format,
    // For Node.js, esbuild lists the exports of CommonJS so that `import` finds them.
    platform: format === "cjs" ? "node" : "neutral",
    mainFields: ["module", "main"],
    external: ["node:*"],
    target: "es2022",
    tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
    logLevel: "silent",
  });
  const textOf = (extension: string) =>
    outputFiles.find(({ path }) => path.endsWith(extension))?.text;
  return { text: textOf(".js")!, map: textOf(".map") };
}
