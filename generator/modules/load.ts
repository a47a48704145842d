import { compileFunction } from "node:vm";
import { transform } from "esbuild";
import type { Linkage } from "./linkage.js";

/** The module as the body of a function, whose parameter `runtime` lists its imports. */
export async function printScript(linkage: Linkage): Promise<string> {
  const values = [...linkage.reachable.keys()].filter(({ options }) => options.kind !== "type");
  const exported = [
    ...values.filter(({ options }) => options.isPublic).map((each) => linkage.nameOf(each)),
    ...linkage.api.reexports
      .filter(({ isType }) => !isType)
      .map((each) => linkage.bindingOf(each).identifier),
  ];
  const source = values.map((each) => linkage.statementOf(each)).join("\n");
  const { code } = await transform(source, { loader: "ts", logLevel: "silent" });
  const imports = linkage.bindings.map(({ identifier }) => identifier);
  return `"use strict";\nconst [${imports.join(", ")}] = runtime;\n${code}return { ${exported.join(", ")} };\n`;
}

/**
 * Runs the script against the runtime that is already loaded. Unlike an imported module, the result
 * can be collected once nothing refers to it. `filename` is for stack traces.
 */
export function runScript(linkage: Linkage, script: string, filename: string): object {
  const run = compileFunction(script, ["runtime"], { filename }) as (imports: unknown[]) => object;
  return run(linkage.bindings.map(({ value }) => value));
}
