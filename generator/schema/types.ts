import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import { attribute, type QName } from "../xml/element.js";
import type { SimpleTypeComponent } from "./components.js";
import type { SourceText } from "./source-text.js";
import type { Definitions } from "./definitions.js";
import { readEnumeration } from "./enumeration.js";
import { words } from "./names.js";
import { attributeText, type SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import { restrictFacets, type ValueSpace } from "./restrict-facets.js";
import { cureForBuiltIn } from "./structure-cures.js";
import { suggestion } from "./suggestion.js";
import { primitiveNames } from "./value-type.js";
import type { Tunables } from "./tunables.js";

/** A built-in type, or an xs:simpleType or xs:complexType. Equal types are identical. */
export type TypeDefinition = Primitive | SchemaNode;

interface Derivation extends ValueSpace {
  /** The base of a restriction, or the members of a union. */
  readonly sources: readonly TypeDefinition[];
}

export function primitiveNamed({ namespace, name }: QName): Primitive | undefined {
  const isBuiltIn = namespace === XSD_NAMESPACE && primitiveNames.includes(name);
  return isBuiltIn ? (name as Primitive) : undefined;
}

export function isComplex(type: TypeDefinition): boolean {
  return typeof type !== "string" && type.xml.name === "complexType";
}

export function nameOf({ xml }: SchemaNode): string | undefined {
  return attribute(xml, "name")?.trim();
}

/** Resolves types, and checks each simple type that it is asked about. */
export class Types {
  readonly #definitions: Definitions;
  readonly #tunables: Tunables;
  readonly #derivation: (node: SchemaNode) => Derivation;
  readonly #component: (node: SchemaNode) => SimpleTypeComponent;

  constructor(definitions: Definitions, tunables: Tunables) {
    this.#definitions = definitions;
    this.#tunables = tunables;
    this.#derivation = oncePerNode(definitions.diagnostics, (node) =>
      this.#derive(node.children[0]!),
    );
    this.#component = oncePerNode(definitions.diagnostics, (node) => this.#describe(node));
  }

  /** The type that an element declaration or a restriction names in `name`, or else holds. */
  typeOf(node: SchemaNode, name: "type" | "base"): TypeDefinition {
    const reference = attributeText(node, name);
    const inline = node.children.find(({ xml }) => xml.name.endsWith("Type"));
    if (reference && !inline) return this.#named(reference, node);
    if (inline && !reference) return inline;
    const message = `xs:${node.xml.name} needs either the attribute ${name} or a type within it`;
    return this.#definitions.diagnostics.fail(
      message + (inline ? ", not both" : ""),
      node.location,
    );
  }

  valueSpace(type: TypeDefinition): ValueSpace {
    if (typeof type !== "string") return this.#derivation(type);
    return { primitive: type, facets: {}, limits: new Map() };
  }

  simple(type: TypeDefinition): SimpleTypeComponent {
    if (typeof type !== "string") return this.#component(type);
    return { kind: "simple", name: undefined, primitive: type, facets: {}, enumeration: [] };
  }

  /** A simple type and the bases whose annotations combine with its own, the innermost first. */
  chain(type: TypeDefinition): SchemaNode[] {
    if (typeof type === "string" || isComplex(type)) return [];
    if (type.children[0]!.xml.name === "union") return [type];
    return [...this.chain(this.#derivation(type).sources[0]!), type];
  }

  #named(reference: SourceText, { document }: SchemaNode): TypeDefinition {
    const name = this.#definitions.resolveName(reference);
    const primitive = primitiveNamed(name);
    if (primitive) return primitive;
    if (name.namespace === XSD_NAMESPACE) {
      const hint =
        cureForBuiltIn(name.name, reference.namespaces) ||
        suggestion(
          name.name,
          primitiveNames.map((each) => `xs:${each}`),
        );
      const message = `xs:${name.name} is not among the simple types of DFDL${hint}`;
      this.#definitions.diagnostics.fail(message, reference.location);
    }
    return this.#definitions.findImported("type", reference, document);
  }

  #derive(step: SchemaNode): Derivation {
    const { diagnostics } = this.#definitions;
    const isUnion = step.xml.name === "union";
    const sources = isUnion ? this.#members(step) : [this.typeOf(step, "base")];
    if (sources.some(isComplex)) {
      diagnostics.fail("a simple type cannot be derived from a complex type", step.location);
    }
    const spaces = sources.map((source) => this.valueSpace(source));
    const first = spaces[0] ?? diagnostics.fail("xs:union needs a member type", step.location);
    const { primitive } = first;
    if (isUnion) {
      const other = spaces.find((space) => space.primitive !== primitive);
      if (other) {
        const found = `xs:${primitive} and xs:${other.primitive}`;
        diagnostics.fail(`the members of a union must share one type, not ${found}`, step.location);
      }
      const members = spaces.map(({ facets }) => facets);
      return { primitive, facets: { members }, limits: new Map(), sources };
    }
    const facets = step.children.filter(({ xml }) => {
      if (xml.name !== "pattern") return xml.name !== "simpleType";
      return primitive === "string" || this.#tunables.invalidRestrictionPolicy === "validate";
    });
    return { ...restrictFacets(first, facets, diagnostics, this.#tunables), sources };
  }

  #members(union: SchemaNode): TypeDefinition[] {
    const list = attributeText(union, "memberTypes");
    const named = list ? words(list.text).map((text) => this.#named({ ...list, text }, union)) : [];
    return [...named, ...union.children];
  }

  #describe(node: SchemaNode): SimpleTypeComponent {
    const { diagnostics } = this.#definitions;
    const { primitive, facets, sources } = this.#derivation(node);
    const step = node.children[0]!;
    const [base] = sources.map((source) => this.simple(source));
    const named = (name: string) => step.children.filter(({ xml }) => xml.name === name);
    const [pattern] = named("pattern");
    if (pattern && primitive !== "string" && this.#tunables.invalidRestrictionPolicy === "error") {
      const hint = "the tunable invalidRestrictionPolicy can allow it";
      diagnostics.error(`facet pattern applies only to xs:string; ${hint}`, pattern.location);
    }
    const inherited = step.xml.name === "union" ? [] : base!.enumeration;
    const enumeration = readEnumeration(named("enumeration"), inherited, diagnostics);
    return { kind: "simple", name: nameOf(node), primitive, facets, enumeration };
  }
}
