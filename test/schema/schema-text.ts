import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { nodeHost } from "../../generator/api/node-host.js";
import { Diagnostics, SchemaError } from "../../generator/diagnostics/diagnostics.js";
import type { ElementComponent, GroupComponent } from "../../generator/schema/components.js";
import { loadSchema, type LoadOptions } from "../../generator/schema/load-schema.js";
import { defaultTunables } from "../../generator/schema/tunables.js";
import { readXml } from "../../generator/xml/read-xml.js";

export function schema(body: string, attributes = ""): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
    xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions"
    xmlns:daf="urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext"
    xmlns:a="urn:a" xmlns:b="urn:b" ${attributes}>${body}</xs:schema>`;
}

export function annotation(content: string, source = "http://www.ogf.org/dfdl/"): string {
  return `<xs:annotation><xs:appinfo source="${source}">${content}</xs:appinfo></xs:annotation>`;
}

export function text(name: string, attributes = "", annotations = ""): string {
  const content = annotations && annotation(annotations);
  return `<xs:element name="${name}" type="xs:string" ${attributes}>${content}</xs:element>`;
}

export function complex(content: string, name = "r"): string {
  return `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;
}

export function record(members: string): string {
  return complex(`<xs:sequence>${members}</xs:sequence>`);
}

/** `facets` is written as `minLength=1 maxLength=2`. */
export function simpleType(name: string, base: string, facets = "", attributes = ""): string {
  const content = facets.replace(/(\w+)=(\S*)/g, '<xs:$1 value="$2"/>');
  return `<xs:simpleType name="${name}" ${attributes}>
    <xs:restriction base="${base}">${content}</xs:restriction></xs:simpleType>`;
}

/** Writes files into a folder that lasts as long as the test. */
export function folderWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), "dfdlc-schema-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Loads a file, or the text of a whole schema. */
export function loadSource(source: string, options: Partial<LoadOptions> = {}) {
  const diagnostics = new Diagnostics();
  const given = source.startsWith("<") ? readXml(source, "test.xsd") : source;
  const loaded = loadSchema(
    given,
    { host: nodeHost, paths: [], tunables: defaultTunables, ...options },
    diagnostics,
  );
  return { ...loaded, diagnostics, warnings: diagnostics.all.map(({ id }) => id) };
}

export function load(body: string, options: Partial<LoadOptions> = {}) {
  return loadSource(schema(body), options);
}

export function errorsOf(work: () => unknown): string[] {
  try {
    work();
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    const errors = error.diagnostics.filter(({ severity }) => severity !== "warning");
    return errors.map(({ message }) => message);
  }
  return [];
}

export function contentOf({ type }: ElementComponent): GroupComponent {
  if (type.kind === "simple") throw new Error("expected a complex element");
  return type.content;
}

export function elementsOf(parent: ElementComponent): ElementComponent[] {
  return contentOf(parent).children.filter((child) => child.kind === "element");
}
