import { plugin } from "./plugin.js";
import type { PluginOptions } from "./schema-module.js";

export type { PluginOptions, SchemaSettings } from "./schema-module.js";

/** Lets an app that Rollup bundles import `*.dfdl.xsd`. */
export default function dfdlc(options?: PluginOptions): { readonly name: string } {
  return plugin.rollup(options);
}
