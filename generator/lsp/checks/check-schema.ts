import { analyse } from "../../analysis/analyse.js";
import { typeDefaults } from "../../analysis/variables.js";
import { Diagnostics, type Diagnostic } from "../../diagnostics/diagnostics.js";
import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { formatAnnotation } from "../../schema/annotations.js";
import { findRoot } from "../../schema/load-schema.js";
import type { SchemaDocument, SchemaNode } from "../../schema/nodes.js";
import type { OpenSchema } from "../model/open-schema.js";
import { unlessRefused } from "../text/refusals.js";
import { expressionSyntaxErrors } from "./expression-syntax.js";
import { checkLooseExpressions } from "./loose-expressions.js";

export interface Findings {
  /** The files of the schema. */
  readonly files: ReadonlySet<string>;
  /** What the compiler says of the roots. */
  readonly certain: readonly Diagnostic[];
  /** Faults of definitions that no root reaches. Another schema may supply what they lack. */
  readonly loose: readonly Diagnostic[];
}

export function isSamePlace(a: SourceLocation, b: SourceLocation): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

const hasFormat = ({ xml }: SchemaDocument) => formatAnnotation(xml) !== undefined;
const isComponent = ({ xml }: SchemaNode) => /^(element|group|\w+Type)$/.test(xml.name);

/** Checks the roots of a schema as the compiler does, and then each other definition on its own. */
class SchemaChecker {
  readonly loose: Diagnostic[] = [];
  readonly #schema: OpenSchema;
  /** Those whose check has gone through every stage. */
  readonly #covered = new Set<SchemaNode>();
  /** Those that may lack an element, for an error in it, so that a good path leads nowhere. */
  readonly #damaged = new Set<SchemaNode>();
  #hasCheckedVariables = false;

  constructor(schema: OpenSchema) {
    this.#schema = schema;
  }

  /** The elements of the first document that nothing refers to. */
  get outerElements(): SchemaNode[] {
    const { definitions, outline } = this.#schema;
    const [first] = definitions.schemas.values();
    return first!.children.filter(
      (node) => node.xml.name === "element" && outline.usersOf(node).length === 0,
    );
  }

  /** A library has none: its global elements are simple fields, which wait for a reference. */
  roots(): SchemaNode[] {
    const { entry, definitions, diagnostics, outline } = this.#schema;
    if (entry.roots.length > 0)
      return entry.roots.flatMap(
        (name) => diagnostics.attempt(() => findRoot(definitions, name)) ?? [],
      );
    const [first, second] = this.outerElements;
    if (!first) return [];
    const isRoot =
      outline.typeClassOf(first) === "complex" || (!second && hasFormat(first.document));
    return isRoot ? [first] : [];
  }

