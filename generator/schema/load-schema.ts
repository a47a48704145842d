import { SchemaError, type Diagnostics } from "../diagnostics/diagnostics.js";
import type { XmlElement } from "../xml/element.js";

import { ComponentBuilder } from "./component-builder.js";
import type { Schema } from "./components.js";
import { Declarations } from "./declarations.js";
import { definedName, Definitions } from "./definitions.js";
import { Documents } from "./documents.js";
import { exiSchemaOf } from "./exi-schema.js";
import type { SearchPath } from "./locate.js";
import type { SchemaNode } from "./nodes.js";
import { Scoping } from "./scoping.js";
import { suggestion } from "./suggestion.js";
import type { Tunables } from "./tunables.js";
import { Types } from "./types.js";
import { Variables } from "./variables.js";

export interface LoadOptions extends SearchPath {
  /** `{namespace}name`, or `name`, which prefers the first document. Default: the first element. */
  readonly root?: string | undefined;
  readonly tunables: Tunables;
}

export function findRoot(definitions: Definitions, root: string | undefined): SchemaNode {
  const elements = definitions.all("element");
  const [schema] = definitions.schemas.values();
  const refuse = (message: string) => definitions.diagnostics.fail(message, schema!.location);
  if (root === undefined) {
    const [first] = elements.values();
    return first ?? refuse("the schema has no global element to serve as the root");
  }
  const [, namespace, name] = /^(?:\{([^}]*)\})?(.*)$/s.exec(root)!;
  const matches = [...elements].filter(([, node]) => {
    const defined = definedName(node);
    return defined.name === name && defined.namespace === (namespace ?? defined.namespace);
  });
  if (matches.length > 1 && matches[0]![1].document !== schema!.document) {
    const names = matches.map(([, node]) => `{${definedName(node).namespace}}${name}`);
    refuse(`the root ${root} is ambiguous; choose one of: ${names.join(", ")}`);
  }
  const some = [...elements.values()].slice(0, 8).map((node) => definedName(node).name);
  const known = some.length > 0 ? `; the schema has ${some.join(", ")}` : "";
  const hint = () => suggestion(root, elements.keys()) || known;
  return matches[0]?.[1] ?? refuse(`there is no global element named ${root}${hint()}`);
}

/** What makes a schema of any root. The roots share their types, and give up at an error. */
export function resolveSchemas(documents: Documents, definitions: Definitions, tunables: Tunables) {
  const types = new Types(definitions, tunables);
  const declarations = new Declarations(definitions, types);
  const scoping = new Scoping(definitions);
  const variables = new Variables(definitions);
  const resolvers = { definitions, types, declarations, scoping, variables, tunables };
  const builder = new ComponentBuilder(resolvers);
  const schemaOf = (root: SchemaNode): Schema => ({
    root: builder.root(root),
    variables: variables.all,
    namespaces: [...definitions.schemas.keys()][0]!.xml.namespaces,
    files: [...documents.files],
    simpleTypeAsElement: (reference) => builder.simpleTypeAsElement(reference),
    escapeScheme: (reference) => scoping.escapeScheme(reference),
    resolveName: (reference) => definitions.resolveName(reference),
    exiSchema: () => exiSchemaOf(root, resolvers),
  });
  return { scoping, variables, schemaOf };
}

/**
 * Reads a schema with all that it includes and imports, and resolves what its root reaches.
 * `source` is a file, a location on the search path, or an xs:schema element. Throws a
 * `SchemaError` with every error that was found.
 */
export function loadSchema(
  source: string | XmlElement,
  options: LoadOptions,
  diagnostics: Diagnostics,
): Schema {
  const documents = new Documents(source, options, options.tunables.maxXmlDepth, diagnostics);
  // A missing file or a misspelt tag would only lead to further errors that mislead.
  diagnostics.throwIfErrors();

  const definitions = new Definitions(documents.all, diagnostics);
  const { schemaOf } = resolveSchemas(documents, definitions, options.tunables);
  const schema = diagnostics.attempt(() => schemaOf(findRoot(definitions, options.root)));
  definitions.warnOfUnusedErrors();
  if (!schema || diagnostics.hasErrors) throw new SchemaError(diagnostics.all);
  return schema;
}
