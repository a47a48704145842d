import { findFacetViolation } from "../../runtime-min/infoset/facets.js";
import { fromLexical } from "../../runtime-min/values/lexical.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import { attribute, type QName } from "../xml/element.js";
import type { Definitions } from "./definitions.js";
import { attributeText, type SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import { isComplex, nameOf, type TypeDefinition, type Types } from "./types.js";
import { isTrue } from "./value-rules.js";

/** What XML Schema says of an xs:element, apart from its annotations. */
export interface ElementDeclaration extends QName {
  /** The xs:element that has the name: the one asked about, or the one that it refers to. */
  readonly node: SchemaNode;
  readonly type: TypeDefinition;
  readonly minOccurs: number;
  readonly maxOccurs: number;
  readonly nillable: boolean;
  readonly defaultValue: Value | undefined;
  readonly fixed: boolean;
  readonly hasForm: boolean;
}

export class Declarations {
  readonly element: (node: SchemaNode) => ElementDeclaration;
  readonly #definitions: Definitions;
  readonly #types: Types;
  readonly #globals: ReadonlySet<SchemaNode>;

  constructor(definitions: Definitions, types: Types) {
    this.#definitions = definitions;
    this.#types = types;
    this.#globals = new Set(definitions.all("element").values());
    this.element = oncePerNode(definitions.diagnostics, (node) => {
      const occurs = this.#occurs(node);
      const reference = attributeText(node, "ref");
      if (!reference) return { ...this.#declare(node), ...occurs };
      const global = definitions.findImported("element", reference, node.document);
      return { ...this.element(global), ...occurs };
    });
  }

  /** The definition that a group reference names. */
  group(reference: SchemaNode): SchemaNode {
    const name = attributeText(reference, "ref")!;
    return this.#definitions.findImported("group", name, reference.document);
  }

  #occurs({ xml, location }: SchemaNode) {
    const minOccurs = Math.abs(Number(attribute(xml, "minOccurs") ?? 1));
    const max = attribute(xml, "maxOccurs")?.trim() ?? "1";
    const maxOccurs = max === "unbounded" ? Infinity : Math.abs(Number(max));
    if (minOccurs > maxOccurs) {
      const message = `minOccurs (${minOccurs}) is greater than maxOccurs (${maxOccurs}); write maxOccurs="${minOccurs}" or more`;
      this.#definitions.diagnostics.error(message, location);
    }
    return { minOccurs, maxOccurs };
  }

  #declare(node: SchemaNode) {
    const { xml, document } = node;
    const form = attribute(xml, "form") ?? attribute(document.xml, "elementFormDefault");
    const isQualified = this.#globals.has(node) || form?.trim() === "qualified";
    const type = this.#types.typeOf(node, "type");
    return {
      node,
      namespace: isQualified ? document.targetNamespace : "",
      name: nameOf(node)!,
      type,
      nillable: isTrue(attribute(xml, "nillable")),
      defaultValue: this.#defaultValue(node, type),
      fixed: attribute(xml, "fixed") !== undefined,
      hasForm: attribute(xml, "form") !== undefined,
    };
  }

  #defaultValue(node: SchemaNode, type: TypeDefinition): Value | undefined {
    const { diagnostics } = this.#definitions;
    const [name, other] = ["default", "fixed"].filter((each) => attributeText(node, each));
    if (name === undefined) return undefined;
    const { text, location } = attributeText(node, name)!;
    if (other) diagnostics.fail("an element cannot have both default and fixed", location);
    if (isComplex(type))
      diagnostics.fail(`a complex element cannot have a ${name} value`, location);
    const { primitive, facets } = this.#types.valueSpace(type);
    const value = diagnostics.check(() => fromLexical(primitive, text), location, name);
    const violation = findFacetViolation(primitive, facets, value);
    return violation ? diagnostics.fail(`${name}: ${violation}`, location) : value;
  }
}
