import type { LimitOptions } from "../core/options.js";
import { readDocument } from "./decoding.js";
import type { ElementInfo } from "./description.js";
import { QuickXmlReader } from "./quick/xml-reader.js";
import { infosetFromNodes } from "./read-nodes.js";
import { xmlDecoding } from "./xml-decoding.js";
import { XmlInfosetParser } from "./xml-parser.js";

const quickXmlReader = /* @__PURE__ */ new QuickXmlReader();

/** Reads an infoset from XML. Throws an unparse error if it does not fit the schema. */
export function infosetFromXml(
  root: ElementInfo,
  xml: string | Uint8Array,
  options?: LimitOptions,
): unknown {
  const value = quickXmlReader.readDocument(root, xml, options);
  if (value !== undefined) return value;
  const parser = root.xml?.parser?.(options) ?? new XmlInfosetParser(options);
  return infosetFromNodes(root, readDocument(xml, xmlDecoding, parser));
}
