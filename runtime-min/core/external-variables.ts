import { isBytes } from "./bytes.js";
import { DfdlError, Fault } from "./errors.js";
import type { Value } from "./simple-types.js";

/** An external variable's namespace and name, and how to check a value if it is no string. */
export type ExternalVariable = readonly [
  namespace: string,
  name: string,
  convert?: (text: string) => Value,
];

/** The caller's values, in the order of `declared`. Keys are `name` or `{namespace}name`. */
export function bindExternals(
  declared: readonly ExternalVariable[],
  given: object | undefined,
): (Value | undefined)[] {
  const values: (Value | undefined)[] = [];
  for (const [key, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    const matches = declared.filter(([uri, name]) => key === name || key === `{${uri}}${name}`);
    try {
      if (matches.length === 0) throw new Fault("the schema has no such external variable");
      if (matches.length > 1) throw new Fault("the name is ambiguous; write {namespace}name");
      const text = isBytes(value)
        ? Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("")
        : String(value);
      values[declared.indexOf(matches[0]!)] = matches[0]![2]?.(text) ?? text;
    } catch (fault) {
      throw new DfdlError("schema", `variable ${key}: ${(fault as Fault).message}`);
    }
  }
  return values;
}
