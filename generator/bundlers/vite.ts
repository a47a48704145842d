import type { Plugin } from "vite";
import { formatDiagnostic } from "../diagnostics/diagnostics.js";
import { LoadRecord, loadSchemaModule, schemaFile, type PluginOptions } from "./schema-module.js";

export type { PluginOptions, SchemaSettings } from "./schema-module.js";

/** Lets an app that Vite builds or serves import `*.dfdl.xsd`. */
export default function dfdlc(options: PluginOptions = {}): Plugin {
  return {
    name: "dfdlc",
    enforce: "pre",
    // A query such as ?raw or ?url asks for the file itself, and does not match.
    async load(id) {
      if (!schemaFile.test(id)) return null;
      const record = new LoadRecord();
      try {
        const { code, map } = await loadSchemaModule(id, options, record);
        return { code, map, moduleType: "js" };
      } finally {
        for (const file of record.sources) this.addWatchFile(file);
        for (const warning of record.warnings) this.warn(formatDiagnostic(warning));
      }
    },
  };
}
