import { basename } from "node:path";
import type { DfdlError } from "../../runtime-min/core/errors.js";
import { decodeXml } from "../xml/read-xml.js";
import { readBytes } from "./node-host.js";

/** Many diagnostics in a row may come from one long file. */
let last: { readonly bytes: Buffer; readonly lines: string[] } | undefined;

/** None for a built-in schema, which has no file. */
export function readSchemaLines(file: string): readonly string[] {
  try {
    const bytes = Buffer.from(readBytes(file));
    // A JAR is no text.
    if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") return [];
    if (last?.bytes.equals(bytes)) return last.lines;
    let text: string;
    try {
      text = decodeXml(bytes, file);
    } catch {
      text = bytes.toString();
    }
    last = { bytes, lines: text.split(/\r\n?|\n/) };
    return last.lines;
  } catch {
    return [];
  }
}

/** Generated code knows a file by its name alone. Among namesakes, the line must name the element. */
export function findSchemaFile(error: DfdlError, sources: readonly string[]): string | undefined {
  const { schemaFile, schemaLine = 0, path = "" } = error;
  let files = sources.filter((file) => basename(file) === schemaFile);
  if (files.length > 1) {
    const name = path.replace(/^.*\/|\[\d+\]$/g, "");
    files = files.filter((file) => readSchemaLines(file)[schemaLine - 1]?.includes(`${name}"`));
  }
  return files.length === 1 ? files[0] : undefined;
}
