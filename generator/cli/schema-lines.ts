import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { DfdlError } from "../../runtime-min/errors.js";
import { decodeXml } from "../xml/read-xml.js";

/** None for a built-in schema, which has no file. */
export function readSchemaLines(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    let text: string;
    try {
      text = decodeXml(bytes, file);
    } catch {
      text = bytes.toString();
    }
    return text.split(/\r\n?|\n/);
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
