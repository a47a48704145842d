import { XSD_NAMESPACE } from "../../../runtime-min/infoset/xml-text.js";
import { Diagnostics, SchemaError } from "../../diagnostics/diagnostics.js";
import { daffodilBaseFormat } from "../../schema/built-in-formats.js";
import type { ElementComponent, Schema } from "../../schema/components.js";
import { Definitions } from "../../schema/definitions.js";
import { Documents } from "../../schema/documents.js";
import { resolveSchemas } from "../../schema/load-schema.js";
import { words } from "../../schema/names.js";
import { sourceText, type SchemaDocument, type SchemaNode } from "../../schema/nodes.js";
import { Properties } from "../../schema/properties.js";
import { nameOf } from "../../schema/types.js";
import { buildTerms } from "../../terms/build-terms.js";
import { lazy } from "../../terms/memo.js";
import type { Document } from "../../terms/term.js";
import type { Files } from "../project/files.js";
import type { Entry } from "../project/workspace.js";
import type { Draft } from "../text/draft.js";
import { unlessRefused } from "../text/refusals.js";
import { Outline } from "./outline.js";

/** Notes what was given up, of which the reason may have been recorded long before. */
class CountingDiagnostics extends Diagnostics {
  abandonments = 0;

  override abandon(): never {
    this.abandonments++;
    return super.abandon();
  }
}

/** Notes each definition that the compiler comes to. */
class WatchedDefinitions extends Definitions {
  readonly used = new Set<SchemaNode>();

  override use(node: SchemaNode): SchemaNode {
    this.used.add(node);
    return super.use(node);
  }
}

/** An XSD element that is not in the schema, around one that is. */
function enclosing(name: "element" | "complexType" | "sequence", child: SchemaNode): SchemaNode {
  const { location } = child.xml;
  const value = nameOf(child) ?? name;
  const attributes = name === "element" ? [{ namespace: "", name: "name", value, location }] : [];
  const xml = { ...child.xml, namespace: XSD_NAMESPACE, name, attributes, children: [] };
  return { ...child, xml, children: [child] };
}

/** An element that adds nothing to its type, whatever the default format has or lacks. */
function neutral(element: ElementComponent, node: SchemaNode): ElementComponent {
  const { properties, location } = element;
  const parseUnparsePolicy = properties.find("parseUnparsePolicy")?.text ?? "both";
  const values = { ...daffodilBaseFormat, lengthKind: "endOfParent", parseUnparsePolicy };
  const sources = new Map(
    Object.entries(values).map(([name, text]) => [name, sourceText(text, node.xml, node)]),
  );
  return { ...element, properties: new Properties(properties.diagnostics, location, sources) };
}

/** A schema as the editor has it, of which any part can be compiled on its own. */
export class OpenSchema {
  readonly entry: Entry;
  readonly diagnostics: CountingDiagnostics;
  readonly documents: Documents;
  /** Every document was found, and its definitions can be trusted to be of the right shape. */
  readonly isSound: boolean;
  readonly definitions: WatchedDefinitions;
  readonly outline: Outline;
  readonly drafts = new Set<Draft>();
  readonly resolved = lazy(() =>
    resolveSchemas(this.documents, this.definitions, this.entry.tunables),
  );

  constructor(entry: Entry, files: Files) {
    const { paths, tunables } = entry;
    this.entry = entry;
    this.diagnostics = new CountingDiagnostics({
      suppressed: words(tunables.suppressSchemaDefinitionWarnings),
      escalate: tunables.escalateWarningsToErrors,
    });
    const treeOf = (file: string) => {
      const draft = files.draft(file);
      this.drafts.add(draft);
      if (!draft.xml) throw new SchemaError([draft.fault!]);
      return draft.xml;
    };
    const search = { host: files, paths, treeOf };
    this.documents = new Documents(entry.file, search, tunables.maxXmlDepth, this.diagnostics);
    this.isSound = !this.diagnostics.hasErrors;
    this.definitions = new WatchedDefinitions(this.documents.all, this.diagnostics);
    this.outline = new Outline(this.definitions);
  }

  documentOf(draft: Draft): SchemaDocument | undefined {
    return this.documents.all.find(({ xml }) => xml === draft.xml);
  }

  /** The compiler takes the syntax of a node for granted, so `schemaOf` must not get such a one. */
  hasSyntaxErrors({ document, location }: SchemaNode): boolean {
    const draft = [...this.drafts].find(({ file }) => file === location.file);
    if (!draft) return false;
    const { start, end } = draft.spanOf(location);
    return [...document.componentErrors.values()].flat().some((error) => {
      const at = draft.spanOf(error.location).start;
      return start <= at && at < end;
    });
  }

  /** The schema whose root is an element, or an element that holds a global type or group. */
  schemaOf(node: SchemaNode): Schema | undefined {
    const { schemaOf } = this.resolved();
    return this.diagnostics.attempt(() => {
      this.definitions.use(node);
      const { name } = node.xml;
      if (name === "element") {
        return this.outline.isGlobal(node) ? schemaOf(node) : this.#ofLocalElement(node);
      }
      const type = name === "group" ? enclosing("complexType", node.children[0]!) : node;
      const schema = schemaOf(enclosing("element", type));
      return name === "simpleType" ? schema : { ...schema, root: neutral(schema.root, node) };
    });
  }

  contextOf(schema: Schema) {
    const { tunables, plugins, typing } = this.entry;
    return { schema, diagnostics: this.diagnostics, tunables, plugins, ...typing };
  }

  /** Must run inside `withCodePages`. */
  termsOf(schema: Schema): Document | undefined {
    return unlessRefused(() => buildTerms(this.contextOf(schema)));
  }

  #ofLocalElement(node: SchemaNode): Schema | undefined {
    const holder = enclosing("element", enclosing("complexType", enclosing("sequence", node)));
    const schema = this.resolved().schemaOf(holder);
    const { type } = schema.root;
    const root = type.kind === "complex" ? type.content.children[0] : undefined;
    return root?.kind === "element" ? { ...schema, root } : undefined;
  }
}

/** Keeps what was worked out from each schema for as long as its files and settings stay. */
export class PerSchema<T> {
  readonly #known = new Map<string, { key: string; schema: OpenSchema; value: T }>();
  readonly #files: Files;

  constructor(files: Files) {
    this.#files = files;
  }

  get(entry: Entry, work: (schema: OpenSchema) => T): T {
    const key = JSON.stringify({ ...entry, plugins: entry.plugins.map(({ name }) => name) });
    const known = this.#known.get(entry.file);
    const isCurrent = (draft: Draft) => this.#files.findDraft(draft.file) === draft;
    // A schema that is not sound may lack a file that is there now.
    if (known?.key === key && known.schema.isSound && [...known.schema.drafts].every(isCurrent))
      return known.value;
    const schema = new OpenSchema(entry, this.#files);
    const value = work(schema);
    this.#known.set(entry.file, { key, schema, value });
    return value;
  }

  clear(): void {
    this.#known.clear();
  }
}
