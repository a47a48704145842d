import type { SourceLocation } from "../diagnostics/diagnostics.js";

/** A name with its namespace, which is "" for none. */
export interface QName {
  readonly namespace: string;
  readonly name: string;
}

/** Prefixes in scope. The default namespace is under "". */
export type Namespaces = ReadonlyMap<string, string>;

export interface XmlAttribute extends QName {
  readonly value: string;
  readonly location: SourceLocation;
}

export interface XmlElement extends QName {
  readonly prefix: string;
  /** Without the xmlns declarations. */
  readonly attributes: readonly XmlAttribute[];
  /** Elements, and text with CDATA merged in. Comments and processing instructions are dropped. */
  readonly children: readonly (XmlElement | string)[];
  readonly namespaces: Namespaces;
  readonly location: SourceLocation;
}

export function attribute(element: XmlElement, name: string, namespace = ""): string | undefined {
  return element.attributes.find((each) => each.name === name && each.namespace === namespace)
    ?.value;
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== "string");
}

export function textOf(element: XmlElement): string {
  return element.children.map((child) => (typeof child === "string" ? child : "")).join("");
}

/** A name as a map key and in messages: `{namespace}name`, or `name` without a namespace. */
export function clarkName({ namespace, name }: QName): string {
  return namespace === "" ? name : `{${namespace}}${name}`;
}
