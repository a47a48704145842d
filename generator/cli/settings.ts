import { delimiter } from "node:path";
import { readConfigFile } from "../api/config-file.js";
import type { CompileOptions, RunOptions } from "../api/types.js";
import { BlobFiles, withFile } from "./files.js";
import type { CommonFlags, ConversionFlags, SchemaFlags } from "./flags.js";
import { printError, warningPrinter } from "./report.js";

function localName(variable: string): string {
  return variable.replace(/^\{.*\}|^[^:]*:/, "");
}

/** What the common flags say, over the configuration file and the environment. */
export function settingsOf({
  path = [],
  plugin,
  define = {},
  tunable,
  config,
  fastPaths,
}: CommonFlags) {
  const base =
    config === undefined ? undefined : withFile("read", config, () => readConfigFile(config));
  const classPath = process.env.DAFFODIL_CLASSPATH?.split(delimiter) ?? [];
  // A bare -Dname overrides the file's {namespace}name too.
  const inherited = Object.entries(base?.variables ?? {}).filter(
    ([name]) => !Object.hasOwn(define, localName(name)),
  );
  return {
    paths: [...path, ...classPath.filter((folder) => folder !== "")],
    plugins: plugin,
    variables: { ...Object.fromEntries(inherited), ...define },
    tunables: { ...base?.tunables, ...tunable },
    fastPaths,
  };
}

export function compileOptionsOf(flags: SchemaFlags): CompileOptions {
  const { schema, root } = flags;
  return { ...settingsOf(flags), schema, root, onWarning: warningPrinter() };
}

export function runOptionsOf(
  { validate, limit = {} }: ConversionFlags,
  blobs = new BlobFiles(),
): RunOptions {
  return {
    validate: validate !== "off",
    limits: limit,
    blobs,
    onWarning: ({ message }) =>
      printError(`warning: ${message.replace(/^schema error/, "schema")}`),
  };
}
