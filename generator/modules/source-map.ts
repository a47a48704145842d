import { addMapping, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { quoted } from "../../templates/code/code.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";

/* Places in the schema travel as comments, which prettier keeps, until the text is final. */

export function markComment({ file, line, column }: SourceLocation): string {
  return `//@ [${quoted(file)}, ${line}, ${column}]\n`;
}

/** The text of a schema, by the name that its locations have. */
export type SchemaText = (file: string) => string | undefined;

export interface MappedText {
  readonly text: string;
  /** JSON. Undefined if no line comes from the schema. */
  readonly map: string | undefined;
}

/** Takes the marks out. Each maps the lines up to the next, within its top-level statement. */
export function extractSourceMap(
  marked: string,
  nameOf: (file: string) => string,
  schemaText: SchemaText,
): MappedText {
  if (!marked.includes("//@ [")) return { text: marked, map: undefined };
  const map = new GenMapping();
  const names = new Map<string, string>();
  const lines: string[] = [];
  let place: [file: string, line: number, column: number] | undefined;
  for (const line of marked.split("\n")) {
    const column = line.search(/\S/);
    if (line.startsWith("//@ [", column)) {
      place = JSON.parse(line.slice(column + "//@".length)) as typeof place;
      continue;
    }
    lines.push(line);
    if (column === 0) place = undefined;
    if (!place || column < 0) continue;
    const [file] = place;
    if (!names.has(file)) {
      names.set(file, nameOf(file));
      setSourceContent(map, nameOf(file), schemaText(file) ?? null);
    }
    const original = { line: place[1], column: place[2] - 1 };
    addMapping(map, {
      generated: { line: lines.length, column },
      source: names.get(file)!,
      original,
    });
  }
  return {
    text: lines.join("\n"),
    map: names.size > 0 ? JSON.stringify(toEncodedMap(map)) : undefined,
  };
}

/** The text with its map in a last comment, where esbuild reads it. */
export function withInlineMap({ text, map }: MappedText): string {
  if (map === undefined) return text;
  return `${text}//# sourceMappingURL=data:application/json,${encodeURIComponent(map)}\n`;
}
