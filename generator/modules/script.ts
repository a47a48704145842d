import type { Linkage } from "./linkage.js";

/** The module's TypeScript, and what makes a script of that once its types are stripped. */
export function printSource(linkage: Linkage): [source: string, wrap: (code: string) => string] {
  const values = [...linkage.reachable.keys()].filter(({ options }) => options.kind !== "type");
  const exported = [
    ...values.filter(({ options }) => options.isPublic).map((each) => linkage.nameOf(each)),
    ...linkage.api.reexports
      .filter(({ isType }) => !isType)
      .map((each) => linkage.bindingOf(each).identifier),
  ];
  const source = values.map((each) => linkage.statementOf(each)).join("\n");
  const imports = linkage.bindings.map(({ identifier }) => identifier);
  const wrap = (code: string) =>
    `"use strict";\nconst [${imports.join(", ")}] = runtime;\n${code}return { ${exported.join(", ")} };\n`;
  return [source, wrap];
}
