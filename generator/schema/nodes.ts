import { XSD_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import { childElements, type Namespaces, type XmlElement } from "../xml/element.js";
import { suppressing, suppressions } from "./annotations.js";
import type { ComponentErrors } from "./check-syntax.js";
import type { SourceText } from "./source-text.js";

/** A file in one namespace. A file without its own may be included into several. */
export interface SchemaDocument {
  readonly xml: XmlElement;
  readonly targetNamespace: string;
  /** The target namespace if it was taken from the including document; otherwise "". */
  readonly chameleonNamespace: string;
  readonly importedNamespaces: Set<string>;
  readonly componentErrors: ComponentErrors;
}

/** An XSD element or a DFDL definition in its document. Its identity is the component's. */
export interface SchemaNode {
  readonly xml: XmlElement;
  readonly document: SchemaDocument;
  readonly location: SourceLocation;
  /** The XSD children, without xs:annotation. */
  readonly children: readonly SchemaNode[];
}

export function schemaNode(
  xml: XmlElement,
  document: SchemaDocument,
  suppressed = suppressions(document.xml, []),
): SchemaNode {
  const children = childElements(xml)
    .filter(({ namespace, name }) => namespace === XSD_NAMESPACE && name !== "annotation")
    .map((child) => schemaNode(child, document, suppressed));
  const location = suppressing(xml.location, suppressions(xml, suppressed));
  return { xml, document, location, children };
}

/** Text that is written on or within a node. */
export function sourceText(
  text: string,
  place: { readonly namespaces: Namespaces; readonly location: SourceLocation },
  { document, location }: SchemaNode,
): SourceText {
  return {
    text,
    namespaces: place.namespaces,
    chameleonNamespace: document.chameleonNamespace,
    location: suppressing(place.location, location.suppressedWarnings ?? []),
  };
}

/** An attribute of a node, or of the annotation `xml` on it. */
export function attributeText(
  node: SchemaNode,
  name: string,
  xml = node.xml,
): SourceText | undefined {
  const found = xml.attributes.find((each) => each.name === name && each.namespace === "");
  return (
    found && sourceText(found.value, { namespaces: xml.namespaces, location: found.location }, node)
  );
}

export function describePlace({ file, line }: SourceLocation): string {
  return `${file}:${line}`;
}
