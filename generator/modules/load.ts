import { compileFunction } from "node:vm";
import { transform, transformSync } from "esbuild";
import type { Linkage } from "./linkage.js";
import { printSource } from "./script.js";

const transformOptions = { loader: "ts", logLevel: "silent" } as const;

/** The module as the body of a function, whose parameter `runtime` lists its imports. */
export async function printScript(linkage: Linkage): Promise<string> {
  const [source, wrap] = printSource(linkage);
  return wrap((await transform(source, transformOptions)).code);
}

export function printScriptNow(linkage: Linkage): string {
  const [source, wrap] = printSource(linkage);
  return wrap(transformSync(source, transformOptions).code);
}

/**
 * Runs the script against the runtime that is already loaded. Unlike an imported module, the result
 * can be collected once nothing refers to it. `filename` is for stack traces.
 */
export function runScript(linkage: Linkage, script: string, filename: string): object {
  const run = compileFunction(script, ["runtime"], { filename }) as (imports: unknown[]) => object;
  return run(linkage.bindings.map(({ value }) => value));
}
