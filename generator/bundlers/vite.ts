import type { Plugin } from "vite";
import { plugin } from "./plugin.js";
import type { PluginOptions } from "./schema-module.js";

export type { PluginOptions, SchemaSettings } from "./schema-module.js";

/** Lets an app that Vite builds or serves import `*.dfdl.xsd`. */
export default function dfdlc(options?: PluginOptions): Plugin {
  return plugin.vite(options);
}
