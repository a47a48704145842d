import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { documentationOf, suppressing } from "./annotations.js";
import type {
  Annotated,
  ComplexTypeComponent,
  ElementComponent,
  GroupComponent,
  SimpleTypeComponent,
  TermComponent,
} from "./components.js";
import type { SourceText } from "./source-text.js";
import { contentChecker } from "./content-model.js";
import type { Declarations, ElementDeclaration } from "./declarations.js";
import { definedName, type Definitions } from "./definitions.js";
import type { SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import { branchProperties, type Scoping } from "./scoping.js";
import { readStatements, warnOfLateTests } from "./statements.js";
import type { Tunables } from "./tunables.js";
import { isComplex, nameOf, primitiveNamed, type Types } from "./types.js";
import type { Variables } from "./variables.js";

export interface Resolvers {
  readonly definitions: Definitions;
  readonly types: Types;
  readonly declarations: Declarations;
  readonly scoping: Scoping;
  readonly variables: Variables;
  readonly tunables: Tunables;
}

/** A prefix that the declaration has for its namespace, or the one that Daffodil would make up. */
function prefixOf({ node, namespace }: ElementDeclaration): string {
  if (namespace === "") return "";
  const prefixes = [...node.xml.namespaces].filter(([, uri]) => uri === namespace);
  return (prefixes.find(([prefix]) => prefix !== "") ?? prefixes[0])?.[0] ?? "tns";
}

/** Daffodil takes the prefix that was declared last where the element is used. */
function lastPrefixOf(declaration: ElementDeclaration, use = declaration.node): string {
  const { namespace } = declaration;
  const last = [...use.xml.namespaces].findLast(([, uri]) => uri === namespace);
  return namespace !== "" && last ? last[0] : prefixOf(declaration);
}

/** Builds the components that a root reaches. Each type and model group is built once. */
export class ComponentBuilder {
  readonly #resolvers: Resolvers;
  readonly #diagnostics: Diagnostics;
  readonly #members: (modelGroup: SchemaNode) => readonly TermComponent[];
  readonly #complexType: (node: SchemaNode) => ComplexTypeComponent;
  readonly #typeAsElement: (node: SchemaNode) => ElementComponent;
  /** The content of complex types that is yet to be built. */
  readonly #postponed: (() => object)[] = [];
  #lacksContent = false;

  constructor(resolvers: Resolvers) {
    const { diagnostics } = resolvers.definitions;
    this.#resolvers = resolvers;
    this.#diagnostics = diagnostics;
    const { allowRecursion } = resolvers.tunables;
    const whyNotCircular = allowRecursion
      ? "a group can contain itself only inside one of its elements"
      : "DFDL allows no recursion, but with the tunable allowRecursion=true an element may contain itself";
    const members = ({ xml, children, location }: SchemaNode) => {
      if (xml.name === "choice" && children.length === 0) {
        diagnostics.error("a choice needs at least one branch", location);
      }
      return children.flatMap((child) => diagnostics.attempt(() => this.#term(child)) ?? []);
    };
    this.#members = oncePerNode(diagnostics, members, whyNotCircular);
    const checkContent = contentChecker(resolvers.declarations, resolvers.types, diagnostics);
    const complexType = (node: SchemaNode) => {
      const { xml, location } = node;
      const modelGroup = this.#soleModelGroup(node);
      const documentation = documentationOf(xml);
      const type = { kind: "complex", name: nameOf(node), documentation, location };
      const fill = () => {
        Object.assign(type, { content: this.#group(modelGroup) });
        checkContent(modelGroup);
        return type;
      };
      // A type that is known before its content can be referred to from there.
      if (allowRecursion) this.#postponed.push(fill);
      else fill();
      return type as ComplexTypeComponent;
    };
    this.#complexType = oncePerNode(diagnostics, complexType, whyNotCircular);
    this.#typeAsElement = oncePerNode(diagnostics, (node) => {
      const required = { minOccurs: 1, maxOccurs: 1, nillable: false, fixed: false };
      const declaration = { ...definedName(node), ...required, node, type: node };
      return this.#element({ ...declaration, defaultValue: undefined, hasForm: false }, []);
    });
  }

  root(node: SchemaNode): ElementComponent {
    this.#resolvers.definitions.use(node);
    this.#refuseBranchKey(node, "a global element");
    const root = this.#element(this.#resolvers.declarations.element(node), [node]);
    for (let fill; (fill = this.#postponed.shift());)
      if (!this.#diagnostics.attempt(fill)) this.#lacksContent = true;
    if (this.#lacksContent) this.#diagnostics.abandon();
    return root;
  }

  simpleTypeAsElement(reference: SourceText): ElementComponent {
    const { definitions } = this.#resolvers;
    const isBuiltIn = primitiveNamed(definitions.resolveName(reference)) !== undefined;
    const node = isBuiltIn ? undefined : definitions.find("type", reference);
    if (node && !isComplex(node)) return this.#typeAsElement(node);
    const found = `${reference.text} is a ${isBuiltIn ? "built-in" : "complex"} type`;
    const cure = isBuiltIn
      ? `; define one that holds <xs:restriction base="${reference.text}"/>`
      : "";
    return this.#diagnostics.fail(
      `${found}, but an xs:simpleType is needed${cure}`,
      reference.location,
    );
  }

  #term(node: SchemaNode): TermComponent {
    if (node.xml.name !== "element") return this.#group(node);
    const declaration = this.#resolvers.declarations.element(node);
    if (declaration.node === node) return this.#element(declaration, [node]);
    this.#refuseBranchKey(declaration.node, "a global element");
    return this.#element(declaration, [declaration.node, node]);
  }

  /** `elements` holds the declaration and then any reference to it. */
  #element(declaration: ElementDeclaration, elements: readonly SchemaNode[]): ElementComponent {
    const { namespace, name, minOccurs, maxOccurs, nillable, defaultValue, fixed } = declaration;
    const definition = declaration.type;
    const isSimple = typeof definition === "string" || !isComplex(definition);
    const type = isSimple ? this.#simpleType(declaration) : this.#complexType(definition);
    const chain = [...this.#resolvers.types.chain(definition), ...elements];
    return {
      kind: "element",
      namespace,
      name,
      minOccurs,
      maxOccurs,
      nillable,
      defaultValue,
      fixed,
      hasForm: declaration.hasForm,
      ...this.#annotated(chain, type.kind),
      prefix: this.#resolvers.tunables.daffodilCompatibility
        ? lastPrefixOf(declaration, elements.at(-1))
        : prefixOf(declaration),
      documentation: chain.map(({ xml }) => documentationOf(xml)).findLast(Boolean),
      type,
    };
  }

  #simpleType({ type, fixed, defaultValue }: ElementDeclaration): SimpleTypeComponent {
    const simple = this.#resolvers.types.simple(type);
    return fixed ? { ...simple, facets: { ...simple.facets, fixed: defaultValue! } } : simple;
  }

  #group(node: SchemaNode): GroupComponent {
    const { declarations, scoping } = this.#resolvers;
    const hiddenReference = scoping.explicit(node).get("hiddenGroupRef");
    let definition: SchemaNode | undefined;
    if (hiddenReference) definition = this.#hiddenGroup(node, hiddenReference);
    else if (node.xml.name === "group") definition = declarations.group(node);
    const modelGroup = definition ? this.#soleModelGroup(definition) : node;
    if (definition) this.#refuseBranchKey(modelGroup, "the model group of a global group");
    const group: GroupComponent = {
      kind: modelGroup.xml.name === "choice" ? "choice" : "sequence",
      ...this.#annotated(definition ? [modelGroup, node] : [node], "group"),
      name: definition && nameOf(definition),
      hidden: hiddenReference !== undefined,
      children: this.#members(modelGroup),
    };
    if (group.kind === "sequence" && group.children.length > 0) {
      warnOfLateTests(group.statements, this.#diagnostics);
    }
    return group;
  }

  /** Section 14.5. */
  #hiddenGroup(sequence: SchemaNode, reference: SourceText): SchemaNode {
    const { definitions, variables } = this.#resolvers;
    const refuse = (extra: string) =>
      this.#diagnostics.fail(
        `a sequence with hiddenGroupRef cannot have ${extra}`,
        sequence.location,
      );
    if (sequence.children.length > 0) refuse("members");
    const statements = readStatements([sequence], "group", variables, this.#diagnostics);
    if (Object.values(statements).flat().length > 0) refuse("statement annotations");
    return definitions.find("group", reference);
  }

  #soleModelGroup({ xml, children }: SchemaNode): SchemaNode {
    const modelGroup = children[0]!;
    if (this.#resolvers.scoping.explicit(modelGroup).has("hiddenGroupRef")) {
      const subject = `a sequence with hiddenGroupRef cannot be all that an xs:${xml.name} holds`;
      this.#diagnostics.fail(`${subject}; put it inside another sequence`, modelGroup.location);
    }
    return modelGroup;
  }

  #refuseBranchKey(node: SchemaNode, place: string): void {
    for (const name of branchProperties) {
      const source = this.#resolvers.scoping.explicit(node).get(name);
      if (!source) continue;
      const message = `property ${name} is not allowed on ${place}; put it on the reference`;
      this.#diagnostics.error(message, source.location, name);
    }
  }

  #annotated(chain: readonly SchemaNode[], target: "simple" | "complex" | "group"): Annotated {
    const { scoping, variables } = this.#resolvers;
    const suppressed = chain.flatMap(({ location }) => location.suppressedWarnings ?? []);
    const location = suppressing(chain.at(-1)!.location, suppressed);
    const statements = readStatements(chain, target, variables, this.#diagnostics);
    return { location, statements, properties: scoping.properties(chain, location) };
  }
}
