import { isAbsolute, posix } from "node:path";
import { build, type Plugin } from "esbuild";
import type { Linkage } from "./linkage.js";
import { runtimeSource } from "./runtime-files.js";
import { printSourceFiles } from "./source-files.js";

function fromMemory(modules: ReadonlyMap<string, string>): Plugin {
  const namespace = "dfdlc";
  return {
    name: namespace,
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ kind, path, importer, namespace: from }) => {
        if (kind === "entry-point") return { path, namespace };
        if (from !== namespace) return undefined;
        if (isAbsolute(path)) return { path };
        return {
          path: posix.join(posix.dirname(importer), path).replace(/\.js$/, ".ts"),
          namespace,
          sideEffects: false,
        };
      });
      onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: modules.get(path) ?? runtimeSource(path.slice("runtime/".length, -".ts".length)),
        loader: "ts",
      }));
    },
  };
}

/** One ES module with the runtime and the plug-ins in it. Paths in it start from `folder`. */
export async function printBundle(linkage: Linkage, folder: string): Promise<string> {
  const { modules } = printSourceFiles(linkage, {
    runtime: "./runtime",
    plugin: ({ file }) => file,
  });
  const { outputFiles } = await build({
    entryPoints: ["index.ts"],
    plugins: [fromMemory(modules)],
    absWorkingDir: folder,
    outfile: "index.js",
    bundle: true,
    write: false,
    format: "esm",
    platform: "neutral",
    mainFields: ["module", "main"],
    external: ["node:*"],
    target: "es2022",
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return outputFiles[0]!.text;
}
