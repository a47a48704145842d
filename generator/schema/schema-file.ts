import { SchemaError } from "../diagnostics/diagnostics.js";
import type { Host, ResolvedFile } from "../host/host.js";
import type { XmlElement } from "../xml/element.js";
import { decodeXml, readXml } from "../xml/read-xml.js";

export interface SchemaFile {
  readonly xml: XmlElement;
  /** The same for every path to one file. */
  readonly identity: string;
}

/** A schema that the caller has read, which those that it includes may include in turn. */
export function asSchemaFile(xml: XmlElement, host: Host): SchemaFile {
  const { name, identity = name } = host.resolve(xml.location.file) ?? { name: xml.location.file };
  return { xml, identity };
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return "code" in error ? String(error.code) : error.message;
}

/** Throws a `SchemaError`. */
export function readSchemaText(file: string, host: Host): string {
  const refusal = (reason: string) => {
    const message = `the file cannot be read (${reason})`;
    return new SchemaError([
      { severity: "error", message, location: { file, line: 1, column: 1 } },
    ]);
  };
  let content: string | Uint8Array;
  try {
    content = host.read(file);
  } catch (error) {
    throw refusal(reasonOf(error));
  }
  if (typeof content === "string") return content;
  if (!ArrayBuffer.isView(content)) throw refusal("the host gave neither text nor bytes");
  return decodeXml(content, file);
}

const maxCachedFiles = 500;
const cache = new Map<string, { text: string; maxXmlDepth: number; xml: XmlElement }>();

/** Reads a file, and parses it unless it is as it was the last time. Throws a `SchemaError`. */
export function readSchemaFile(
  { name, identity = name }: ResolvedFile,
  host: Host,
  maxXmlDepth: number,
): SchemaFile {
  const text = readSchemaText(name, host);
  let entry = cache.get(name);
  if (entry?.text !== text || entry.maxXmlDepth !== maxXmlDepth) {
    entry = { text, maxXmlDepth, xml: readXml(text, name, maxXmlDepth) };
  }
  // A map keeps its order of insertion, so the first key is the least recently used.
  cache.delete(name);
  cache.set(name, entry);
  if (cache.size > maxCachedFiles) cache.delete(cache.keys().next().value!);
  return { xml: entry.xml, identity };
}
