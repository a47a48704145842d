import type { TsConfigJson } from "get-tsconfig";
import type { ImportExtension } from "../modules/import-extension.js";

/* The usual output is TypeScript that imports "./parse.js". A project gets another form only if it could not load that. */

/** What the files around an output folder say of how its code will be loaded. */
export interface NearestProject {
  /** That of the nearest package.json: "none" if it has no type, and undefined if there is none. */
  readonly packageType: "module" | "commonjs" | "none" | undefined;
  readonly scripts: readonly string[];
  /** Those of the nearest tsconfig.json, with what it extends. */
  readonly compilerOptions: TsConfigJson.CompilerOptions | undefined;
  /** Whether the package depends on one of some tools, or has a configuration for it. */
  uses(...tools: string[]): boolean;
}

/** The defaults come from the package.json and tsconfig.json that are nearest to the output. */
export interface ModuleOptions {
  /** Whether the output is loaded by `import` or by `require`. */
  readonly module?: "esm" | "cjs" | undefined;
  /** How the TypeScript files name one another: "./parse.js", "./parse.ts" or "./parse". */
  readonly importExtension?: ImportExtension | undefined;
}

export interface OutputForm {
  /** Write the TypeScript files. */
  readonly hasSources: boolean;
  readonly importExtension: ImportExtension;
  /** The format of index.js, if there is one. */
  readonly bundle: "esm" | "cjs" | undefined;
  /** The type for a package.json in the folder, where the project's own says otherwise. */
  readonly packageType: "module" | "commonjs" | undefined;
}

type Choices = ModuleOptions & { readonly bundle?: boolean | undefined };

const bundlers = ["vite", "webpack", "rollup", "esbuild", "parcel", "next", "@rspack/core"];
const typeScriptRunners = ["typescript", "tsx", "ts-node", "vitest", "jest", "bun", "@types/bun"];
/** These look for "./parse.js" under that name alone. */
const literalResolvers = ["jest", "webpack", "next", "ts-node"];

/** What `tsc` makes of a module. "node" is what the nearest package.json says. */
function emitOf({ compilerOptions }: NearestProject): "node" | "cjs" | "esm" | undefined {
  if (!compilerOptions) return undefined;
  const module = compilerOptions.module?.toLowerCase() ?? "commonjs";
  return module.startsWith("node") ? "node" : module === "commonjs" ? "cjs" : "esm";
}

function runsTypeScriptItself({ compilerOptions, scripts, uses }: NearestProject): boolean {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = compilerOptions ?? {};
  if (rewriteRelativeImportExtensions) return true;
  if (allowImportingTsExtensions) return !uses(...bundlers);
  const startsNode = /(^|[\s;&|])node\s(?![^;&|]*\b(tsx|ts-node)\b)[^;&|]*\.m?ts\b/;
  return !compilerOptions && (uses("deno") || scripts.some((each) => startsNode.test(each)));
}

function defaultExtension(project: NearestProject): ImportExtension {
  if (runsTypeScriptItself(project)) return "ts";
  const { packageType, compilerOptions, uses } = project;
  const emit = emitOf(project);
  // Node.js needs the extension in the ES modules that tsc writes.
  const isRunAsEsm =
    emit === "node"
      ? packageType === "module" || compilerOptions?.verbatimModuleSyntax
      : emit === "esm" && !compilerOptions?.noEmit && !uses(...bundlers);
  return uses(...literalResolvers) && !isRunAsEsm ? "none" : "js";
}

function asEsm(project: NearestProject, isNeeded: boolean): OutputForm["packageType"] {
  const { packageType } = project;
  return isNeeded && packageType !== undefined && packageType !== "module" ? "module" : undefined;
}

function bundleForm(project: NearestProject, { module }: Choices): OutputForm {
  const { packageType, uses } = project;
  const isBundled = emitOf(project) === "esm" || uses(...bundlers, "deno");
  const isCommonJs = packageType === "commonjs" || packageType === "none";
  const bundle = module ?? (isCommonJs && !isBundled ? "cjs" : "esm");
  const form = { hasSources: false, importExtension: "js", bundle } as const;
  if (bundle === "cjs")
    return { ...form, packageType: packageType === "module" ? "commonjs" : undefined };
  return { ...form, packageType: asEsm(project, module === "esm" || packageType === "commonjs") };
}

export function outputFormOf(project: NearestProject, choices: Choices): OutputForm {
  if (choices.bundle) return bundleForm(project, choices);
  const { packageType, compilerOptions, uses } = project;
  const { module, importExtension = defaultExtension(project) } = choices;
  const emit = emitOf(project);
  const isCommonJs = packageType === "commonjs" || packageType === "none";
  const emitsCommonJs = emit === "cjs" || (emit === "node" && packageType !== "module");
  // Under this setting, tsc refuses to turn `import` into `require`.
  const isRefused = emitsCommonJs && compilerOptions?.verbatimModuleSyntax === true;
  const sources = { hasSources: true, importExtension, bundle: undefined, packageType: undefined };
  if (module === "cjs") {
    const isCompiled = emitsCommonJs && !isRefused && !compilerOptions?.noEmit;
    return isCompiled ? sources : bundleForm(project, choices);
  }
  const isStripped = importExtension === "ts" && (!emitsCommonJs || isRefused);
  if (module === "esm" || isStripped) return { ...sources, packageType: asEsm(project, true) };
  if (isRefused) {
    // tsc copies no JavaScript to its outDir.
    if (!compilerOptions.outDir) return bundleForm(project, { module: "cjs" });
    return { ...sources, packageType: asEsm(project, true) };
  }
  const hasNoLoader = !compilerOptions && !uses(...bundlers, ...typeScriptRunners, "deno");
  return isCommonJs && hasNoLoader && !choices.importExtension
    ? { ...sources, bundle: "cjs" }
    : sources;
}
