import { undeclaredPrefix } from "./customary-prefixes.js";
import { clarkName, type Namespaces, type XmlAttribute, type XmlElement } from "./element.js";
import type { WrittenAttribute, WrittenElement } from "./written-tree.js";
import type { XmlSource } from "./xml-source.js";

/* Namespaces in XML 1.0 and 1.1, of which fast-xml-parser knows nothing. */

const xmlNamespace = "http://www.w3.org/XML/1998/namespace";
const xmlnsNamespace = "http://www.w3.org/2000/xmlns/";

type Named = WrittenElement | WrittenAttribute;

function splitName(written: Named, source: XmlSource): { prefix: string; name: string } {
  const colon = written.name.indexOf(":");
  if (colon < 0) return { prefix: "", name: written.name };
  const name = written.name.slice(colon + 1);
  if (colon === 0 || name === "" || name.includes(":")) {
    source.malformed(`${written.name} is not of the form name or prefix:name`, written);
  }
  return { prefix: written.name.slice(0, colon), name };
}

function namespaceOf(prefix: string, user: Named, namespaces: Namespaces, source: XmlSource) {
  if (prefix === "xml") return xmlNamespace;
  const namespace = namespaces.get(prefix) ?? "";
  if (namespace !== "" || prefix === "") return namespace;
  return source.malformed(undeclaredPrefix(prefix, user.name), user);
}

function isDeclaration({ name }: WrittenAttribute): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

function readDeclaration(written: WrittenAttribute, source: XmlSource): [string, string] {
  const prefix = written.name === "xmlns" ? "" : splitName(written, source).name;
  const namespace = written.value.trim();
  const refuse = (reason: string) => source.malformed(reason, written);
  if (prefix === "xmlns") refuse("the prefix xmlns cannot be declared");
  if (namespace === xmlnsNamespace) refuse(`the namespace ${namespace} cannot be declared`);
  if ((prefix === "xml") !== (namespace === xmlNamespace)) {
    refuse(`the prefix xml and the namespace ${xmlNamespace} belong only to each other`);
  }
  if (prefix !== "" && namespace === "" && !source.version.canUndeclarePrefix) {
    refuse(`the prefix ${prefix} needs a namespace`);
  }
  return [prefix, namespace];
}

function resolveAttributes(element: WrittenElement, namespaces: Namespaces, source: XmlSource) {
  const attributes: XmlAttribute[] = [];
  const seen = new Set<string>();
  for (const written of element.attributes) {
    let key = written.name;
    if (!isDeclaration(written)) {
      const { prefix, name } = splitName(written, source);
      const namespace = prefix && namespaceOf(prefix, written, namespaces, source);
      attributes.push({
        namespace,
        name,
        value: written.value,
        location: source.locationOf(written),
      });
      key = clarkName({ namespace, name });
    }
    if (seen.has(key)) source.malformed(`the attribute ${written.name} is repeated`, written);
    seen.add(key);
  }
  return attributes;
}

/** Without its children. */
function resolveElement(written: WrittenElement, inherited: Namespaces, source: XmlSource) {
  const declared = written.attributes
    .filter(isDeclaration)
    .map((each) => readDeclaration(each, source));
  const namespaces = declared.length > 0 ? new Map([...inherited, ...declared]) : inherited;
  const { prefix, name } = splitName(written, source);
  const namespace = namespaceOf(prefix, written, namespaces, source);
  const attributes = resolveAttributes(written, namespaces, source);
  const children: (XmlElement | string)[] = [];
  const location = source.locationOf(written);
  return { namespace, name, prefix, attributes, children, namespaces, location };
}

/** Throws a `SchemaError` for the first name or declaration at fault. It does not recurse. */
export function resolveNamespaces(written: WrittenElement, source: XmlSource): XmlElement {
  const root = resolveElement(written, new Map(), source);
  const open = [{ rest: written.children.values(), parent: root }];
  while (open.length > 0) {
    const { rest, parent } = open.at(-1)!;
    const child = rest.next().value;
    if (child === undefined) {
      open.pop();
    } else if (typeof child === "string") {
      parent.children.push(child);
    } else {
      const element = resolveElement(child, parent.namespaces, source);
      parent.children.push(element);
      open.push({ rest: child.children.values(), parent: element });
    }
  }
  return root;
}
