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

/** What is wrong with an export that has the functions of a definition, and is none. */
function faultOfKind(name: string, value: unknown): string | undefined {
  if (typeof value !== "object" || value === null || isDefinition(value)) return undefined;
  const has = (member: string) => typeof Reflect.get(value, member) === "function";
  const kind = has("evaluate") ? "function" : has("read") ? "charset" : "layer";
  if (!has("evaluate") && !(has("decode") && has("encode"))) return undefined;
  const given: unknown = Reflect.get(value, "kind");
  const fault = given === undefined ? "which lacks kind" : `whose kind is ${String(given)}`;
  return `exports ${name}, ${fault}; write kind: "${kind}"`;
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
  // Beside true definitions a module may export a helper, or the base of one of them.
  const isMeant = (value: object) =>
    found.length === 0 ||
    ("name" in value && !found.some(({ definition }) => definition.name === value.name));
  for (const [name, value] of Object.entries(exports)) {
    const fault = faultOfKind(name, value);
    if (fault && isMeant(value)) throw refuse(fault);
  }
  if (found.length > 0) return found;
  const cure = 'each must be an object whose kind is "layer", "function" or "charset"';
  throw refuse(`exports no layer, function or character set; ${cure}`);
}
