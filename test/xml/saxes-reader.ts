import { SaxesParser } from "saxes";
import type { Position, SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import type { XmlElement } from "../../generator/xml/element.js";

type OpenElement = XmlElement & {
  children: (XmlElement | string)[];
  location: { end?: Position };
};

/** The position of every offset. Lines end as they do in that version of XML. */
function positionsIn(text: string, version = "1.0"): Position[] {
  const positions: Position[] = [];
  const lineEnd = version === "1.0" ? /(?<=\n|\r(?!\n))/ : /(?<=[\n\x85\u2028]|\r(?![\n\x85]))/;
  `${text} `.split(lineEnd).forEach((line, index) => {
    for (let column = 1; column <= line.length; column++)
      positions.push({ line: index + 1, column });
  });
  return positions;
}

/** What `readXml` should give, by an independent parser. It throws if that refuses the text. */
export function readWithSaxes(text: string, file: string): XmlElement {
  const parser = new SaxesParser({ xmlns: true });
  const open: OpenElement[] = [];
  const places = new Map<string, SourceLocation>();
  let positions: Position[] | undefined;
  let root: XmlElement | undefined;
  let [tagStart, readUpTo] = [0, 0];
  const at = (offset: number) => (positions ??= positionsIn(text, parser.xmlDecl.version))[offset]!;
  const addText = (piece: string) => {
    const children = open.at(-1)?.children ?? [];
    children.push(typeof children.at(-1) === "string" ? children.pop() + piece : piece);
  };

  parser.on("doctype", () => parser.fail("a DOCTYPE"));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentagstart", () => {
    readUpTo = parser.position;
    tagStart = text.lastIndexOf("<", readUpTo - 1);
  });
  parser.on("attribute", ({ name }) => {
    places.set(name, { file, ...at(text.indexOf(name, readUpTo)), end: at(parser.position) });
    readUpTo = parser.position;
  });
  parser.on("opentag", (tag) => {
    const parent = open.at(-1);
    const element: OpenElement = {
      namespace: tag.uri,
      name: tag.local,
      prefix: tag.prefix,
      attributes: Object.values(tag.attributes)
        .filter(({ uri }) => uri !== "http://www.w3.org/2000/xmlns/")
        .map(({ uri, local, name, value }) => {
          return { namespace: uri, name: local, value, location: places.get(name)! };
        }),
      children: [],
      namespaces: new Map([...(parent?.namespaces ?? []), ...Object.entries(tag.ns)]),
      location: { file, ...at(tagStart) },
    };
    parent?.children.push(element);
    root ??= element;
    open.push(element);
  });
  parser.on("closetag", () => (open.pop()!.location.end = at(parser.position)));
  parser.write(text).close();
  return root!;
}
