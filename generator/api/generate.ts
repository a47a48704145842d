import { join, relative } from "node:path";
import { ConfigError } from "./errors.js";
import { checkOptions } from "./option-checks.js";
import { syncFolders, type OutputFolder } from "./output-folder.js";
import { outputFormOf, type OutputForm } from "./output-form.js";
import { startSurfaceThread } from "./surface-thread.js";
import { translate } from "./translate.js";
import type { GenerateOptions, GenerateResult } from "./types.js";

function commonForm(
  [first, ...others]: readonly OutputForm[],
  runtime: string,
): OutputForm | undefined {
  const differs = ({ importExtension, packageType }: OutputForm) =>
    importExtension !== first!.importExtension || packageType !== first!.packageType;
  if (!others.some(differs)) return first;
  throw new ConfigError(
    `the schemas that share ${runtime} need the same module and importExtension; set them at the top`,
  );
}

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
  const { moduleOutput, runtimeFolderOf } = await import("./module-output.js");
  const { nearestProject } = await import("./nearest-project.js");
  const folders: OutputFolder[] = [];
  const sharedExports = new Set<string>();
  const sharingForms: OutputForm[] = [];
  for (const options of jobs) {
    const translation = await translate(options, sources);
    const own = join(options.out, "runtime");
    const form = outputFormOf(nearestProject(options.out), options);
    const { files, runtime } = await moduleOutput(translation, options, form, shared ?? own);
    folders.push({ path: options.out, files: new Map(files), sweep: "top" });
    if (shared === undefined) folders.push(runtimeFolderOf(own, runtime, form));
    else if (relative(own, shared) !== "") folders.push(runtimeFolderOf(own, []));
    for (const name of runtime) sharedExports.add(name);
    if (form.hasSources) sharingForms.push(form);
  }
  if (shared !== undefined) {
    folders.push(runtimeFolderOf(shared, sharedExports, commonForm(sharingForms, shared), true));
  }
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
