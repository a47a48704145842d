import type { Plugin } from "esbuild";
import { plugin } from "./plugin.js";
import type { PluginOptions } from "./schema-module.js";

export type { PluginOptions, SchemaSettings } from "./schema-module.js";

/** Lets an app that esbuild bundles import `*.dfdl.xsd`. */
export default function dfdlc(options?: PluginOptions): Plugin {
  return plugin.esbuild(options);
}
