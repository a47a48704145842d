import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { clarkName } from "../xml/element.js";
import type { Declarations } from "./declarations.js";
import type { Definitions } from "./definitions.js";
import type { SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import type { TypeDefinition, Types } from "./types.js";

/** What the neighbours of an element or model group need to know of it. Names are `clarkName`s. */
interface Content {
  /** The elements with which it can begin. */
  readonly first: Set<string>;
  /** The elements that it could still take at a point where it could also end. */
  open: Set<string>;
  mayBeEmpty: boolean;
  readonly types: Map<string, TypeDefinition>;
}

function emptyContent(mayBeEmpty: boolean): Content {
  return { first: new Set(), open: new Set(), mayBeEmpty, types: new Map() };
}

function addAll(target: Set<string>, names: ReadonlySet<string>): void {
  for (const name of names) target.add(name);
}

/** Unique Particle Attribution (section 8.2.1), and Element Declarations Consistent. */
function checkMember(
  member: Content,
  rivals: ReadonlySet<string>,
  types: Content["types"],
  { location }: SchemaNode,
  diagnostics: Diagnostics,
): void {
  for (const name of member.first) {
    if (!rivals.has(name)) continue;
    const message = `an element ${name} could belong to this declaration or to an earlier one`;
    diagnostics.error(`${message} (Unique Particle Attribution)`, location);
  }
  for (const [name, type] of member.types) {
    if ((types.get(name) ?? type) !== type) {
      diagnostics.error(`sibling elements named ${name} must have the same named type`, location);
    }
    types.set(name, type);
  }
}

/** A hidden group is an empty sequence to XML Schema, and so has no part in these rules. */
function contentChecker(declarations: Declarations, diagnostics: Diagnostics) {
  const modelGroupContent = oncePerNode(diagnostics, ({ xml, children }): Content => {
    const isChoice = xml.name === "choice";
    const whole = emptyContent(!isChoice);
    for (const child of children) {
      const member = diagnostics.attempt(() => contentOf(child)) ?? emptyContent(false);
      checkMember(member, isChoice ? whole.first : whole.open, whole.types, child, diagnostics);
      if (isChoice || whole.mayBeEmpty) addAll(whole.first, member.first);
      if (!isChoice && !member.mayBeEmpty) whole.open = new Set();
      addAll(whole.open, member.open);
      if (isChoice) whole.mayBeEmpty ||= member.mayBeEmpty;
      else whole.mayBeEmpty &&= member.mayBeEmpty;
    }
    if (whole.mayBeEmpty) addAll(whole.open, whole.first);
    return whole;
  });

  function contentOf(node: SchemaNode): Content {
    if (node.xml.name === "group") return modelGroupContent(declarations.group(node).children[0]!);
    if (node.xml.name !== "element") return modelGroupContent(node);
    const element = declarations.element(node);
    const content = emptyContent(element.minOccurs === 0);
    if (element.maxOccurs === 0) return content;
    const name = clarkName(element);
    content.first.add(name);
    if (element.minOccurs < element.maxOccurs) content.open.add(name);
    content.types.set(name, element.type);
    return content;
  }
  return contentOf;
}

/** Checks the rules of XML Schema on every component, whether or not the root reaches it. */
export function checkComponents(
  definitions: Definitions,
  types: Types,
  declarations: Declarations,
): void {
  const { diagnostics } = definitions;
  const checkContent = contentChecker(declarations, diagnostics);
  const visit = (node: SchemaNode): void => {
    diagnostics.attempt(() => {
      const { name } = node.xml;
      if (name === "element") declarations.element(node);
      else if (name === "simpleType") types.valueSpace(node);
      else if (name === "complexType") checkContent(node.children[0]!);
      else if (name === "group" && node.children.length === 0) declarations.group(node);
    });
    node.children.forEach(visit);
  };
  definitions.schemas.forEach(visit);
}
