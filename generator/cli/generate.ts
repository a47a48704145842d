import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { generateTogether } from "../api/generate.js";
import { buildProject } from "../api/project.js";
import type { GenerateResult } from "../api/types.js";
import { copybookOptionsOf } from "./copybook-flags.js";
import { CommandError, exitCodes } from "./exit-codes.js";
import type { GenerateFlags } from "./flags.js";
import { printError, reportError, warningPrinter } from "./report.js";
import { compileOptionsOf, settingsOf } from "./settings.js";
import type { ValueFlags } from "./value-flags.js";

const pollMilliseconds = 200;

function checkFlags(flags: GenerateFlags & ValueFlags): void {
  const { schema, output, root, records, select, branches, validate } = flags;
  if (validate !== "off") {
    printError("warning: -V leaves the code as it is; pass { validate: true } to its functions");
  }
  if (schema !== undefined && !output) {
    throw new CommandError("usage", "--schema needs --output");
  }
  if (schema === undefined && (output ?? root ?? records ?? select ?? branches) !== undefined) {
    throw new CommandError(
      "usage",
      "--output, --root, --records, --select and --branches need --schema",
    );
  }
  if (schema === undefined && copybookOptionsOf(flags)) {
    throw new CommandError("usage", "a project gives the options of each copybook in its entry");
  }
}

function generateOnce(
  flags: GenerateFlags & ValueFlags,
  sources: Set<string>,
): Promise<GenerateResult> {
  const { schema, output: out, root, records, select, project, bundle, sourceMap, check } = flags;
  for (const file of [schema, project, flags.config])
    if (file !== undefined) sources.add(resolve(file));
  // Only --no-fast-paths is a choice, which overrides a project's.
  const fastPaths = flags.fastPaths ? undefined : false;
  const settings = {
    ...(schema === undefined ? settingsOf(flags) : compileOptionsOf({ ...flags, schema })),
    fastPaths,
    bundle,
    sourceMap,
    module: flags.module,
    importExtension: flags.importExtension,
    only: flags.only,
    int64: flags.int64,
    caseNames: flags.caseNames,
    enumerations: flags.enumerations,
    with: flags.with,
    partial: flags.partial,
    packed: flags.packed,
    portable: flags.portable,
    onWarning: warningPrinter(),
  };
  if (schema === undefined || out === undefined)
    return buildProject({ ...settings, project, check }, sources);
  return generateTogether(
    [{ ...settings, schema, out, root, records, select }],
    { check },
    sources,
  );
}

function statusOf(file: string): { readonly version: string; readonly changedAt: number } {
  try {
    const { ino, size, ctimeMs } = statSync(file);
    return { version: `${ino} ${size} ${ctimeMs}`, changedAt: ctimeMs };
  } catch {
    return { version: "absent", changedAt: 0 };
  }
}

/** Polls, because editors that save by renaming defeat a watch on the file. */
async function waitForChange(files: readonly string[]): Promise<void> {
  const before = files.map(statusOf);
  printError("Watching for changes.");
  while (files.every((file, index) => statusOf(file).version === before[index]!.version)) {
    await sleep(pollMilliseconds);
  }
}

async function watch(flags: GenerateFlags): Promise<never> {
  let followed: readonly string[] = [];
  for (;;) {
    const sources = new Set<string>();
    const start = Date.now();
    try {
      const { files, stale } = await generateOnce(flags, sources);
      printError(`Generated ${files.length} files, with ${stale.length} changes.`);
      followed = [...sources];
    } catch (error) {
      reportError(error);
      // A missing include shows up as a change of its folder.
      const folders = [...sources].map((file) => dirname(file));
      followed = [...new Set([...followed, ...sources, ...folders, resolve()])];
    }
    const end = Date.now();
    const times = [...sources].map((file) => statusOf(file).changedAt);
    const wasOvertaken = times.some((time) => time > start && time <= end);
    if (!wasOvertaken) await waitForChange(followed);
  }
}

export async function runGenerate(flags: GenerateFlags): Promise<number> {
  checkFlags(flags);
  if (flags.watch) return watch(flags);
  const { stale } = await generateOnce(flags, new Set());
  if (!flags.check || stale.length === 0) return 0;
  for (const file of stale) printError(`stale: ${file}`);
  printError("The output is out of date. Run the command again without --check.");
  return exitCodes.failure;
}
