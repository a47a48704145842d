import { ibm037Charset } from "../../runtime-min/charsets/index.js";
import { compile } from "../../generator/api/compile.js";
import { importCopybook } from "../../generator/api/import-copybook.js";
import type { CompiledModule, CompileOptions } from "../../generator/api/types.js";
import type { CopybookOptions } from "../../generator/copybook/options.js";
import type { Diagnostic } from "../../generator/diagnostics/diagnostics.js";
import { memoryHost } from "../../generator/host/memory-host.js";

export interface Imported {
  readonly text: string;
  readonly module: CompiledModule;
  /** Of the import and of the schema that it wrote. */
  readonly warnings: readonly Diagnostic[];
}

/** Imports a copybook, and compiles the text of its schema. */
export async function imported(
  source: string | Uint8Array,
  copybook: CopybookOptions = {},
  settings: Partial<CompileOptions> = {},
): Promise<Imported> {
  const warnings: Diagnostic[] = [];
  const onWarning = (warning: Diagnostic) => void warnings.push(warning);
  const host = memoryHost({ "a.cpy": source });
  const { text } = await importCopybook({ schema: "a.cpy", copybook, host, onWarning });
  const schema = { schema: "a.dfdl.xsd", host: memoryHost({ "a.dfdl.xsd": text }) };
  return {
    text,
    warnings,
    module: await compile({ ...schema, records: "record", onWarning, ...settings }),
  };
}

/** The offset that a schema's comments give for each named entry. */
export function offsetsIn(schema: string): Record<string, number> {
  const comments = schema.matchAll(/<!-- \d+ (?!FILLER|PIC)(\S+).* \(offset (\d+)\) -->/gi);
  return Object.fromEntries(Array.from(comments, ([, name, offset]) => [name!, Number(offset)]));
}

/** Text in IBM037, with bytes in hexadecimal between angle brackets. */
export function ebcdic(text: string): Buffer {
  const pieces = text.split(/<([\dA-F ]*)>/).map((piece, at) => {
    if (at % 2 === 1) return Buffer.from(piece.replaceAll(" ", ""), "hex");
    const bytes = Buffer.alloc(piece.length);
    ibm037Charset.encode(piece, bytes, 0);
    return bytes;
  });
  return Buffer.concat(pieces);
}

/** The records of a parsed file, from all of its blocks if it has those. */
export function recordsIn(file: unknown): unknown[] {
  const { record, block } = file as { record?: unknown[]; block?: unknown[] };
  return record ?? block!.flatMap(recordsIn);
}
