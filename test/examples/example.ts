import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compile, type CompiledModule, type RunOptions } from "../../generator/api/index.js";
import { inExamples } from "./files.js";

export const sampleOf = (path: string) => new Uint8Array(readFileSync(inExamples(path)));

export const compileExample = (
  name: string,
  records: string | undefined,
  fastPaths: boolean,
  root?: string,
) =>
  compile({
    schema: inExamples(`${name}/${name}.dfdl.xsd`),
    root,
    records,
    fastPaths,
    tunables: { allowRecursion: name === "riff" },
  });

export function cursorRecords(module: CompiledModule, data: Uint8Array, options?: RunOptions) {
  const records = [];
  for (const cursor = module.cursor(data, options); cursor.advance();) records.push(cursor.copy());
  return records;
}

/** The lengths at which a cut sample still parses. Every other must be a parse error, for the cursor too. */
export function wholeLengths(module: CompiledModule, data: Uint8Array): number[] {
  return Array.from({ length: data.length + 1 }, (_, length) => length).filter((length) => {
    const cut = data.slice(0, length);
    const outcome = module.safeParse(cut);
    if (outcome.ok) return true;
    expect(outcome.error.kind, `cut at ${length}`).toBe("parse");
    expect(() => cursorRecords(module, cut), `cut at ${length}`).toThrow(/^parse error/);
    return false;
  });
}
