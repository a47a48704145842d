const namespaces: ReadonlyMap<string, string> = new Map([
  ["xs", "http://www.w3.org/2001/XMLSchema"],
  ["xsd", "http://www.w3.org/2001/XMLSchema"],
  ["xsi", "http://www.w3.org/2001/XMLSchema-instance"],
  ["fn", "http://www.w3.org/2005/xpath-functions"],
  ["math", "http://www.w3.org/2005/xpath-functions/math"],
  ["dfdl", "http://www.ogf.org/dfdl/dfdl-1.0/"],
  ["dfdlx", "http://www.ogf.org/dfdl/dfdl-1.0/extensions"],
  ["dfdlc", "urn:dfdlc:extensions"],
]);

/** The message for a name whose prefix is not declared, with the declaration if custom gives one. */
export function undeclaredPrefix(prefix: string, name: string): string {
  const namespace = namespaces.get(prefix);
  const cure = namespace ? `; add xmlns:${prefix}="${namespace}" to the outermost element` : "";
  return `the prefix of ${name} is not declared${cure}`;
}
