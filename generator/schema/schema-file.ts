import { readFileSync, realpathSync, statSync } from "node:fs";
import { SchemaError } from "../diagnostics/diagnostics.js";
import type { XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";
import { isFile } from "./locate.js";

export interface SchemaFile {
  readonly xml: XmlElement;
  /** The same for every path to one file. */
  readonly identity: string;
}

/** A schema that the caller has read, which those that it includes may include in turn. */
export function asSchemaFile(xml: XmlElement): SchemaFile {
  const { file } = xml.location;
  return { xml, identity: isFile(file) ? realpathSync(file) : file };
}

const maxCachedFiles = 500;
const cache = new Map<string, SchemaFile & { readonly version: string }>();

/** Reads a file, unless it is unchanged since the last time. Throws a `SchemaError`. */
export function readSchemaFile(file: string, maxXmlDepth: number): SchemaFile {
  try {
    const { ino, size, mtimeNs } = statSync(file, { bigint: true });
    const version = `${ino} ${size} ${mtimeNs} ${maxXmlDepth}`;
    let entry = cache.get(file);
    if (entry?.version !== version) {
      entry = {
        xml: readXml(readFileSync(file), file, maxXmlDepth),
        identity: realpathSync(file),
        version,
      };
    }
    // A map keeps its order of insertion, so the first key is the least recently used.
    cache.delete(file);
    cache.set(file, entry);
    if (cache.size > maxCachedFiles) cache.delete(cache.keys().next().value!);
    return entry;
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const message = `the file cannot be read (${String(error.code)})`;
    throw new SchemaError([{ severity: "error", message, location: { file, line: 1, column: 1 } }]);
  }
}
