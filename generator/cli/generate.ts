import { statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { generate } from "../api/index.js";
import { SchemaError } from "../diagnostics/diagnostics.js";
import { exitCodes } from "./exit-codes.js";
import type { GenerateFlags } from "./flags.js";
import { printError, reportError } from "./report.js";
import { compileOptionsOf } from "./settings.js";

const pollMilliseconds = 200;

function generateOnce(flags: GenerateFlags): ReturnType<typeof generate> {
  const { output: out, records, bundle = false, check = false } = flags;
  return generate({ ...compileOptionsOf(flags), out, records, bundle, check });
}

function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return "absent";
  }
}

/** Polls, because editors that save by renaming defeat a watch on the file. */
async function watch(flags: GenerateFlags): Promise<never> {
  const versions = new Map<string, string>();
  const follow = (files: readonly string[]) => {
    for (const file of files.map((each) => resolve(each))) {
      if (!versions.has(file)) versions.set(file, versionOf(file));
    }
  };
  follow([flags.schema, ...(flags.config === undefined ? [] : [flags.config])]);
  for (;;) {
    for (const file of versions.keys()) versions.set(file, versionOf(file));
    try {
      const { files, sources } = await generateOnce(flags);
      follow(sources);
      printError(`Generated ${files.length} files in ${flags.output}. Watching for changes.`);
    } catch (error) {
      if (error instanceof SchemaError) follow(error.diagnostics.map((each) => each.location.file));
      reportError(error);
      printError("Watching for changes.");
    }
    while ([...versions].every(([file, version]) => versionOf(file) === version)) {
      await sleep(pollMilliseconds);
    }
  }
}

export async function runGenerate(flags: GenerateFlags): Promise<number> {
  if (flags.watch) return watch(flags);
  const { stale } = await generateOnce(flags);
  if (!flags.check || stale.length === 0) return 0;
  for (const file of stale) printError(`stale: ${file}`);
  printError(`${flags.output} is out of date. Run the command again without --check.`);
  return exitCodes.failure;
}
