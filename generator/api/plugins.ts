import { createRequire } from "node:module";
import { resolve } from "node:path";
import { DfdlError } from "../../runtime-min/core/errors.js";
import type { PluginExport } from "../modules/linkage.js";
import { pluginExportsOf } from "../modules/plugin-exports.js";
import { importFailure, importModule } from "./import-module.js";
import { isFile } from "./node-host.js";

async function loadPlugin(specifier: string, sources: Set<string>): Promise<PluginExport[]> {
  const refuse = (reason: string) => new DfdlError("schema", `plug-in ${specifier} ${reason}`);
  let file = resolve(specifier);
  let exports: object;
  try {
    if (!isFile(file)) file = createRequire(resolve("index.js")).resolve(specifier);
    exports = await importModule(file, sources);
  } catch (error) {
    throw refuse(`cannot be loaded: ${importFailure(error)}`);
  }
  return pluginExportsOf(exports, file, refuse);
}

/** Each specifier is a file, or a package as seen from the working directory. */
export async function loadPlugins(
  specifiers: readonly string[],
  sources: Set<string>,
): Promise<PluginExport[]> {
  const found: PluginExport[] = [];
  for (const specifier of specifiers) found.push(...(await loadPlugin(specifier, sources)));
  return found;
}
