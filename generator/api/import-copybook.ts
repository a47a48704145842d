import { withCodePages } from "../codecs/code-pages.js";
import type { CopybookOptions } from "../copybook/options.js";
import { Diagnostics } from "../diagnostics/diagnostics.js";
import { nodeHost } from "./node-host.js";
import { checkOptions } from "./option-checks.js";
import type { CompileOptions } from "./types.js";

export interface ImportOptions extends Pick<CompileOptions, "host" | "paths" | "onWarning"> {
  /** The copybook, whatever its name ends in. */
  readonly schema: string;
  readonly copybook?: CopybookOptions | undefined;
}

export interface ImportResult {
  /** The DFDL schema. */
  readonly text: string;
  /** The copybook and the members that it copies. */
  readonly sources: readonly string[];
}

/** Makes a DFDL schema of a COBOL copybook. Throws a `SchemaError` that names the line at fault. */
export async function importCopybook(options: ImportOptions): Promise<ImportResult> {
  checkOptions("importCopybook", options);
  const { schema, copybook = {}, host = nodeHost, paths = [], onWarning } = options;
  const { importSchema } = await import("../copybook/import.js");
  const [diagnostics, sources] = [new Diagnostics(), new Set<string>()];
  const onSource = (name: string) => void sources.add(name);
  const context = { host, paths, diagnostics, onSource };
  const text = await withCodePages(() => importSchema(schema, copybook, context).text());
  for (const warning of diagnostics.all) onWarning?.(warning);
  return { text, sources: [...sources] };
}
