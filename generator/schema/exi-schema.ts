import type {
  ExiContent,
  ExiElement,
  ExiParticle,
  ExiSchema,
} from "../../runtime-min/exi/schema.js";
import { attribute, clarkName } from "../xml/element.js";
import type { Declarations } from "./declarations.js";
import { definedName, type Definitions } from "./definitions.js";
import { exiDatatypeOf } from "./exi-datatypes.js";
import { parseQName } from "./names.js";
import type { SchemaNode } from "./nodes.js";
import { isComplex, nameOf, type TypeDefinition, type Types } from "./types.js";

/*
 * EXI's grammars (EXI 1.0, section 8.5) come from the schema as XML Schema sees it, not from the
 * terms: a hidden group is empty, and components that the root does not reach have numbers too.
 */

interface Resolvers {
  readonly definitions: Definitions;
  readonly declarations: Declarations;
  readonly types: Types;
}

const byCodeUnits = (a: string, b: string) => Number(a > b) - Number(a < b);

/**
 * The first entries of the string table (appendix D). As in EXIficient, the elements of a group
 * count only if some type refers to it, which a dfdl:hiddenGroupRef does not.
 */
function declaredNames(definitions: Definitions): ExiSchema["names"] {
  const groups = new Map(definitions.all("group"));
  const names = new Map<string, Set<string>>();
  const namesIn = (namespace: string) =>
    names.get(namespace) ?? names.set(namespace, new Set()).get(namespace)!;
  const visit = (node: SchemaNode, isGlobal: boolean) => {
    const { xml, document } = node;
    if (attribute(xml, "maxOccurs")?.trim() === "0") return;
    const reference =
      xml.name === "group" && parseQName(attribute(xml, "ref") ?? "", xml.namespaces);
    if (reference) {
      const namespace = reference.namespace || document.chameleonNamespace;
      const key = clarkName({ ...reference, namespace });
      const group = groups.get(key);
      groups.delete(key);
      if (group) visit(group, false);
    }
    const name = nameOf(node);
    if (name !== undefined && /^(?:element|attribute|\w+Type)$/.test(xml.name)) {
      const form = attribute(xml, "form") ?? attribute(document.xml, `${xml.name}FormDefault`);
      namesIn(isGlobal || form?.trim() === "qualified" ? document.targetNamespace : "").add(name);
    }
    for (const child of node.children) visit(child, false);
  };
  for (const [{ targetNamespace }, { children }] of definitions.schemas) {
    namesIn(targetNamespace);
    for (const child of children) if (child.xml.name !== "group") visit(child, true);
  }
  return [...names.keys()].sort().map((each) => [each, [...names.get(each)!].sort()]);
}

export function exiSchemaOf(root: SchemaNode, resolvers: Resolvers): ExiSchema {
  const { definitions, declarations, types } = resolvers;
  const numbers = new Map<TypeDefinition, number>();
  const reached = new Map<SchemaNode, ExiElement>();

  function elementOf(particle: SchemaNode): ExiElement {
    const { namespace, name, type, node } = declarations.element(particle);
    if (!numbers.has(type)) numbers.set(type, numbers.size);
    reached.set(node, { namespace, name, type: numbers.get(type)! });
    return reached.get(node)!;
  }

  function contentOf({ children: [group] }: SchemaNode): ExiContent {
    const steps: (ExiParticle | number[])[] = [[]];
    /** Adds the steps of a term from its last to its first, which it returns. */
    const add = (node: SchemaNode, next: number): number => {
      if (node.xml.name === "group") return add(declarations.group(node).children[0]!, next);
      if (node.xml.name === "element") {
        const { minOccurs: min, maxOccurs: max } = declarations.element(node);
        return max === 0 ? next : steps.push({ ...elementOf(node), min, max, next }) - 1;
      }
      const members = [...node.children].reverse();
      if (node.xml.name === "sequence" || members.length === 0)
        return members.reduce((after, member) => add(member, after), next);
      return steps.push(members.map((member) => add(member, next))) - 1;
    };
    return { kind: "content", start: group ? add(group, 0) : 0, steps };
  }

  elementOf(root);
  const grammars: ExiSchema["types"][number][] = [];
  // The map grows as it is walked.
  for (const type of numbers.keys())
    grammars.push(isComplex(type) ? contentOf(type as SchemaNode) : exiDatatypeOf(types, type));
  const globals = [...definitions.all("element").values()]
    .map((node) => reached.get(node) ?? definedName(node))
    .sort((a, b) => byCodeUnits(a.name, b.name) || byCodeUnits(a.namespace, b.namespace));
  return { names: declaredNames(definitions), globals, types: grammars };
}
