import type { Environment } from "../compiler/pipeline.js";
import { isCopybook } from "../copybook/options.js";
import { ConfigError } from "./errors.js";
import { nodeHost } from "./node-host.js";
import { loadPlugins } from "./plugins.js";
import type { CompileOptions } from "./types.js";

/** Loads what the options ask for, since the stages do not wait. `sources` gets the plug-ins. */
export async function environmentOf(
  options: Pick<CompileOptions, "schema" | "host" | "plugins" | "copybook">,
  sources: Set<string>,
): Promise<Environment> {
  const { schema, host = nodeHost, plugins = [], copybook } = options;
  const environment = { host, plugins: await loadPlugins(plugins, sources) };
  if (typeof schema === "string" && isCopybook(schema))
    return { ...environment, importer: await import("../copybook/import.js") };
  if (copybook === undefined) return environment;
  throw new ConfigError("the options for a copybook need a schema that ends in .cpy, .cob or .cbl");
}
