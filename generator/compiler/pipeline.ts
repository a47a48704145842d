import type * as copybooks from "../copybook/import.js";
import { DfdlError } from "../../runtime-min/core/errors.js";
import { entryOf } from "../../templates/api/entry.js";
import {
  directionOf,
  partsOf,
  usualSelection,
  type Selection,
} from "../../templates/api/features.js";
import { Program, type ProgramOptions } from "../../templates/context/program.js";
import { analyse, type Analysis } from "../analysis/analyse.js";
import { markBadValues } from "../analysis/bad-values.js";
import type { AnalysisContext } from "../analysis/instances.js";
import { makePlan } from "../analysis/plan/plan.js";
import type { RecordOptions } from "../analysis/plan/records.js";
import { checkPortability } from "../analysis/portability.js";
import { findMainRecords, keysOfRoute, type RecordRoute } from "../analysis/record-routes.js";
import { CodePagesNeeded } from "../codecs/code-pages.js";
import { extraCharsetsOf } from "../codecs/encodings.js";
import { Diagnostics, SchemaError, type Diagnostic } from "../diagnostics/diagnostics.js";
import type { Host } from "../host/host.js";
import { Linkage, type PluginExport } from "../modules/linkage.js";
import { loadSchema } from "../schema/load-schema.js";
import { words } from "../schema/names.js";
import { readTunables } from "../schema/read-tunables.js";
import { readSchemaText } from "../schema/schema-file.js";
import { buildTerms } from "../terms/build-terms.js";
import { unrollRoute } from "../terms/recursion.js";
import type { Direction, Document } from "../terms/term.js";
import { keepBranches } from "./branch-list.js";
import type { CompileOptions } from "./options.js";
import { presetVariables } from "./preset-variables.js";
import { findRecords } from "./record-path.js";
import { scannerOf } from "./scanner.js";
import { selectPaths } from "./select-paths.js";

export type EmitOptions = Partial<ProgramOptions & RecordOptions>;

export interface Translation {
  readonly analysis: Analysis;
  readonly document: Document;
  readonly program: Program;
  readonly linkage: Linkage;
  /** The text of a file that a location names. Undefined for a built-in schema. */
  schemaText(file: string): string | undefined;
  /** Other parts of the same schema, which is not read or checked again. */
  emit(parts: Selection, changes: EmitOptions): Translation;
  /** The same parts with daffodilCompatibility and no records. The schema is read again. */
  compatible(): Translation;
}

export type TranslateOptions = Omit<CompileOptions, "only"> & {
  readonly only?: Selection | undefined;
  /** The input is one document. Without `records`, `select` starts below its main records. */
  readonly isOneDocument?: boolean | undefined;
};

/** What a front door supplies, so that the stages need no API of Node.js. */
export interface Environment {
  readonly host: Host;
  /** What the modules of the option `plugins` export. */
  readonly plugins: readonly PluginExport[];
  /** Gets the name of each schema that was read, or on a failure at least of those at fault. */
  readonly onSource?: (name: string) => void;
  /** Is given only if the schema is a copybook. */
  readonly importer?: typeof copybooks;
}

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

interface Analysed {
  readonly analysis: Analysis;
  readonly records: RecordRoute;
}

/** The schema as the option `select` leaves it. */
function withSelection(
  whole: Analysed,
  options: TranslateOptions,
  context: AnalysisContext,
): Analysed {
  const { select, isOneDocument = false } = options;
  if (select === undefined) return whole;
  const { analysis, records } = whole;
  const isNamed = records.length > 0;
  const route = isNamed || !isOneDocument ? records : (findMainRecords(analysis, "parse") ?? []);
  const place = { route, isWholeInput: isNamed || isOneDocument };
  const document = selectPaths(analysis, select, place, context.diagnostics);
  const path = keysOfRoute(analysis.document.root, records).join("/");
  return {
    analysis: analyse(document, context, analysis.fastPaths),
    records: isNamed ? findRecords(document.root, path, context.diagnostics) : [],
  };
}

export function wrongDirection({ isSelection }: Document, direction: Direction): DfdlError {
  const other = direction === "parse" ? "unparse" : "parse";
  const cause =
    isSelection && direction === "unparse"
      ? "select leaves out fields that the data must have; generate a second module without it"
      : `dfdlx:parseUnparsePolicy is ${other}Only`;
  return new DfdlError("schema", `cannot ${direction}, because ${cause}`);
}

