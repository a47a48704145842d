import { escapeXmlText } from "../../runtime-min/infoset/xml-text.js";
import { attribute, childElements, textOf, type XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";
import type { Resources } from "./resources.js";
import { childrenNamed, oneOf } from "./suite.js";
import { CaseFailure } from "./types.js";

/** A file is parsed only on demand, since an unparser case may have a malformed one on purpose. */
export interface CaseInfoset {
  source(): string | Uint8Array;
  root(): XmlElement;
}

function serialize(element: XmlElement): string {
  const { name, namespace } = element;
  const attributes = element.attributes
    .filter((each) => each.namespace !== "http://www.w3.org/XML/1998/namespace")
    .map((each, index) => {
      const assignment = `${each.name}="${escapeXmlText(each.value)}"`;
      if (each.namespace === "") return ` ${assignment}`;
      return ` xmlns:a${index}="${escapeXmlText(each.namespace)}" a${index}:${assignment}`;
    });
  const content = element.children.map((child) =>
    typeof child === "string" ? escapeXmlText(child) : serialize(child),
  );
  const startTag = `<${name} xmlns="${escapeXmlText(namespace)}"${attributes.join("")}>`;
  return `${startTag}${content.join("")}</${name}>`;
}

export function readInfoset(infoset: XmlElement, resources: Resources): CaseInfoset {
  const [holder] = childrenNamed(infoset, "dfdlInfoset");
  if (!holder) throw new CaseFailure("the infoset has no dfdlInfoset");
  if (oneOf("type", attribute(holder, "type"), ["infoset", "file"]) === "file") {
    const location = textOf(holder).trim();
    const bytes = resources.read(location);
    let root: XmlElement | undefined;
    return { source: () => bytes, root: () => (root ??= readXml(bytes, location)) };
  }
  const [root, another] = childElements(holder);
  if (!root || another) throw new CaseFailure("a dfdlInfoset must hold exactly one element");
  return { source: () => serialize(root), root: () => root };
}
