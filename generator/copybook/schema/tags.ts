import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { appinfoSource } from "../../schema/namespaces.js";
import type { Namespaces, XmlElement } from "../../xml/element.js";

/* A schema under construction. It is printed for people, or handed to the compiler as it is. */

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly Tag[];
  /** The lines of an xs:documentation. */
  readonly lines?: readonly string[];
  /** Printed above it. */
  readonly comment?: string | undefined;
  /** The entry of the copybook that it stands for, if that is not its parent's. */
  readonly location?: SourceLocation | undefined;
}

export function tag(name: string, attributes: Attributes = {}, ...children: readonly Tag[]): Tag {
  return { name, attributes, children };
}

/** Attributes in DFDL's namespace. */
export function dfdl(properties: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [
      name.includes(":") ? name : `dfdl:${name}`,
      value,
    ]),
  );
}

/** Empty if there is nothing to say. */
export function annotation(lines: readonly string[], ...statements: readonly Tag[]): Tag[] {
  const children = [
    ...(lines.length > 0 ? [{ ...tag("xs:documentation"), lines }] : []),
    ...(statements.length > 0 ? [tag("xs:appinfo", { source: appinfoSource }, ...statements)] : []),
  ];
  return children.length > 0 ? [tag("xs:annotation", {}, ...children)] : [];
}

export function complexType(children: readonly Tag[], properties: Attributes = {}): Tag {
  return tag("xs:complexType", {}, tag("xs:sequence", dfdl(properties), ...children));
}

/** An assert or a discriminator at a place of its own among the elements. */
export function standalone(statement: Tag, properties: Attributes = {}): Tag {
  return tag("xs:sequence", dfdl(properties), ...annotation([], statement));
}

function definedAttributes({ attributes }: Tag): [name: string, value: string][] {
  return Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
}

const lineWidth = 100;

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("]]>", "]]&gt;");
}

function startTag(each: Tag, indent: string, end: string): string[] {
  const lines = [`${indent}<${each.name}`];
  definedAttributes(each).forEach(([name, value], at) => {
    const text = ` ${name}="${escaped(value).replaceAll('"', "&quot;")}"`;
    if (at > 0 && lines.at(-1)!.length + text.length + end.length > lineWidth)
      lines.push(`${indent}   `);
    lines.push(lines.pop()! + text);
  });
  return [...lines.slice(0, -1), lines.at(-1)! + end];
}

function linesOf(each: Tag, indent: string): string[] {
  const { name, children, lines = [], comment } = each;
  // XML forbids two hyphens in a comment, and a picture can count them instead.
  const remark = comment?.replace(/-{2,}/g, (run) => `-(${run.length})`);
  const before = remark === undefined ? [] : [`${indent}<!-- ${remark} -->`];
  if (lines.length === 1) return [`${indent}<${name}>${escaped(lines[0]!)}</${name}>`];
  const inner = [
    ...lines.map((line) => `${indent}  ${escaped(line)}`),
    ...children.flatMap((child) => [
      ...(indent === "" ? [""] : []),
      ...linesOf(child, `${indent}  `),
    ]),
  ];
  if (inner.length === 0) return [...before, ...startTag(each, indent, "/>")];
  return [...before, ...startTag(each, indent, ">"), ...inner, `${indent}</${name}>`];
}

export function printSchema(schema: Tag): string {
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...linesOf(schema, ""), ""].join("\n");
}

function toElement(each: Tag, namespaces: Namespaces, outer: SourceLocation): XmlElement {
  const { location = outer, lines, children } = each;
  const resolve = (qualified: string) => {
    const [name, prefix = ""] = qualified.split(":").reverse() as [string, string?];
    return { name, prefix, namespace: namespaces.get(prefix) ?? "" };
  };
  return {
    ...resolve(each.name),
    attributes: definedAttributes(each)
      .filter(([name]) => !name.startsWith("xmlns:"))
      .map(([name, value]) => ({ ...resolve(name), value, location })),
    children: lines
      ? [lines.join("\n")]
      : children.map((child) => toElement(child, namespaces, location)),
    namespaces,
    location,
  };
}

/** The schema as if it had been read, with every location in the copybook. */
export function toXmlElement(schema: Tag, start: SourceLocation): XmlElement {
  const namespaces = definedAttributes(schema).flatMap(([name, value]) =>
    name.startsWith("xmlns:") ? [[name.slice("xmlns:".length), value] as const] : [],
  );
  return toElement(schema, new Map(namespaces), start);
}
