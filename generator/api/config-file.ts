import { readFileSync } from "node:fs";
import { SchemaError } from "../diagnostics/diagnostics.js";
import { attribute, childElements, textOf, type XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";

/** The content of a Daffodil configuration file, or of a TDML defineConfig. */
export interface Config {
  /** By `{namespace}name`, or by `name` alone where the binding has no prefix. */
  readonly variables: Readonly<Record<string, string>>;
  readonly tunables: Readonly<Record<string, string>>;
}

function refuse(message: string, { location }: XmlElement): never {
  throw new SchemaError([{ severity: "error", message, location }]);
}

function readBinding(bind: XmlElement): [name: string, value: string] {
  const qualified = bind.name === "bind" ? attribute(bind, "name")?.trim() : undefined;
  if (!qualified) refuse('a binding is written <bind name="prefix:name">value</bind>', bind);
  const [, prefix, name] = /^([^{:]+):(.*)$/.exec(qualified) ?? [];
  if (prefix === undefined) return [qualified, textOf(bind)];
  const namespace = bind.namespaces.get(prefix);
  if (namespace === undefined) refuse(`the prefix of ${qualified} is not declared`, bind);
  return [`{${namespace}}${name}`, textOf(bind)];
}

/** Daffodil's own examples differ in namespace, so only local names count. */
export function readConfig(config: XmlElement): Config {
  const variables: [string, string][] = [];
  const tunables: [string, string][] = [];
  for (const section of childElements(config)) {
    const entries = childElements(section);
    if (section.name === "externalVariableBindings") {
      variables.push(...entries.map(readBinding));
    } else if (section.name === "tunables") {
      for (const entry of entries) tunables.push([entry.name, textOf(entry).trim()]);
    } else {
      refuse(`expected externalVariableBindings or tunables, found ${section.name}`, section);
    }
  }
  return { variables: Object.fromEntries(variables), tunables: Object.fromEntries(tunables) };
}

export function readConfigFile(file: string): Config {
  const root = readXml(readFileSync(file), file);
  if (root.name !== "dfdlConfig") refuse(`expected dfdlConfig, found ${root.name}`, root);
  return readConfig(root);
}
