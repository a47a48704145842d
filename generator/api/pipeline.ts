import { entryOf, type ModulePart } from "../../templates/entry.js";
import { Program } from "../../templates/program.js";
import { analyse } from "../analysis/analyse.js";
import { Diagnostics } from "../diagnostics/diagnostics.js";
import { Linkage } from "../modules/linkage.js";
import { loadSchema } from "../schema/load-schema.js";
import { words } from "../schema/names.js";
import { readTunables } from "../schema/read-tunables.js";
import { buildTerms } from "../terms/build-terms.js";
import type { Document } from "../terms/term.js";
import { loadPlugins } from "./plugins.js";
import { presetVariables } from "./preset-variables.js";
import { findRecords } from "./record-path.js";
import type { CompileOptions } from "./types.js";

export interface Translation {
  readonly document: Document;
  readonly linkage: Linkage;
  /** The schemas and plug-ins that were read. */
  readonly sources: readonly string[];
}

const allParts: readonly ModulePart[] = ["parse", "unparse", "cursor"];

/** Runs every stage, from XML to named declarations. Throws a `DfdlError`. */
export async function translate(options: CompileOptions): Promise<Translation> {
  const { root, paths = [], records: recordPath, fastPaths = true, only = allParts } = options;
  const tunables = readTunables(options.tunables ?? {});
  const pluginExports = await loadPlugins(options.plugins ?? []);
  const plugins = [...new Set(pluginExports.map(({ definition }) => definition))];
  const diagnostics = new Diagnostics({
    suppressed: words(tunables.suppressSchemaDefinitionWarnings),
    escalate: tunables.escalateWarningsToErrors,
  });
  try {
    const schema = loadSchema(options.schema, { root, paths, tunables }, diagnostics);
    const context = { schema, diagnostics, tunables, plugins };
    const document = buildTerms(context);
    const records =
      recordPath === undefined
        ? []
        : diagnostics.attempt(() => findRecords(document.root, recordPath, diagnostics));
    const analysis = analyse(document, context, fastPaths);
    const variables = presetVariables(schema, options.variables ?? {});
    const program = new Program(analysis, { records: records ?? [], variables, plugins });
    const linkage = new Linkage(entryOf(program, only), pluginExports);
    const sources = new Set([...schema.files, ...pluginExports.map(({ file }) => file)]);
    return { document, linkage, sources: [...sources] };
  } finally {
    for (const each of diagnostics.all) if (each.severity === "warning") options.onWarning?.(each);
  }
}
