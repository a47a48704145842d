import { createRequire } from "node:module";
import { resolve } from "node:path";
import { DfdlError } from "../../runtime-min/core/errors.js";
import type { PluginExport } from "../modules/linkage.js";
import type { PluginDefinition } from "../terms/reader.js";
import { importFailure, importModule } from "./import-module.js";
import { isFile } from "./node-host.js";

/** The type of each member that a definition must have. */
const requiredMembers: Readonly<
  Record<PluginDefinition["kind"], Readonly<Record<string, string>>>
> = {
  layer: {
    namespace: "string",
    name: "string",
    parameters: "array",
    results: "array",
    decode: "function",
    encode: "function",
  },
  function: {
    namespace: "string",
    name: "string",
    parameters: "array",
    result: "string",
    evaluate: "function",
  },
  charset: {
    name: "string",
    alignmentInBits: "number",
    widthInBits: "number",
    maxBitsPerUnit: "number",
    read: "function",
    decode: "function",
    measure: "function",
    encode: "function",
    findUnmappable: "function",
  },
};

function isDefinition(value: unknown): value is PluginDefinition {
  const kind = (value as { kind?: unknown } | null | undefined)?.kind;
  return typeof kind === "string" && Object.hasOwn(requiredMembers, kind);
}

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
  const found: PluginExport[] = [];
  for (const [name, definition] of Object.entries(exports)) {
    if (!isDefinition(definition)) continue;
    for (const [member, type] of Object.entries(requiredMembers[definition.kind])) {
      const value: unknown = Reflect.get(definition, member);
      if ((Array.isArray(value) ? "array" : typeof value) === type) continue;
      throw refuse(`exports the ${definition.kind} ${name}, which lacks the ${type} ${member}`);
    }
    found.push({ definition, file, name });
  }
  if (found.length === 0) throw refuse("exports no layer, function or character set");
  return found;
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
