import { ConfigError } from "../../api/errors.js";
import { checked, sharedFields } from "../../api/option-checks.js";
import type { CompileOptions, GenerateOptions } from "../../api/types.js";
import type { Environment } from "../../compiler/pipeline.js";
import * as importer from "../../copybook/import.js";
import { isCopybook } from "../../copybook/options.js";
import type { Host } from "../../host/host.js";
import { memoryHost } from "../../host/memory-host.js";
import { baseNameOf, optionsFile, type Project } from "../project.js";
import { loadPlugins } from "./plugins.js";

const optionFields = { ...sharedFields, copybook: "an object", records: "a string" } as const;

/** The page has no folders to search, and writes a module in one form only. */
const refusedOptions = [
  "paths",
  "bundle",
  "module",
  "importExtension",
  "sourceMap",
  "module",
  "importExtension",
] as const;

type WrittenOptions = Pick<GenerateOptions, keyof typeof optionFields>;

/** A project as the compiler takes it. */
export interface Setup {
  readonly options: CompileOptions;
  readonly environment: Environment;
}

function readOptions(text: string): WrittenOptions {
  let value: unknown;
  try {
    value = JSON.parse(text.trim() || "{}");
  } catch (error) {
    throw new ConfigError(`${optionsFile} is not JSON: ${(error as Error).message}`);
  }
  const options = checked<WrittenOptions>(value, optionsFile, optionFields, []);
  const refused = refusedOptions.find((name) => name in options);
  if (refused) throw new ConfigError(`the playground does not take the option ${refused}`);
  return options;
}

/** A file that is dropped on a page has lost its folder, so its bare name is the last resort. */
function hostOf({ files }: Project): Host {
  const host = memoryHost(Object.fromEntries(files.map(({ name, text }) => [name, text])));
  return {
    read: host.read,
    resolve: (path, from) => host.resolve(path, from) ?? host.resolve(baseNameOf(path)),
  };
}

/** Throws if the options are wrong, or a plug-in is. */
export function setupOf(project: Project): Setup {
  const { main, root } = project;
  const options = { ...readOptions(project.options), schema: main, root: root || undefined };
  const host = hostOf(project);
  const environment = {
    host,
    plugins: loadPlugins(options.plugins ?? [], host),
    ...(isCopybook(main) && { importer }),
  };
  return { options, environment };
}
