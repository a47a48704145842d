import { quote } from "../../runtime-min/core/errors.js";
import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { attribute, clarkName, type QName } from "../xml/element.js";
import { dfdlAnnotations, suppressing } from "./annotations.js";
import type { SourceText } from "./source-text.js";
import { parseQName } from "./names.js";
import { describePlace, schemaNode, type SchemaDocument, type SchemaNode } from "./nodes.js";
import { cureForReference } from "./structure-cures.js";

/** Each kind of definition has names of its own. */
export type DefinitionKind = "element" | "type" | "group" | "format" | "escape scheme" | "variable";

const kinds: Readonly<Record<string, DefinitionKind>> = {
  element: "element",
  simpleType: "type",
  complexType: "type",
  group: "group",
  defineFormat: "format",
  defineEscapeScheme: "escape scheme",
  defineVariable: "variable",
};

/** The name of a global definition. */
export function definedName({ xml, document }: SchemaNode): QName {
  return { namespace: document.targetNamespace, name: attribute(xml, "name")!.trim() };
}

/** The global definitions of all documents, by kind and name. */
export class Definitions {
  readonly diagnostics: Diagnostics;
  /** The xs:schema element of each document. */
  readonly schemas = new Map<SchemaDocument, SchemaNode>();
  readonly #refused = new Set<SchemaNode>();
  readonly #tables = new Map(
    Object.values(kinds).map((kind) => [kind, new Map<string, SchemaNode>()]),
  );

  constructor(documents: readonly SchemaDocument[], diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    for (const document of documents) {
      const schema = schemaNode(document.xml, document);
      this.schemas.set(document, schema);
      for (const child of schema.children) this.#define(child);
      for (const xml of dfdlAnnotations(document.xml)) this.#define(schemaNode(xml, document));
    }
  }

  /** By `clarkName`, in the order of the documents. */
  all(kind: DefinitionKind): ReadonlyMap<string, SchemaNode> {
    return this.#tables.get(kind)!;
  }

  resolveName({ text, namespaces, chameleonNamespace, location }: SourceText): QName {
    const { namespace, name } =
      parseQName(text, namespaces) ??
      this.diagnostics.fail(`${quote(text)} is no qualified name with a declared prefix`, location);
    return { namespace: namespace || chameleonNamespace, name };
  }

  /** Gives up if there is no such definition, or if its syntax is wrong. */
  find(kind: DefinitionKind, reference: SourceText): SchemaNode {
    const table = this.all(kind);
    const name = clarkName(this.resolveName(reference));
    const found = table.get(name);
    if (found) return this.use(found);
    const cure = cureForReference(kind, name, [...table.keys()], reference.namespaces);
    const message = `there is no ${kind} named ${name}${cure}`;
    return this.diagnostics.fail(message, reference.location);
  }

  /** Returns a global component that the root reaches, or gives up if its syntax is wrong. */
  use(node: SchemaNode): SchemaNode {
    const errors = node.document.componentErrors.get(node.xml);
    if (!errors) return node;
    this.#refused.add(node);
    for (const { message, location, property } of errors) {
      this.diagnostics.error(message, location, property);
    }
    return this.diagnostics.abandon();
  }

  /** Section 8.2.2: a component that is not used cannot make a schema wrong. */
  warnOfUnusedErrors(): void {
    for (const [{ componentErrors }, { children }] of this.schemas) {
      for (const node of children.filter((child) => !this.#refused.has(child))) {
        for (const { message, location } of componentErrors.get(node.xml) ?? []) {
          const place = suppressing(location, node.location.suppressedWarnings ?? []);
          const warning = `${message} (an error if this component is used)`;
          this.diagnostics.warn("invalidUnusedComponent", warning, place);
        }
      }
    }
  }

  /** As `find`, for a reference of XML Schema, which sees only the namespaces that it imports. */
  findImported(kind: DefinitionKind, reference: SourceText, from: SchemaDocument): SchemaNode {
    const found = this.find(kind, reference);
    const namespace = found.document.targetNamespace;
    if (namespace !== from.targetNamespace && !from.importedNamespaces.has(namespace)) {
      const message = `${reference.text} is in a namespace that this document does not import`;
      this.diagnostics.error(message, reference.location);
    }
    return found;
  }

  #define(node: SchemaNode): void {
    const kind = kinds[node.xml.name];
    if (kind === undefined || attribute(node.xml, "name") === undefined) return;
    const table = this.#tables.get(kind)!;
    const name = clarkName(definedName(node));
    const earlier = table.get(name);
    if (earlier) {
      const message = `the ${kind} ${name} is already defined at ${describePlace(earlier.location)}`;
      this.diagnostics.error(message, node.location);
    } else table.set(name, node);
  }
}
