import { DfdlError, Fault } from "../../runtime-min/core/errors.js";
import { fromLexical } from "../../runtime-min/values/lexical.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import type { Schema, VariableDeclaration } from "../schema/components.js";
import { suggestion } from "../schema/suggestion.js";
import { clarkName } from "../xml/element.js";

function findVariable({ variables, namespaces }: Schema, key: string): VariableDeclaration {
  const [, braced, prefix, name] = /^(?:\{([^}]*)\}|([^:]*):)?(.*)$/s.exec(key)!;
  const namespace = prefix === undefined ? braced : namespaces.get(prefix);
  if (prefix !== undefined && namespace === undefined) {
    throw new Fault(`the schema does not declare the prefix ${prefix}`);
  }
  const named = variables.filter(
    (each) => each.name === name && each.namespace === (namespace ?? each.namespace),
  );
  const [found, second] = named.filter(({ external }) => external);
  if (second)
    throw new Fault(`the name is ambiguous; choose one of: ${named.map(clarkName).join(", ")}`);
  if (found) return found;
  if (named.length > 0) throw new Fault("it is not external");
  const hint = suggestion(key, variables.filter(({ external }) => external).map(clarkName));
  throw new Fault(`the schema has no such external variable${hint}`);
}

/** The values that replace the defaults of external variables. */
export function presetVariables(
  schema: Schema,
  given: Readonly<Record<string, string>>,
): Map<VariableDeclaration, Value> {
  const values = new Map<VariableDeclaration, Value>();
  for (const [key, text] of Object.entries(given)) {
    try {
      const variable = findVariable(schema, key);
      values.set(variable, fromLexical(variable.primitive, String(text)));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new DfdlError("schema", `variable ${key}: ${error.message}`);
    }
  }
  return values;
}
