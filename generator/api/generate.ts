import { join, relative } from "node:path";
import { checkOptions } from "./option-checks.js";
import { syncFolders, type OutputFolder } from "./output-folder.js";
import { startSurfaceThread } from "./surface-thread.js";
import { translate } from "./translate.js";
import type { GenerateOptions, GenerateResult } from "./types.js";

/**
 * Writes nothing unless every schema compiles. `runtime` is a folder for all of them to share.
 * `sources` gets the files that were read, even on a failure.
 */
export async function generateTogether(
  jobs: readonly GenerateOptions[],
  {
    runtime: shared,
    check = false,
  }: { readonly runtime?: string | undefined; readonly check?: boolean | undefined },
  sources: Set<string>,
): Promise<GenerateResult> {
  startSurfaceThread();
  // This loads the runtime's manifest, which `compile` has no need of.
  const { bundled, runtimeFolderOf, unbundled } = await import("./module-output.js");
  const folders: OutputFolder[] = [];
  const sharedExports = new Set<string>();
  for (const options of jobs) {
    const translation = await translate(options, sources);
    const own = join(options.out, "runtime");
    const { files, runtime } = await (options.bundle ? bundled : unbundled)(
      translation,
      options,
      shared ?? own,
    );
    folders.push({ path: options.out, files: new Map(files), sweep: "top" });
    if (shared === undefined) folders.push(runtimeFolderOf(own, runtime));
    else if (relative(own, shared) !== "") folders.push(runtimeFolderOf(own, []));
    for (const name of runtime) sharedExports.add(name);
  }
  if (shared !== undefined) folders.push(runtimeFolderOf(shared, sharedExports));
  return {
    files: folders
      .flatMap(({ path, files }) => [...files.keys()].map((name) => join(path, name)))
      .sort(),
    stale: syncFolders(folders, check).sort(),
    sources: [...sources],
  };
}

/** Writes a module for a schema. If it throws a `DfdlError` or an `OutputError`, nothing has changed. */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  checkOptions("generate", options, ["schema", "out"]);
  return generateTogether([options], { check: options.check }, new Set());
}
