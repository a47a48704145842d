import { basename, dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transform } from "esbuild";
import { declarationText } from "../api/module-output.js";
import { checkOptions } from "../api/option-checks.js";
import { syncFolders } from "../api/output-folder.js";
import { startSurfaceThread } from "../api/surface-thread.js";
import { translate } from "../api/translate.js";
import type { CompileOptions } from "../api/types.js";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { printForStripping } from "../modules/module-files.js";
import { loadPageManifest } from "../modules/runtime-manifest.js";
import { extractSourceMap, withInlineMap } from "../modules/source-map.js";

export interface SchemaSettings extends Omit<CompileOptions, "schema" | "onWarning"> {
  /** False stops the plug-in from keeping NAME.dfdl.xsd.d.ts beside each imported schema. */
  readonly declarations?: boolean | undefined;
}

/** The settings for every schema, or a function of the schema's absolute path. */
export type PluginOptions = SchemaSettings | ((file: string) => SchemaSettings | undefined);

export const schemaFile = /\.dfdl\.xsd$/;

/** All of an app's schemas import this one copy. It is JavaScript, which every bundler reads. */
const runtime = fileURLToPath(new URL("../../runtime-min", import.meta.url)).replaceAll("\\", "/");

/** What a load has met so far, which a bundler needs even if it fails. */
export class LoadRecord {
  readonly sources = new Set<string>();
  readonly warnings: Diagnostic[] = [];
}

/** A schema as one JavaScript module, with a source map that names the schema's files by their URLs. */
export async function loadSchemaModule(
  file: string,
  options: PluginOptions,
  { sources, warnings }: LoadRecord,
): Promise<{ readonly code: string; readonly map: string }> {
  const given = (typeof options === "function" ? options(file) : options) ?? {};
  checkOptions("the dfdlc plug-in", given, []);
  const { declarations = true, ...settings } = given;
  if (declarations) startSurfaceThread();
  const onWarning = (warning: Diagnostic) => void warnings.push(warning);
  const { linkage, schemaText } = await translate(
    { ...settings, schema: file, onWarning },
    sources,
  );
  await loadPageManifest(linkage);
  if (declarations) {
    const name = `${basename(file)}.d.ts`;
    const files = new Map([[name, await declarationText(linkage, name)]]);
    syncFolders([{ path: dirname(file), files, sweep: "none" }], false);
  }
  const { modules } = printForStripping(linkage, {
    runtime,
    plugin: (plugin) => plugin.file,
    marks: true,
    isOneFile: true,
  });
  const source = withInlineMap(
    extractSourceMap(modules.get("index.ts")!, (each) => pathToFileURL(each).href, schemaText),
  );
  return transform(source, { loader: "ts", sourcemap: "external", logLevel: "silent" });
}
