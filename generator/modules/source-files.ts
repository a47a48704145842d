import {
  quoted,
  type Declaration,
  type Imported,
  type ModuleFile,
} from "../../templates/code/code.js";
import type { Linkage, PluginExport, PrintOptions } from "./linkage.js";
import { assignFiles } from "./reachable.js";
import { runtimeClosure, runtimeFileOf } from "./runtime-files.js";

export interface SourceOptions extends Pick<PrintOptions, "marks"> {
  /** The runtime's folder, such as "./runtime". */
  readonly runtime: string;
  /** The specifier by which to import a plug-in. */
  plugin(plugin: PluginExport): string;
  /** Put everything in index.ts. */
  readonly isOneFile?: boolean;
}

export interface SourceFiles {
  /** The text of each module, by file name. */
  readonly modules: ReadonlyMap<string, string>;
  /** The runtime files that they need, directly or not. */
  readonly runtime: readonly string[];
}

/** The import or the export statements of one file. */
class Clauses {
  /** For each specifier, whether each name is only a type. */
  readonly #names = new Map<string, Map<string, boolean>>();

  add(specifier: string, name: string, isType: boolean): void {
    const names = this.#names.get(specifier) ?? new Map<string, boolean>();
    this.#names.set(specifier, names.set(name, isType && names.get(name) !== false));
  }

  print(keyword: "import" | "export"): string {
    // Siblings keep the order of their use, so that a bundle starts with the plain parser.
    const specifiers = [...this.#names.keys()];
    const isSibling = (specifier: string) => /^\.\/\w+\.js$/.test(specifier);
    const ordered = [
      ...specifiers.filter((each) => !isSibling(each)).sort(),
      ...specifiers.filter(isSibling),
    ];
    const statements = ordered.map((specifier) => {
      const names = this.#names.get(specifier)!;
      const areTypes = [...names.values()].every((isType) => isType);
      const list = [...names.keys()]
        .sort()
        .map((name) => (names.get(name) && !areTypes ? `type ${name}` : name));
      return `${keyword}${areTypes ? " type" : ""} { ${list.join(", ")} } from ${quoted(specifier)};`;
    });
    return statements.join("\n");
  }
}

/** Splits the declarations into TypeScript modules that import what they use. */
export function printSourceFiles(linkage: Linkage, options: SourceOptions): SourceFiles {
  const { reachable, api } = linkage;
  const files = options.isOneFile
    ? new Map([...reachable.keys()].map((each) => [each, "index" as const]))
    : assignFiles(reachable);
  const imports = new Map([...new Set(files.values())].map((file) => [file, new Clauses()]));
  const reexports = new Clauses();
  const exported = new Set<Declaration>();
  const runtime = new Set<string>();

  const addSibling = (clauses: Clauses, declaration: Declaration) => {
    const isType = declaration.options.kind === "type";
    clauses.add(`./${files.get(declaration)}.js`, linkage.nameOf(declaration), isType);
    exported.add(declaration);
  };
  const addImported = (clauses: Clauses, imported: Imported) => {
    const { exportedName, identifier, plugin } = linkage.bindingOf(imported);
    const source = /^[\w$]+$/.test(exportedName) ? exportedName : quoted(exportedName);
    const name = source === identifier ? source : `${source} as ${identifier}`;
    if (plugin) return clauses.add(options.plugin(plugin), name, false);
    const file = runtimeFileOf(exportedName);
    runtime.add(file);
    clauses.add(`${options.runtime}/${file}.js`, name, imported.isType);
  };

  for (const [declaration, uses] of reachable) {
    const file = files.get(declaration)!;
    const clauses = imports.get(file)!;
    for (const used of uses.declarations) if (files.get(used) !== file) addSibling(clauses, used);
    for (const imported of uses.imports) addImported(clauses, imported);
    if (!declaration.options.isPublic) continue;
    if (file === "index") exported.add(declaration);
    else addSibling(reexports, declaration);
  }
  for (const imported of api.reexports) addImported(reexports, imported);

  const printFile = (file: ModuleFile, clauses: Clauses) => {
    const own = [...reachable.keys()].filter((each) => files.get(each) === file);
    const sections = [
      clauses.print("import"),
      file === "index" ? reexports.print("export") : "",
      ...own.map((each) => linkage.print(each, exported.has(each), options)),
    ];
    return `${sections.filter((section) => section !== "").join("\n\n")}\n`;
  };
  return {
    modules: new Map(
      [...imports].map(([file, clauses]) => [`${file}.ts`, printFile(file, clauses)]),
    ),
    runtime: runtimeClosure(runtime),
  };
}
