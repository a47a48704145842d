import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { getTsconfig, type TsConfigJson } from "get-tsconfig";
import { signature } from "../modules/signature.js";
import type { NearestProject } from "./output-form.js";

interface Manifest {
  readonly type?: unknown;
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

function* foldersFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersFrom(dirname(folder));
}

/** One that dfdlc wrote does not count, and neither does one that no tool could read. */
function readManifest(folder: string): Manifest | undefined {
  try {
    const text = readFileSync(join(folder, "package.json"), "utf8").replace(/^\ufeff/, "");
    if (text.includes(signature("package.json"))) return undefined;
    return (JSON.parse(text) as Manifest | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function readCompilerOptions(folder: string): TsConfigJson.CompilerOptions | undefined {
  try {
    const found = getTsconfig(folder);
    return found ? (found.config.compilerOptions ?? {}) : undefined;
  } catch {
    // It extends one that is not installed yet. The project compiles TypeScript all the same.
    return {};
  }
}

/** A tool is known by a name such as "jest", "jest.config.js" or "deno.json". */
function toolsIn(folder: string, manifest: Manifest | undefined): Set<string> {
  const configurations = readdirSync(folder).flatMap(
    (name) => /^(deno(?=\.jsonc?$)|[\w-]+(?=\.config\.\w+$))/.exec(name)?.[0] ?? [],
  );
  const { dependencies, devDependencies } = manifest ?? {};
  return new Set([...configurations, ...Object.keys({ ...dependencies, ...devDependencies })]);
}

export function nearestProject(out: string): NearestProject {
  const isDenoRoot = (folder: string) =>
    ["deno.json", "deno.jsonc"].some((name) => existsSync(join(folder, name)));
  const root = [...foldersFrom(resolve(out))].find(
    (each) => readManifest(each) || isDenoRoot(each),
  );
  const manifest = root === undefined ? undefined : readManifest(root);
  const tools = root === undefined ? new Set() : toolsIn(root, manifest);
  const type = manifest?.type;
  return {
    packageType: manifest && (type === "module" || type === "commonjs" ? type : "none"),
    scripts: Object.values(manifest?.scripts ?? {}).map(String),
    compilerOptions: readCompilerOptions(resolve(out)),
    uses: (...names) => names.some((name) => tools.has(name)),
  };
}
