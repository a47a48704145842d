import { readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { readConfigFile } from "../api/config-file.js";
import { nodeHost } from "../api/node-host.js";
import type { CompileOptions, RunOptions } from "../api/types.js";
import { locateFirst } from "../schema/locate.js";
import { choiceOptionsOf } from "./choice-flags.js";
import { BlobFiles } from "./convert/blobs.js";
import { copybookOptionsOf } from "./copybook-flags.js";
import { CommandError } from "./exit-codes.js";
import { withFile } from "./files.js";
import type { CommonFlags, ConversionFlags, SchemaFlags } from "./flags.js";
import { printError, runWarningPrinter, warningPrinter } from "./report.js";

function localName(variable: string): string {
  return variable.replace(/^\{.*\}|^[^:]*:/, "");
}

/** As on Java's class path, lib/* is every JAR in lib. */
function expandWildcard(entry: string): string[] {
  if (!/(^|[\\/])\*$/.test(entry)) return [entry];
  const folder = entry.slice(0, -1) || ".";
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const jars = readdirSync(folder).filter((name) => /\.jar$/i.test(name));
  return jars.sort().map((name) => join(folder, name));
}

/** What the common flags say, over the configuration file and the environment. */
export function settingsOf({
  path = [],
  plugin,
  extraEncoding,
  define = {},
  tunable,
  config,
  fastPaths,
  badValues,
}: CommonFlags) {
  if (config !== undefined && /\.m?[jt]s$/.test(config)) {
    const advice = "a list of schemas is given to generate with --project";
    throw new CommandError("usage", `--config takes Daffodil's XML configuration; ${advice}`);
  }
  const base =
    config === undefined ? undefined : withFile("read", config, () => readConfigFile(config));
  const classPath = process.env.DAFFODIL_CLASSPATH?.split(delimiter) ?? [];
  // A bare -Dname overrides the file's {namespace}name too.
  const inherited = Object.entries(base?.variables ?? {}).filter(
    ([name]) => !Object.hasOwn(define, localName(name)),
  );
  return {
    paths: [...path, ...classPath.filter((folder) => folder !== "")].flatMap(expandWildcard),
    plugins: plugin,
    extraEncodings: extraEncoding,
    variables: { ...Object.fromEntries(inherited), ...define },
    tunables: { ...base?.tunables, ...tunable },
    fastPaths,
    badValues,
  };
}

export function compileOptionsOf(flags: SchemaFlags): CompileOptions {
  const { schema, root } = flags;
  const settings = settingsOf(flags);
  if (!locateFirst(schema, { host: nodeHost, paths: settings.paths })) {
    throw new CommandError("file", `cannot read ${schema}: there is no such schema file`);
  }
  return {
    ...settings,
    ...choiceOptionsOf(flags),
    schema,
    root,
    copybook: copybookOptionsOf(flags),
    onWarning: warningPrinter(),
  };
}

export function runOptionsOf(
  { validate, limit = {}, output }: ConversionFlags,
  blobs = new BlobFiles(output),
  print = printError,
): RunOptions {
  return {
    validate: validate !== "off",
    limits: limit,
    blobs,
    onWarning: runWarningPrinter(print),
  };
}
