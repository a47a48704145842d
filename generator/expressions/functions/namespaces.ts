import { internalNamespace } from "../../schema/namespaces.js";
import type { WrittenName } from "../../syntax/xpath-tree.js";
import { qualifiedName, type Scope } from "../scope.js";

export const customaryPrefixes: ReadonlyMap<string, string> = new Map([
  ["http://www.w3.org/2001/XMLSchema", "xs"],
  ["http://www.w3.org/2005/xpath-functions", "fn"],
  ["http://www.w3.org/2005/xpath-functions/math", "math"],
  ["http://www.ogf.org/dfdl/dfdl-1.0/", "dfdl"],
  ["http://www.ogf.org/dfdl/dfdl-1.0/extensions", "dfdlx"],
  ["urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext", "daf"],
  ["urn:ogf:dfdl:2013:imp:opensource.ncsa.illinois.edu:2012:ext", "daf"],
  [internalNamespace, "internal"],
]);

/** The name of a function as the tables have it. Other namespaces give no prefix. */
export function customaryName(written: WrittenName, { source }: Scope): string {
  const { namespace, name } = qualifiedName(written, source);
  return `${customaryPrefixes.get(namespace) ?? ""}:${name}`;
}
