import { XSD_NAMESPACE, XSI_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { attribute, childElements, type Namespaces, type XmlElement } from "../xml/element.js";
import { isTrue, tdmlNamespace } from "./suite.js";

const targetNamespace = "http://example.com";
const dfdlNamespace = "http://www.ogf.org/dfdl/dfdl-1.0/";

/** An embedded schema may use these without declaring them. */
const impliedPrefixes = {
  xs: XSD_NAMESPACE,
  xsd: XSD_NAMESPACE,
  xsi: XSI_NAMESPACE,
  dfdl: dfdlNamespace,
  dfdlx: `${dfdlNamespace}extensions`,
  daf: "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext",
  ex: targetNamespace,
  tns: targetNamespace,
};

/** The xs:schema that a defineSchema stands for. Its parts keep their places in the TDML file. */
export function embeddedSchema(definition: XmlElement): XmlElement {
  const implied = Object.entries(impliedPrefixes);
  if (isTrue(attribute(definition, "useDefaultNamespace") ?? "true")) {
    implied.push(["", targetNamespace]);
  }
  const widen = (namespaces: Namespaces): Namespaces => {
    const declared = [...namespaces].filter(([prefix, uri]) => prefix || uri !== tdmlNamespace);
    return new Map([...implied, ...declared]);
  };
  const adopt = (element: XmlElement): XmlElement => ({
    ...element,
    namespaces: widen(element.namespaces),
    children: element.children.map((child) => (typeof child === "string" ? child : adopt(child))),
  });
  const { location } = definition;
  const create = (
    name: string,
    attributes: Record<string, string>,
    children: XmlElement[],
  ): XmlElement => ({
    namespace: XSD_NAMESPACE,
    name,
    prefix: "xs",
    attributes: Object.entries(attributes).map(([key, value]) => {
      return { namespace: "", name: key, value, location };
    }),
    children,
    namespaces: widen(definition.namespaces),
    location,
  });

  const parts = childElements(definition).map(adopt);
  const annotations = parts.filter(({ namespace }) => namespace === dfdlNamespace);
  const imports = parts.filter(({ name }) => name === "include" || name === "import");
  const components = parts.filter((part) => !annotations.includes(part) && !imports.includes(part));
  const appinfo = create("appinfo", { source: "http://www.ogf.org/dfdl/" }, annotations);
  const elementFormDefault = attribute(definition, "elementFormDefault") ?? "qualified";
  return create("schema", { targetNamespace, elementFormDefault }, [
    ...imports,
    ...(annotations.length > 0 ? [create("annotation", {}, [appinfo])] : []),
    ...components,
  ]);
}