  checkRoot(node: SchemaNode): void {
    const schema = this.#componentsOf(node);
    const document = schema && this.#schema.termsOf(schema);
    if (!document || this.#damaged.has(node)) return;
    unlessRefused(() => analyse(document, this.#schema.contextOf(schema), false));
    this.#hasCheckedVariables = true;
    this.#cover();
  }

  /** `isFinal` says that no reference will add properties to the definition. */
  checkAlone(node: SchemaNode, isFinal: boolean): void {
    if (this.#covered.has(node)) return;
    this.#covered.add(node);
    const { diagnostics } = this.#schema;
    const schema = this.#collect(() => this.#componentsOf(node));
    if (!schema) return;
    const context = this.#schema.contextOf(schema);
    if (!this.#hasCheckedVariables) this.#collect(() => typeDefaults(context));
    this.#hasCheckedVariables = true;
    const holds = (diagnostic: Diagnostic) => isFinal || this.#holdsInAnyUse(diagnostic, node);
    const document = this.#collect(() => this.#schema.termsOf(schema), holds);
    if (!document) return;
    const surround = {
      isElement: node.xml.name === "element",
      isGroup: node.xml.name === "group",
      pathDiagnostics: this.#damaged.has(node) ? new Diagnostics() : diagnostics,
    };
    this.#collect(() => checkLooseExpressions(document, context, surround));
    this.#cover();
  }

  /** A named format, an escape scheme, or the default format of an xs:schema. */
  checkFormat(node: SchemaNode): void {
    const { diagnostics } = this.#schema;
    const before = diagnostics.all.length;
    diagnostics.attempt(() => this.#schema.resolved().scoping.explicit(node));
    // A default format holds for the components of its own document only.
    const isIdle = node.xml.name === "schema" && !node.children.some(isComponent);
    for (const each of diagnostics.all.slice(before))
      this.loose.push(isIdle ? { ...each, severity: "warning" } : each);
  }

  /** Takes what `work` reports as loose. */
  #collect<T>(work: () => T, holds: (diagnostic: Diagnostic) => boolean = () => true): T {
    const { all } = this.#schema.diagnostics;
    const before = all.length;
    const result = work();
    this.loose.push(...all.slice(before).filter(holds));
    return result;
  }

  #componentsOf(node: SchemaNode) {
    const { diagnostics, definitions } = this.#schema;
    definitions.used.clear();
    const before = diagnostics.abandonments;
    const schema = this.#schema.schemaOf(node);
    const used = [...definitions.used];
    if (diagnostics.abandonments > before || used.some((each) => this.#damaged.has(each)))
      for (const each of used) this.#damaged.add(each);
    return schema;
  }

  #isInAttribute(location: SourceLocation): boolean {
    const draft = [...this.#schema.drafts].find(({ file }) => file === location.file);
    return draft?.tagOf(location) === undefined;
  }

  #cover(): void {
    for (const node of this.#schema.definitions.used) this.#covered.add(node);
  }

  /** False for what the properties of a reference, or the format of its document, could cure. */
  #holdsInAnyUse({ severity, location, property, id }: Diagnostic, node: SchemaNode): boolean {
    const { name } = node.xml;
    const top = name === "group" ? node.children[0]! : node;
    if (isSamePlace(location, top.location) || property === "parseUnparsePolicy") return false;
    if (!hasFormat(node.document) && !this.#isInAttribute(location)) return false;
    if (name === "complexType") return true;
    const isSimple = name !== "group" && this.#schema.outline.typeClassOf(node) !== "complex";
    return id !== "ignoreDFDLProperty" && !(isSimple && severity === "warning");
  }
}

/** What can be said while a document is not well-formed, or another is missing. */
function checkSyntaxOnly(schema: OpenSchema, open: readonly SchemaDocument[]): Diagnostic[] {
  const faults = [...schema.drafts].flatMap(({ fault }) => fault ?? []);
  const found = [
    ...schema.diagnostics.all,
    ...open.flatMap(({ componentErrors }) => [...componentErrors.values()].flat()),
  ];
  // Only a definition that is well-formed in itself has been read with no guess.
  const isRead = ({ location }: Diagnostic) =>
    [...schema.drafts].every((draft) => {
      if (!draft.fault || draft.file !== location.file) return true;
      const definition = draft.tagsAt(draft.spanOf(location).start + 1)[1];
      return definition !== undefined && draft.isWellFormed(definition);
    });
  return [...faults, ...found.filter(isRead)];
}

/** Checks every definition of the files that are open. Must run inside `withCodePages`. */
export function checkSchema(schema: OpenSchema, isOpen: (file: string) => boolean): Findings {
  const { documents, definitions, diagnostics, outline } = schema;
  const { files } = documents;
  const open = documents.all.filter(({ xml }) => isOpen(xml.location.file));
  if (!schema.isSound || [...schema.drafts].some(({ fault }) => fault))
    return { files, certain: checkSyntaxOnly(schema, open), loose: [] };

  // This reads the variables, whose faults are those of every root.
  schema.resolved();
  const checker = new SchemaChecker(schema);
  const roots = checker.roots();
  for (const root of roots) checker.checkRoot(root);
  const certain = [...diagnostics.all];

  const tops = open.map((document) => definitions.schemas.get(document)!);
  for (const kind of ["format", "escape scheme"] as const) {
    for (const node of definitions.all(kind).values())
      if (open.includes(node.document)) checker.checkFormat(node);
  }
  for (const top of tops) checker.checkFormat(top);
  for (const node of checker.outerElements) checker.checkAlone(node, roots.length > 0);
  // A definition that another uses is best checked as a part of that one.
  const components = tops.flatMap(({ children }) => children.filter(isComponent));
  const isUsed = (node: SchemaNode) => Number(outline.usersOf(node).length > 0);
  for (const node of components.sort((a, b) => isUsed(a) - isUsed(b)))
    checker.checkAlone(node, false);

  const reported = [...certain, ...checker.loose];
  const unread = tops
    .flatMap((top) => expressionSyntaxErrors(top, schema.entry.tunables.maxExpressionDepth))
    .filter(({ location }) => !reported.some((each) => isSamePlace(each.location, location)));
  return { files, certain, loose: [...checker.loose, ...unread] };
}
