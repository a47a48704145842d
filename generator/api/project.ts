import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { CompileOptions } from "../compiler/options.js";
import { locateFirst } from "../schema/locate.js";
import { ConfigError } from "./errors.js";
import { generateTogether } from "./generate.js";
import { importFailure, importModule } from "./import-module.js";
import { isFile, nodeHost } from "./node-host.js";
import { checked, checkOptions, sharedFields, type Fields } from "./option-checks.js";
import type { GenerateOptions, GenerateResult } from "./types.js";

/** What a project can set for all its schemas, and each schema for itself. */
export type SharedSettings = Pick<
  GenerateOptions,
  | "paths"
  | "tunables"
  | "variables"
  | "plugins"
  | "extraEncodings"
  | "int64"
  | "caseNames"
  | "enumerations"
  | "fastPaths"
  | "partial"
  | "packed"
  | "portable"
  | "badValues"
  | "only"
  | "with"
  | "bundle"
  | "module"
  | "importExtension"
  | "sourceMap"
>;

export interface SchemaEntry
  extends
    SharedSettings,
    Pick<GenerateOptions, "out" | "root" | "records" | "select" | "branches" | "copybook"> {
  readonly schema: string;
}

/** The default export of dfdlc.config.ts. Paths start from the folder of that file. */
export interface ProjectConfig extends SharedSettings {
  readonly schemas: readonly SchemaEntry[];
  /** One folder for the runtime files of all the schemas, instead of one in each `out`. */
  readonly runtime?: string | undefined;
}

export interface ProjectOptions extends SharedSettings, Pick<CompileOptions, "onWarning"> {
  /** The configuration. The default is dfdlc.config.ts, .mts, .js or .mjs in the working directory. */
  readonly project?: string | undefined;
  readonly check?: boolean | undefined;
}

/** Gives a configuration its type. */
export function defineConfig(config: ProjectConfig): ProjectConfig {
  return config;
}

const entryFields: Fields<SchemaEntry> = {
  ...sharedFields,
  schema: "a path",
  out: "a path",
  root: "a string",
  records: "a string",
  select: 'paths such as "id,address/city"',
  branches: 'names such as "ORDERS,INVOIC"',
  copybook: "an object",
};
const projectFields: Fields<ProjectConfig> = {
  ...sharedFields,
  schemas: "a list that is not empty",
  runtime: "a path",
};

async function readProject(file: string, sources: Set<string>): Promise<ProjectConfig> {
  const exports = await importModule(resolve(file), sources).catch((error: unknown) => {
    throw new ConfigError(`cannot load ${file}: ${importFailure(error)}`);
  });
  const config = checked<ProjectConfig>(
    exports.default,
    `the default export of ${file}`,
    projectFields,
    ["schemas"],
  );
  config.schemas.forEach((entry, index) =>
    checked<SchemaEntry>(entry, `schemas[${index}] in ${file}`, entryFields, ["schema", "out"]),
  );
  return config;
}

/** Later settings win. Lists and maps are joined. */
function merged(...layers: readonly SharedSettings[]): SharedSettings {
  const last = <Key extends keyof SharedSettings>(key: Key) =>
    layers.findLast((each) => each[key] !== undefined)?.[key];
  return {
    paths: layers.toReversed().flatMap(({ paths = [] }) => paths),
    plugins: layers.toReversed().flatMap(({ plugins = [] }) => plugins),
    extraEncodings: layers.flatMap(({ extraEncodings = [] }) => extraEncodings),
    tunables: Object.fromEntries(layers.flatMap(({ tunables = {} }) => Object.entries(tunables))),
    variables: Object.fromEntries(
      layers.flatMap(({ variables = {} }) => Object.entries(variables)),
    ),
    only: last("only"),
    int64: last("int64"),
    caseNames: last("caseNames"),
    enumerations: last("enumerations"),
    with: last("with"),
    fastPaths: last("fastPaths"),
    partial: last("partial"),
    packed: last("packed"),
    portable: last("portable"),
    badValues: last("badValues"),
    bundle: last("bundle"),
    module: last("module"),
    importExtension: last("importExtension"),
    sourceMap: last("sourceMap"),
  };
}

function checkFolders(
  file: string,
  jobs: readonly GenerateOptions[],
  runtime: string | undefined,
): void {
  const runtimes = runtime === undefined ? jobs.map(({ out }) => join(out, "runtime")) : [runtime];
  jobs.forEach(({ out }, index) => {
    if (jobs.slice(0, index).some((other) => relative(other.out, out) === "")) {
      throw new ConfigError(`${file} has two schemas with the folder ${out}`);
    }
    const holder = runtimes.find((folder) =>
      join(resolve(out), "/").startsWith(join(resolve(folder), "/")),
    );
    if (holder)
      throw new ConfigError(`${file} puts a schema in ${out}, within the runtime folder ${holder}`);
  });
}

export const projectFileNames = ["ts", "mts", "js", "mjs"].map(
  (extension) => `dfdlc.config.${extension}`,
);

/** What a configuration asks for. `sources` gets the files that were read, even on a failure. */
export async function readJobs(
  options: ProjectOptions,
  sources: Set<string>,
): Promise<{ jobs: GenerateOptions[]; runtime: string | undefined }> {
  const file = options.project ?? projectFileNames.find(isFile);
  if (file === undefined)
    throw new ConfigError(`give a schema, or list some in ${projectFileNames[0]}`);
  if (!isFile(file)) throw new ConfigError(`there is no file ${file}`);
  const config = await readProject(file, sources);
  const beside = (path: string) => (isAbsolute(path) ? path : join(dirname(file), path));
  // What is no file may be a package, or a schema on the search path.
  const located = (name: string) =>
    name.startsWith(".") || isFile(beside(name)) ? resolve(beside(name)) : name;
  const placed = (settings: SharedSettings) => ({
    ...settings,
    paths: settings.paths?.map(beside),
    plugins: settings.plugins?.map(located),
  });
  const jobs = config.schemas.map((entry) => ({
    ...merged(placed(config), placed(entry), options),
    schema: isFile(beside(entry.schema)) ? beside(entry.schema) : entry.schema,
    out: beside(entry.out),
    root: entry.root,
    records: entry.records,
    select: entry.select,
    branches: entry.branches,
    copybook: entry.copybook,
    onWarning: options.onWarning,
  }));
  jobs.forEach(({ schema, paths = [] }, index) => {
    if (locateFirst(schema, { host: nodeHost, paths })) return;
    sources.add(resolve(beside(schema)));
    throw new ConfigError(`schemas[${index}] in ${file}: there is no file ${beside(schema)}`);
  });
  const runtime = config.runtime && beside(config.runtime);
  checkFolders(file, jobs, runtime);
  return { jobs, runtime };
}

/** As `generateProject`. `sources` gets the files that were read, even on a failure. */
export async function buildProject(
  options: ProjectOptions,
  sources: Set<string>,
): Promise<GenerateResult> {
  const { jobs, runtime } = await readJobs(options, sources);
  return generateTogether(jobs, { runtime, check: options.check }, sources);
}

/** Generates every schema that a configuration lists. The settings in `options` override its own. */
export async function generateProject(options: ProjectOptions = {}): Promise<GenerateResult> {
  checkOptions("generateProject", options, []);
  return buildProject(options, new Set());
}
