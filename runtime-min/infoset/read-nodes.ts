import { DfdlError, Fault, faultOf, isFault, quote } from "../core/errors.js";
import type { Value } from "../core/simple-types.js";
import { scaledDecimalFromLexical } from "../values/decimal-scale.js";
import { fromLexical } from "../values/lexical.js";
import type { ElementInfo, GroupInfo, SimpleInfo } from "./description.js";
import type { InfosetNode } from "./document.js";
import { ChildMatch, isNodeOf, sortChildren } from "./match-children.js";
import { elementsOfTerm, infosetKey, InfosetPath, listBranchNames, surplusKey } from "./terms.js";
import { isBlankXmlText } from "./xml-text.js";

function nameOf({ name, namespace }: InfosetNode | ElementInfo): string {
  return namespace ? `{${namespace}}${name}` : name;
}

function show(node: InfosetNode | undefined): string {
  return node ? quote(nameOf(node)) : "nothing more";
}

function explainMismatch(group: GroupInfo, match: ChildMatch): string {
  const node = match.nodes[match.matchedCount];
  const previous = match.nodes[match.matchedCount - 1];
  const namesakes = elementsOfTerm(group).filter(({ name }) => name === node?.name);
  if (namesakes[0] && !namesakes.some((each) => isNodeOf(each, node))) {
    return `the element ${show(node)} is in the wrong namespace; expected ${nameOf(namesakes[0])}`;
  }
  if (match.failedChoice) {
    return `expected one of ${listBranchNames(match.failedChoice)}; found ${show(node)}`;
  }
  if (namesakes.length === 0) return `the schema has no element ${show(node)} here`;
  if (previous?.name === node?.name) return `the element ${show(node)} occurs too often`;
  return `the element ${show(node)} cannot come ${previous ? `after ${show(previous)}` : "first"}`;
}

/** Throws a `Fault` if the text is no value of the type. */
export function valueOfText({ primitive, narrow, keepsScale }: SimpleInfo, text: string): Value {
  const value = keepsScale ? scaledDecimalFromLexical(text) : fromLexical(primitive, text);
  if (!narrow) return value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new Fault(`${quote(text)} is too large for the element's length or for a number`);
}

function readSimple(type: SimpleInfo, { text, children }: InfosetNode): Value {
  if (children) throw new Fault(`expected a value of xs:${type.primitive}, found elements`);
  return valueOfText(type, text);
}

/** Its depth is at most that of the schema, unless that is recursive. */
class NodeReader {
  readonly path = new InfosetPath();

  /** Undefined stands for an element that is to be left out. */
  read(element: ElementInfo, node: InfosetNode, position: number): unknown {
    const { type } = element;
    let value: unknown = null;
    this.path.push(element.name, position);
    const saysNil = node.nil || (node.nil === false && node.namespace !== undefined);
    if (saysNil && !element.nillable)
      throw new Fault("the element has xsi:nil, but is not nillable");
    if (node.nil) {
      const isEmpty = type.kind === "simple" ? node.text === "" : isBlankXmlText(node.text);
      if (node.children || !isEmpty) throw new Fault("a nil element must have no content");
    } else if (type.kind !== "simple") {
      value = this.#readComplex(type, node);
    } else {
      try {
        value = readSimple(type, node);
      } catch (error) {
        if (!(error instanceof Fault && element.computed && !node.children)) throw error;
        value = undefined;
      }
    }
    this.path.pop();
    return value;
  }

  #readComplex(group: GroupInfo, { text, namespace, children = [] }: InfosetNode): unknown {
    if (text !== "" && !isBlankXmlText(text)) {
      throw new Fault(`expected elements, found the text ${quote(text.trim())}`);
    }
    let match = new ChildMatch(group, children);
    const isJson = namespace === undefined;
    if (!match.isComplete && isJson) match = new ChildMatch(group, sortChildren(group, children));
    if (!match.isComplete) throw new Fault(explainMismatch(group, match));

    const content: Record<string, unknown> = {};
    for (const step of match.steps) {
      if ("caseKey" in step) {
        content[step.caseKey] = step.caseName;
        continue;
      }
      const { element, start, end } = step;
      let value: unknown;
      if (element.array) {
        value = match.nodes.slice(start, end).map((node, at) => this.read(element, node, at + 1));
      } else if (end > start) {
        value = this.read(element, match.nodes[start]!, 0);
      }
      if (value !== undefined) content[infosetKey(element)] = value;
      if (!element.array && end > start + 1) {
        const surplus = match.nodes.slice(start + 1, end);
        content[surplusKey(infosetKey(element))] = surplus.map((node, at) =>
          this.read(element, node, at + 2),
        );
      }
    }
    return content;
  }
}

/** The infoset that a document's top level stands for. The unparser reports what is missing. */
export function infosetFromNodes(root: ElementInfo, nodes: readonly InfosetNode[]): unknown {
  const reader = new NodeReader();
  try {
    const [node, extra] = nodes;
    if (!node || !isNodeOf(root, node)) {
      throw new Fault(`expected the root element ${nameOf(root)}, found ${show(node)}`);
    }
    if (extra) throw new Fault(`expected only the root element, found ${show(extra)} too`);
    return reader.read(root, node, 0);
  } catch (thrown) {
    if (!isFault(thrown)) throw thrown;
    const error = faultOf(thrown);
    const kind = error.kind === "processing" ? "unparse" : error.kind;
    throw new DfdlError(kind, error.message, { path: reader.path.toString() || "/" });
  }
}
