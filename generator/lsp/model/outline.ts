import type { Primitive } from "../../../runtime-min/core/simple-types.js";
import { componentBindings } from "../../schema/annotations.js";
import { definedName, type DefinitionKind, type Definitions } from "../../schema/definitions.js";
import { parseQName, words } from "../../schema/names.js";
import type { SchemaDocument, SchemaNode } from "../../schema/nodes.js";
import { nameOf, primitiveNamed } from "../../schema/types.js";
import { lazy } from "../../terms/memo.js";
import { attribute, clarkName, type Namespaces, type QName } from "../../xml/element.js";
import type { XmlElement } from "../../xml/element.js";
import { referenceKinds } from "./references.js";

/** Where a name is written. */
export interface NameScope {
  readonly namespaces: Namespaces;
  readonly document: SchemaDocument;
}

const scopeOf = ({ xml, document }: SchemaNode): NameScope => ({
  namespaces: xml.namespaces,
  document,
});

const isElement = ({ xml }: SchemaNode) => xml.name === "element";

/**
 * How the nodes of a schema refer to one another. The compiler gives up at the first fault in a
 * component, but this follows whatever can be followed, and reports nothing.
 */
export class Outline {
  readonly definitions: Definitions;

  constructor(definitions: Definitions) {
    this.definitions = definitions;
  }

  readonly #parents = lazy(() => {
    const parents = new Map<SchemaNode, SchemaNode | undefined>();
    for (const kind of ["format", "escape scheme", "variable"] as const)
      for (const node of this.definitions.all(kind).values()) parents.set(node, undefined);
    for (const schema of this.definitions.schemas.values()) parents.set(schema, undefined);
    for (const node of parents.keys()) for (const child of node.children) parents.set(child, node);
    return parents;
  });

  readonly #users = lazy(() => {
    const users = new Map<SchemaNode, SchemaNode[]>();
    for (const node of this.#parents().keys()) {
      for (const target of this.#targetsOf(node)) {
        if (!users.has(target)) users.set(target, []);
        users.get(target)!.push(node);
      }
    }
    return users;
  });

  nodeOf(xml: XmlElement): SchemaNode | undefined {
    for (const node of this.#parents().keys()) if (node.xml === xml) return node;
    return undefined;
  }

  parentOf(node: SchemaNode): SchemaNode | undefined {
    return this.#parents().get(node);
  }

  isGlobal(node: SchemaNode): boolean {
    return this.parentOf(node)?.xml.name === "schema";
  }

  /** The nodes that refer to a global element, type or group. */
  usersOf(definition: SchemaNode): readonly SchemaNode[] {
    return this.#users().get(definition) ?? [];
  }

  lookUp(kind: DefinitionKind, text: string, scope: NameScope): SchemaNode | undefined {
    const written = parseQName(text, scope.namespaces);
    if (!written) return undefined;
    const namespace = written.namespace || scope.document.chameleonNamespace;
    return this.definitions.all(kind).get(clarkName({ ...written, namespace }));
  }

  /** The xs:element that has the name: the one given, or the one that it refers to. */
  declarationOf(element: SchemaNode): SchemaNode {
    return this.#referent(element, "ref") ?? element;
  }

  elementName(element: SchemaNode): QName | undefined {
    const node = this.declarationOf(element);
    if (nameOf(node) === undefined) return undefined;
    const form = attribute(node.xml, "form") ?? attribute(node.document.xml, "elementFormDefault");
    const isQualified = this.isGlobal(node) || form?.trim() === "qualified";
    return { ...definedName(node), ...(!isQualified && { namespace: "" }) };
  }

  /** The built-in type that an element or a simple type comes from, if that can be told. */
  typeClassOf(node: SchemaNode): Primitive | "complex" | undefined {
    const base = this.#baseOf(this.chainOf(node)[0]!);
    if (typeof base === "string") return base;
    return base?.xml.name === "complexType" ? "complex" : undefined;
  }

  /** The nodes whose properties combine with those of `node`, the innermost first (section 8.1.4). */
  chainOf(node: SchemaNode): SchemaNode[] {
    const chain = new Set([node]);
    for (const each of chain) {
      const next =
        each.xml.name === "group" ? this.#referent(each, "ref")?.children[0] : this.#baseOf(each);
      if (typeof next === "object" && next.xml.name !== "complexType") chain.add(next);
    }
    return [...chain].reverse();
  }

  /** The elements that can be the children of an element, hidden ones too. */
  childrenOf(element: SchemaNode): SchemaNode[] {
    const type = this.#baseOf(this.declarationOf(element));
    return typeof type === "object" && type.xml.name === "complexType" ? this.membersOf(type) : [];
  }

  /** The elements of a complex type or a group, through its groups. */
  membersOf(holder: SchemaNode, seen = new Set<SchemaNode>()): SchemaNode[] {
    if (seen.has(holder)) return [];
    seen.add(holder);
    return [...holder.children, ...this.#targetsOf(holder)].flatMap((node) =>
      isElement(node) ? node : this.membersOf(node, seen),
    );
  }

  /**
   * The nearest elements around a node, in all the places where its definition is used. A type or a
   * group that nothing uses stands for the element that it will be in.
   */
  ownersOf(node: SchemaNode): SchemaNode[] {
    const owners = new Set<SchemaNode>();
    const rising = new Set([node]);
    for (const each of rising) {
      const isGlobal = this.isGlobal(each);
      const above = isGlobal ? this.usersOf(each) : [this.parentOf(each) ?? []].flat();
      if (isGlobal && above.length === 0 && !isElement(each)) owners.add(each);
      // A reference to a global element is that element, and not one around it.
      for (const next of above)
        (isElement(next) && !(isGlobal && isElement(each)) ? owners : rising).add(next);
    }
    return [...owners];
  }

  /** What an element refers to or has as its type, or what a simple type is derived from. */
  #baseOf(node: SchemaNode): SchemaNode | Primitive | undefined {
    const holder = node.xml.name === "simpleType" ? node.children[0] : node;
    if (!holder || !["element", "restriction"].includes(holder.xml.name)) return undefined;
    const name = isElement(holder) ? "type" : "base";
    const written = parseQName(attribute(holder.xml, name) ?? "", holder.xml.namespaces);
    return (
      this.#referent(holder, "ref") ??
      (written && primitiveNamed(written)) ??
      this.#referent(holder, name) ??
      holder.children.find(({ xml }) => xml.name.endsWith("Type"))
    );
  }

  #referent(node: SchemaNode, name: string): SchemaNode | undefined {
    const kind = referenceKinds.get(`xs:${node.xml.name} ${name}`);
    const text = attribute(node.xml, name);
    return kind && text !== undefined ? this.lookUp(kind, text, scopeOf(node)) : undefined;
  }

  /** The elements, types and groups that a node takes its structure from. */
  #targetsOf(node: SchemaNode): SchemaNode[] {
    const { xml, document } = node;
    if (xml.name === "sequence") {
      const hidden = componentBindings(xml).find(({ name }) => name === "hiddenGroupRef");
      return [(hidden && this.lookUp("group", hidden.text, { ...hidden, document })) ?? []].flat();
    }
    return xml.attributes.flatMap(({ namespace, name, value }) => {
      const kind = namespace === "" && referenceKinds.get(`xs:${xml.name} ${name}`);
      return kind
        ? words(value).flatMap((text) => this.lookUp(kind, text, scopeOf(node)) ?? [])
        : [];
    });
  }
}
