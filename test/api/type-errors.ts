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

/** What a project has if it sets none of these. */
export const withoutStrict: ts.CompilerOptions = {
  strict: false,
  noUncheckedIndexedAccess: false,
  exactOptionalPropertyTypes: false,
};

export const resolutions = {
  nodenext: { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext },
  bundler: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
};

/** Parsing the standard library takes longer than checking a module against it. */
const libraries = new Map<string, ts.SourceFile | undefined>();

function hostFor(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (file, ...rest) => {
    if (!file.startsWith(host.getDefaultLibLocation!())) return host.getSourceFile(file, ...rest);
    if (!libraries.has(file)) libraries.set(file, host.getSourceFile(file, ...rest));
    return libraries.get(file);
  };
  return { ...host, getSourceFile };
}

/** A program under the flags that generated code promises to pass. */
export function programOf(files: readonly string[], options: ts.CompilerOptions): ts.Program {
  const settings = { ...strictest, ...options };
  return ts.createProgram(files, settings, hostFor(settings));
}

/** What tsc objects to, a line for each. */
export function errorsIn(program: ts.Program): string[] {
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, code, messageText }) => {
    const place = file
      ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: `
      : "";
    return `${place}TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300)}`;
  });
}

export function typeErrors(
  files: readonly string[],
  options: ts.CompilerOptions = resolutions.bundler,
): string[] {
  return errorsIn(programOf(files, options));
}
