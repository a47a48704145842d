import type { PluginDefinition } from "../terms/reader.js";
import type { PluginExport } from "./linkage.js";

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

/** The definitions among a module's exports. Throws what `refuse` makes, if one is wrong or there is none. */
export function pluginExportsOf(
  exports: object,
  file: string,
  refuse: (reason: string) => Error,
): PluginExport[] {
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
