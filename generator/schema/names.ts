import { clarkName, type Namespaces, type QName } from "../xml/element.js";
import { languagePrefixes } from "./namespaces.js";

const nameStart =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
const ncName = new RegExp(
  `^[${nameStart}][\\u0300-\\u036F${nameStart}\\-.0-9\\xB7\\u203F\\u2040]*$`,
  "u",
);

export function isNcName(text: string): boolean {
  return ncName.test(text);
}

/** Undefined if the text is no QName, or its prefix is not declared. */
export function parseQName(text: string, namespaces: Namespaces): QName | undefined {
  const parts = text.trim().split(":");
  if (parts.length > 2 || !parts.every(isNcName)) return undefined;
  const name = parts.pop()!;
  const namespace = parts[0] === undefined ? (namespaces.get("") ?? "") : namespaces.get(parts[0]);
  return namespace === undefined ? undefined : { namespace, name };
}

/** A name with the usual prefix of its namespace, such as `xs:element`, whatever the schema's is. */
export function usualName(name: QName): string {
  const prefix = languagePrefixes.get(name.namespace);
  return prefix === undefined ? clarkName(name) : `${prefix}:${name.name}`;
}

/** The items of a list that is separated by white space. */
export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}
