/* eslint-disable no-control-regex -- checked XML has no control characters, so they can stand in */
import { XMLParser, type X2jOptions, type XMLMetaData } from "fast-xml-parser";
import type { Markup } from "./check-markup.js";
import { expandReferences, normaliseAttribute } from "./references.js";
import type { Span } from "./xml-source.js";

/* The tree that fast-xml-parser reads, with names as they are written. */

export interface WrittenAttribute extends Span {
  readonly name: string;
  readonly value: string;
}

export interface WrittenElement extends Span {
  readonly name: string;
  readonly attributes: readonly WrittenAttribute[];
  /** Neighbouring pieces of text are joined. */
  readonly children: readonly (WrittenElement | string)[];
}

/** An element, with its children under its name, or one of the two kinds of text. */
interface ParsedNode {
  readonly "#text"?: string;
  readonly "#cdata"?: readonly [{ readonly "#text": string }];
  readonly [name: string]: unknown;
  readonly [metadata: symbol]: Required<XMLMetaData>;
}

const metadata = XMLParser.getMetaDataSymbol() as symbol;

const verbatim: X2jOptions = {
  preserveOrder: true,
  captureMetaData: true,
  cdataPropName: "#cdata",
  ignoreAttributes: false,
  ignorePiTags: true,
  trimValues: false,
  processEntities: false,
  tagValueProcessor: () => undefined,
  maxNestedTags: Infinity,
  jPath: false,
};

/**
 * The library ends a name at U+1680 and U+FEFF, and takes a quote in a processing instruction for
 * the start of a value. This hides them from it, and keeps every offset.
 */
function disguise(text: string, instructions: readonly Span[]): string {
  let result = "";
  for (const { start, end } of instructions) {
    result += text.slice(result.length, start) + "<?".padEnd(end - start - "?>".length) + "?>";
  }
  result += text.slice(result.length);
  return result.replaceAll("\u1680", "\x01").replaceAll("\ufeff", "\x02");
}

/** The library refuses or changes names such as "constructor". */
function disguiseName(name: string): string {
  return name in Object.prototype || name === "prototype" ? `\x03${name}` : name;
}

function undisguise(text: string): string {
  if (!/[\x01-\x03]/.test(text)) return text;
  return text.replaceAll("\x01", "\u1680").replaceAll("\x02", "\ufeff").replace("\x03", "");
}

function textOfNode(node: ParsedNode): string | undefined {
  const text = node["#text"];
  if (text !== undefined) return expandReferences(undisguise(text));
  const section = node["#cdata"];
  return section && undisguise(section[0]["#text"]);
}

/** The library's nodes, and the attributes of each element in the order of the document. */
function parse(text: string, markup: Markup) {
  const attributeLists: WrittenAttribute[][] = [];
  let attributes: WrittenAttribute[] = [];
  let attributeCount = 0;
  const parser = new XMLParser({
    ...verbatim,
    transformTagName: disguiseName,
    // Attributes are taken as they pass. In the library's nodes a repeated one would be lost, and
    // they would all be counted again for each piece of text.
    transformAttributeName: () => "@",
    attributeValueProcessor(name, value) {
      const { start, end } = markup.attributes[attributeCount++]!;
      attributes.push({
        name: undisguise(name),
        value: normaliseAttribute(undisguise(value)),
        start,
        end,
      });
      return undefined;
    },
    updateTag() {
      attributeLists.push(attributes);
      attributes = [];
      return true;
    },
  });
  const nodes = parser.parse(disguise(text, markup.instructions)) as readonly ParsedNode[];
  return { nodes, attributeLists };
}

/** The root of a document that has passed `checkMarkup`. It does not recurse. */
export function readWrittenTree(text: string, markup: Markup): WrittenElement {
  const { nodes, attributeLists } = parse(text, markup);
  const top: (WrittenElement | string)[] = [];
  const open = [{ rest: nodes.values(), children: top }];
  let elementCount = 0;
  while (open.length > 0) {
    const { rest, children } = open.at(-1)!;
    const node = rest.next().value;
    const piece = node && textOfNode(node);
    if (!node) {
      open.pop();
    } else if (piece === undefined) {
      const key = Object.keys(node)[0]!;
      const { startIndex: start, endIndex: end } = node[metadata]!;
      const attributes = attributeLists[elementCount++]!;
      const element = { name: undisguise(key), attributes, children: [], start, end };
      children.push(element);
      open.push({
        rest: (node[key] as readonly ParsedNode[]).values(),
        children: element.children,
      });
    } else if (typeof children.at(-1) === "string") {
      children[children.length - 1] += piece;
    } else {
      children.push(piece);
    }
  }
  return top.find((each) => typeof each !== "string")!;
}
