import { XSD_NAMESPACE, XSI_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";

export const dfdlNamespace = "http://www.ogf.org/dfdl/dfdl-1.0/";
export const dfdlxNamespace = `${dfdlNamespace}extensions`;
export const dafNamespace = "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext";
/** For the properties that only dfdlc has. */
export const dfdlcNamespace = "urn:dfdlc:extensions";
/** For the functions in expressions that dfdlc itself adds to a schema. */
export const internalNamespace = "urn:dfdlc:internal";

/** The `source` of an xs:appinfo that holds DFDL annotations (section 6.1). */
export const appinfoSource = "http://www.ogf.org/dfdl/";

/** The namespaces of the schema language itself, with the prefixes that tables and messages use. */
export const languagePrefixes: ReadonlyMap<string, string> = new Map([
  [XSD_NAMESPACE, "xs"],
  [XSI_NAMESPACE, "xsi"],
  ["http://www.w3.org/XML/1998/namespace", "xml"],
  [dfdlNamespace, "dfdl"],
  [dfdlxNamespace, "dfdlx"],
  [dfdlcNamespace, "dfdlc"],
  [dafNamespace, "daf"],
  ["urn:ogf:dfdl:2013:imp:opensource.ncsa.illinois.edu:2012:ext", "daf"],
]);
