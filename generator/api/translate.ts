import { resolve } from "node:path";
import { runStages, type TranslateOptions, type Translation } from "../compiler/pipeline.js";
import { nodeHost } from "./node-host.js";
import { loadPlugins } from "./plugins.js";

/**
 * Runs every stage, from XML to named declarations. Throws a `DfdlError`. `sources` gets the
 * schemas and plug-ins that were read, or on a failure at least those at fault.
 */
export async function translate(
  options: TranslateOptions,
  sources = new Set<string>(),
): Promise<Translation> {
  const { host = nodeHost, plugins = [] } = options;
  return runStages(options, {
    host,
    plugins: await loadPlugins(plugins, sources),
    onSource: (name) => sources.add(host === nodeHost ? resolve(name) : name),
  });
}
