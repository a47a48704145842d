import ts from "typescript";

const strictest: ts.CompilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  target: ts.ScriptTarget.ES2022,
  types: [],
  skipDefaultLibCheck: true,
  noEmit: true,
};

export const resolutions = {
  nodenext: { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext },
  bundler: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
};

/** What tsc objects to under the flags that generated code promises to pass, a line for each. */
export function typeErrors(
  files: readonly string[],
  options: ts.CompilerOptions = resolutions.bundler,
): string[] {
  const program = ts.createProgram(files, { ...strictest, ...options });
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, code, messageText }) => {
    const place = file
      ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: `
      : "";
    return `${place}TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300)}`;
  });
}
