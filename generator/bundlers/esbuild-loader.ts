import { dirname } from "node:path";
import type { OnLoadResult, PartialMessage } from "esbuild";
import { ConfigError, OutputError } from "../api/errors.js";
import { DfdlError } from "../../runtime-min/core/errors.js";
import { readSchemaLines } from "../api/schema-lines.js";
import { SchemaError, type Diagnostic } from "../diagnostics/diagnostics.js";
import { withInlineMap } from "../modules/source-map.js";
import { LoadRecord, loadSchemaModule, type PluginOptions } from "./schema-module.js";

function messageOf({ message, location: { file, line, column } }: Diagnostic): PartialMessage {
  const lineText = readSchemaLines(file)[line - 1] ?? "";
  return { text: message, location: { file, line, column: column - 1, lineText } };
}

/** Unlike a `load` hook, this gives a message its place, and has esbuild watch files after an error. */
export async function loadForEsbuild(file: string, options: PluginOptions): Promise<OnLoadResult> {
  const record = new LoadRecord();
  const met = () => ({ watchFiles: [...record.sources], warnings: record.warnings.map(messageOf) });
  try {
    const { code, map } = await loadSchemaModule(file, options, record);
    return { ...met(), contents: withInlineMap({ text: code, map }), loader: "js" };
  } catch (error) {
    if (!(
      error instanceof DfdlError ||
      error instanceof OutputError ||
      error instanceof ConfigError
    ))
      throw error;
    const errors =
      error instanceof SchemaError
        ? error.diagnostics.filter(({ severity }) => severity !== "warning").map(messageOf)
        : [{ text: error.message }];
    return { ...met(), errors, watchDirs: [...record.sources].map((each) => dirname(each)) };
  }
}
