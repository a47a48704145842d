import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { SchemaError } from "../../generator/diagnostics/diagnostics.js";
import { decodeXml, readXml } from "../../generator/xml/read-xml.js";
import { readWithSaxes } from "./saxes-reader.js";

export function xmlFilesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(xsd|tdml|xml)$/.test(name))
    .map((name) => join(folder, name))
    .sort();
}

export function textOfFile(file: string): string {
  return decodeXml(readFileSync(file), file);
}

function outcomeOf(read: () => unknown, refusal: new (...given: never[]) => Error): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof refusal) return "refused";
    throw error;
  }
}

/** Both readers must give the same tree with the same places, or both refuse. */
export function compareReaders(text: string, label: string): "read" | "refused" {
  const ours = outcomeOf(() => readXml(text, "a.xml"), SchemaError);
  const theirs = outcomeOf(() => readWithSaxes(text, "a.xml"), Error);
  // `expect` shows a difference well, but is slow on large trees.
  if (!isDeepStrictEqual(ours, theirs)) expect(ours, label).toStrictEqual(theirs);
  return ours === "refused" ? ours : "read";
}