/** Runs the stages up to analysis, after which nothing more can be wrong with the schema. */
function analyseSchema(options: TranslateOptions, environment: Environment) {
  const { root, paths = [], records: recordPath, fastPaths = true } = options;
  const { host, onSource, importer } = environment;
  const tunables = readTunables(options.tunables ?? {});
  const plugins = [
    ...new Set(environment.plugins.map(({ definition }) => definition)),
    ...extraCharsetsOf(options.extraEncodings ?? [], options.variables ?? {}),
  ];
  const diagnostics = new Diagnostics({
    suppressed: words(tunables.suppressSchemaDefinitionWarnings),
    escalate: tunables.escalateWarningsToErrors,
  });
  let { onWarning } = options;
  try {
    const { schema: given, copybook = {} } = options;
    const source =
      importer && typeof given === "string"
        ? importer.importSchema(given, copybook, { host, paths, diagnostics, onSource }).xml()
        : given;
    const schema = loadSchema(source, { root, host, paths, tunables }, diagnostics);
    for (const file of schema.files) onSource?.(file);
    const { int64, caseNames, enumerations, branches } = options;
    const context = { schema, diagnostics, tunables, plugins, int64, caseNames, enumerations };
    let built = buildTerms(context);
    if (branches !== undefined)
      built = keepBranches(analyse(built, context, fastPaths), branches, diagnostics);
    const named =
      recordPath === undefined
        ? []
        : diagnostics.attempt(() => findRecords(built.root, recordPath, diagnostics));
    const { document, route: records } = unrollRoute(built, named ?? []);
    const analysis = analyse(document, context, fastPaths);
    if (options.badValues === "null") markBadValues(analysis, diagnostics);
    diagnostics.throwIfErrors();
    if (options.portable) checkPortability(analysis, diagnostics);
    const whole = { analysis, records };
    const variables = presetVariables(schema, options.variables ?? {});
    return { context, variables, ...withSelection(whole, options, context) };
  } catch (error) {
    // The next run gives the same warnings.
    if (error instanceof CodePagesNeeded) onWarning = undefined;
    const faults = error instanceof SchemaError ? error.diagnostics : [];
    for (const { location } of faults) if (host.resolve(location.file)) onSource?.(location.file);
    throw overflowOf(error) ?? error;
  } finally {
    for (const each of diagnostics.all) if (each.severity === "warning") onWarning?.(each);
  }
}

/** The errors and warnings of a schema, inside `withCodePages`. Throws if an option is wrong. */
export function diagnose(
  options: TranslateOptions,
  environment: Environment,
): readonly Diagnostic[] {
  try {
    return analyseSchema(options, environment).context.diagnostics.all;
  } catch (error) {
    if (error instanceof SchemaError) return error.diagnostics;
    if (!(error instanceof DfdlError && error.kind === "unsupported")) throw error;
    const { schema } = options;
    const location =
      typeof schema === "string" ? { file: schema, line: 1, column: 1 } : schema.location;
    return [{ severity: "unsupported", message: error.reason, location }];
  }
}

/** Runs every stage, from XML to named declarations, inside `withCodePages`. Throws a `DfdlError`. */
export function runStages(options: TranslateOptions, environment: Environment): Translation {
  const { context, records, analysis, variables } = analyseSchema(options, environment);
  const { document } = analysis;
  const named = [...partsOf(options.only ?? [], options.with)];
  if (document.isSelection && named.some((part) => directionOf(part) === "unparse"))
    throw wrongDirection(document, "unparse");
  const { only = usualSelection, packed = false } = options;
  const { host, plugins: pluginExports } = environment;
  const readText = environment.importer?.readCopybookText ?? readSchemaText;
  const schemaText = (file: string) => host.resolve(file) && readText(file, host);
  const emit: Translation["emit"] = (selection, changes) => {
    const parts = partsOf(selection, options.with);
    const settings = {
      records,
      variables,
      plugins: context.plugins,
      exiSchema: context.schema.exiSchema,
      packed,
      isSplit: parts.has("split"),
      omitsValidation: !parts.has("validate"),
      ...changes,
    };
    const compatible = () =>
      runStages(compatibleOptions(options), { ...environment, onSource: () => {} }).emit(
        selection,
        {
          ...changes,
          records: [],
        },
      );
    try {
      const program = new Program(makePlan(analysis, settings), settings);
      const traced = options.partial
        ? new Program(makePlan(analyse(document, context, false), settings), settings)
        : undefined;
      const scanner = parts.has("split") ? scannerOf(program, analysis, context) : undefined;
      const linkage = new Linkage(entryOf(program, parts, traced, scanner), pluginExports);
      return { analysis, document, program, linkage, schemaText, emit, compatible };
    } catch (error) {
      throw overflowOf(error) ?? error;
    }
  };
  return emit(only, {});
}
