import type { Diagnostics } from "../diagnostics/diagnostics.js";
import { clarkName } from "../xml/element.js";
import type { Declarations } from "./declarations.js";
import type { SchemaNode } from "./nodes.js";
import { oncePerNode } from "./once-per-node.js";
import { isComplex, type TypeDefinition, type Types } from "./types.js";

/*
 * Unique Particle Attribution (section 8.2.1) and Element Declarations Consistent. A DFDL parser
 * needs neither, and schemas in use break both, so only the plain cases are errors: two members of
 * one model group that compete, and namesakes whose values are of different kinds.
 */

/** xs:element nodes by `clarkName`. */
type Particles = Map<string, SchemaNode>;

/** What the neighbours of an element or model group need to know of it. */
interface Content {
  /** The elements with which it can begin. */
  readonly first: Particles;
  /** The elements that it could still take at a point where it could also end. */
  open: Particles;
  mayBeEmpty: boolean;
  readonly types: Map<string, TypeDefinition>;
}

function emptyContent(mayBeEmpty: boolean): Content {
  return { first: new Map(), open: new Map(), mayBeEmpty, types: new Map() };
}

function addAll<T>(target: Map<string, T>, source: ReadonlyMap<string, T>): void {
  for (const [name, value] of source) target.set(name, value);
}

function append(whole: Content, member: Content, isChoice: boolean): void {
  if (isChoice || whole.mayBeEmpty) addAll(whole.first, member.first);
  if (!isChoice && !member.mayBeEmpty) whole.open = new Map();
  addAll(whole.open, member.open);
  addAll(whole.types, member.types);
  if (isChoice) whole.mayBeEmpty ||= member.mayBeEmpty;
  else whole.mayBeEmpty &&= member.mayBeEmpty;
}

/** Gives a check for the content of complex types. To XML Schema a hidden group is empty. */
export function contentChecker(
  declarations: Declarations,
  types: Types,
  diagnostics: Diagnostics,
): (content: SchemaNode) => void {
  const kindOf = (type: TypeDefinition) =>
    isComplex(type) ? "complex" : types.valueSpace(type).primitive;

  function report(isPlain: boolean, message: string, { location }: SchemaNode): void {
    if (isPlain) diagnostics.error(message, location);
    else diagnostics.warn("ambiguousContentModel", message, location);
  }

  const modelGroupContent = oncePerNode(diagnostics, ({ xml, children }): Content => {
    const isChoice = xml.name === "choice";
    const members = new Set(children);
    const whole = emptyContent(!isChoice);
    for (const child of children) {
      const member = diagnostics.attempt(() => contentOf(child)) ?? emptyContent(false);
      for (const [name, particle] of member.first) {
        const rival = (isChoice ? whole.first : whole.open).get(name);
        if (!rival) continue;
        const doubt = `an element ${name} could belong here or at line ${rival.location.line}`;
        const isPlain = particle === child && members.has(rival);
        report(isPlain, `${doubt}, against Unique Particle Attribution`, child);
      }
      for (const [name, type] of member.types) {
        const other = whole.types.get(name) ?? type;
        if (other === type) continue;
        const message = `sibling elements named ${name} must have the same named type`;
        report(kindOf(other) !== kindOf(type), message, child);
      }
      append(whole, member, isChoice);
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
    content.first.set(name, node);
    if (element.minOccurs < element.maxOccurs) content.open.set(name, node);
    content.types.set(name, element.type);
    return content;
  }
  return contentOf;
}
