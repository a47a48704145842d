import { fileURLToPath } from "node:url";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { storedFileOf } from "../api/node-host.js";
import { formatDiagnostic } from "../diagnostics/diagnostics.js";
import { loadForEsbuild } from "./esbuild-loader.js";
import { LoadRecord, loadSchemaModule, schemaFile, type PluginOptions } from "./schema-module.js";

/** These bundlers take the sources of a map for paths, and not for URLs. */
function withPaths(json: string) {
  const map = JSON.parse(json) as { version: number; sources: string[]; mappings: string };
  const pathOf = (source: string) => (source.startsWith("file:") ? fileURLToPath(source) : source);
  return { ...map, sources: map.sources.map(pathOf) };
}

function loadHook(options: PluginOptions): NonNullable<UnpluginOptions["load"]> {
  return {
    // A query such as ?raw or ?url asks for the file itself, and does not match.
    filter: { id: schemaFile },
    async handler(id) {
      const record = new LoadRecord();
      try {
        const { code, map } = await loadSchemaModule(id, options, record);
        return { code, map: withPaths(map), moduleType: "js" };
      } finally {
        for (const file of record.sources) this.addWatchFile(storedFileOf(file));
        for (const warning of record.warnings) this.warn(formatDiagnostic(warning));
      }
    },
  };
}

/** Lets an app import `*.dfdl.xsd`. It has an adapter for each bundler. */
export const plugin = createUnplugin<PluginOptions | undefined, false>(
  (options = {}, { framework }): UnpluginOptions => ({
    name: "dfdlc",
    enforce: "pre",
    ...(framework !== "esbuild" && { load: loadHook(options) }),
    esbuild: {
      setup({ onLoad }) {
        onLoad({ filter: schemaFile, namespace: "file" }, ({ path }) =>
          loadForEsbuild(path, options),
        );
      },
    },
    // Vite builds a worker with plug-ins of its own.
    vite: { config: () => ({ worker: { plugins: () => [plugin.rollup(options)] } }) },
  }),
);
