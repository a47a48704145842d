import { resolve } from "node:path";
import { DfdlError } from "../../runtime-min/core/errors.js";
import { entryOf, type ModulePart } from "../../templates/entry.js";
import { Program, type ProgramOptions } from "../../templates/program.js";
import { analyse } from "../analysis/analyse.js";
import { checkPortability } from "../analysis/portability.js";
import { Diagnostics, SchemaError } from "../diagnostics/diagnostics.js";
import { Linkage, type PluginExport } from "../modules/linkage.js";
import { loadSchema } from "../schema/load-schema.js";
import { isFile } from "../schema/locate.js";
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
  readonly program: Program;
  readonly linkage: Linkage;
  /** Other parts of the same schema, which is not read or checked again. */
  emit(parts: readonly ModulePart[], changes: Partial<ProgramOptions>): Translation;
  /** The same parts with daffodilCompatibility and no records. The schema is read again. */
  compatible(): Translation;
}

type TranslateOptions = Omit<CompileOptions, "only"> & {
  readonly only?: readonly ModulePart[] | undefined;
};

const allParts: readonly ModulePart[] = ["parse", "unparse", "cursor"];

/** The stages recurse through the schema, so the engine's stack bounds its depth. */
function overflowOf(error: unknown): DfdlError | undefined {
  if (!(error instanceof RangeError && error.message.includes("call stack"))) return undefined;
  return new DfdlError("unsupported", "the schema is nested too deeply for the stack of Node.js");
}

export function compatibleOptions<Options extends TranslateOptions>(options: Options): Options {
  const changes = { daffodilCompatibility: true, escalateWarningsToErrors: false };
  return {
    ...options,
    tunables: { ...options.tunables, ...changes },
    only: [],
    onWarning: undefined,
  };
}

function runStages(
  options: TranslateOptions,
  pluginExports: readonly PluginExport[],
  sources: Set<string>,
): Translation {
  const { root, paths = [], records: recordPath, fastPaths = true, only = allParts } = options;
  const tunables = readTunables(options.tunables ?? {});
  const plugins = [...new Set(pluginExports.map(({ definition }) => definition))];
  const diagnostics = new Diagnostics({
    suppressed: words(tunables.suppressSchemaDefinitionWarnings),
    escalate: tunables.escalateWarningsToErrors,
  });
  try {
    const schema = loadSchema(options.schema, { root, paths, tunables }, diagnostics);
    for (const file of schema.files) sources.add(resolve(file));
    const context = { schema, diagnostics, tunables, plugins };
    const document = buildTerms(context);
    const records =
      recordPath === undefined
        ? []
        : diagnostics.attempt(() => findRecords(document.root, recordPath, diagnostics));
    const analysis = analyse(document, context, fastPaths);
    if (options.portable) checkPortability(analysis, diagnostics);
    const variables = presetVariables(schema, options.variables ?? {});
    const [dropsArrays, packed] = [only.includes("trace"), options.packed ?? false];
    const emit: Translation["emit"] = (parts, changes) => {
      const settings = {
        records: records ?? [],
        variables,
        plugins,
        dropsArrays,
        packed,
        ...changes,
      };
      const program = new Program(analysis, settings);
      const traced = options.partial
        ? new Program(analyse(document, context, false), settings)
        : undefined;
      const compatible = () =>
        runStages(compatibleOptions(options), pluginExports, new Set()).emit(parts, {
          ...changes,
          records: [],
        });
      try {
        const linkage = new Linkage(entryOf(program, parts, traced), pluginExports);
        return { document, program, linkage, emit, compatible };
      } catch (error) {
        throw overflowOf(error) ?? error;
      }
    };
    return emit(only, {});
  } catch (error) {
    const faults = error instanceof SchemaError ? error.diagnostics : [];
    for (const { location } of faults)
      if (isFile(location.file)) sources.add(resolve(location.file));
    throw overflowOf(error) ?? error;
  } finally {
    for (const each of diagnostics.all) if (each.severity === "warning") options.onWarning?.(each);
  }
}

/**
 * Runs every stage, from XML to named declarations. Throws a `DfdlError`. `sources` gets the
 * schemas and plug-ins that were read, or on a failure at least those at fault.
 */
export async function translate(
  options: TranslateOptions,
  sources = new Set<string>(),
): Promise<Translation> {
  return runStages(options, await loadPlugins(options.plugins ?? [], sources), sources);
}
