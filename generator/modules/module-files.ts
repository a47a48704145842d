import { quoted, type Declaration, type Imported } from "../../templates/code/code.js";
import { PublicDeclaration } from "../../templates/code/surface.js";
import type { Linkage, PluginExport, PrintOptions } from "./linkage.js";
import { assignFiles } from "./reachable.js";
import { runtimeFileOf } from "./runtime-manifest.js";
import { withExtension, type ImportExtension } from "./import-extension.js";

export interface SourceOptions extends Pick<PrintOptions, "marks"> {
  /** The runtime's folder, such as "./runtime". */
  readonly runtime: string;
  /** The specifier by which to import a plug-in. */
  plugin(plugin: PluginExport): string;
  readonly extension?: ImportExtension;
  /** Put everything in index.ts. */
  readonly isOneFile?: boolean;
}

export interface SourceFiles<Text = string> {
  /** The text of each module, by file name. */
  readonly modules: ReadonlyMap<string, Text>;
  /** The exports of the runtime that they name. See `printRuntime`. */
  readonly runtime: readonly string[];
}

/** One statement that imports or exports. A name may have an `as`. */
export interface Clause {
  readonly specifier: string;
  readonly isTypeOnly: boolean;
  readonly names: readonly { readonly name: string; readonly isTypeOnly: boolean }[];
}

/** What one file of a generated module holds. */
export interface FileContent {
  readonly imports: readonly Clause[];
  readonly reexports: readonly Clause[];
  readonly declarations: readonly Declaration[];
  /** Has those of other files too. */
  readonly exported: ReadonlySet<Declaration>;
}

/** Gathers the import or the export statements of one file. */
class Clauses {
  /** For each specifier, whether each name is only a type. */
  readonly #names = new Map<string, Map<string, boolean>>();

  add(specifier: string, name: string, isType: boolean): void {
    const names = this.#names.get(specifier) ?? new Map<string, boolean>();
    this.#names.set(specifier, names.set(name, isType && names.get(name) !== false));
  }

  list(): Clause[] {
    // Siblings keep the order of their use, so that a bundle starts with the plain parser.
    const specifiers = [...this.#names.keys()];
    const isSibling = (specifier: string) => /^\.\/\w+(\.[jt]s)?$/.test(specifier);
    const ordered = [
      ...specifiers.filter((each) => !isSibling(each)).sort(),
      ...specifiers.filter(isSibling),
    ];
    return ordered.map((specifier) => {
      const known = this.#names.get(specifier)!;
      const isTypeOnly = [...known.values()].every((isType) => isType);
      const names = [...known.keys()]
        .sort()
        .map((name) => ({ name, isTypeOnly: known.get(name)! && !isTypeOnly }));
      return { specifier, isTypeOnly, names };
    });
  }
}

/** Splits the declarations into modules that import what they use, and has each printed. */
export function printFiles<Text>(
  linkage: Linkage,
  options: SourceOptions,
  print: (content: FileContent) => Text,
): SourceFiles<Text> {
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
    const specifier = withExtension(`./${files.get(declaration)}`, options.extension);
    clauses.add(specifier, linkage.nameOf(declaration), isType);
    exported.add(declaration);
  };
  const addImported = (clauses: Clauses, imported: Imported) => {
    const { exportedName, identifier, plugin } = linkage.bindingOf(imported);
    const source = /^[\w$]+$/.test(exportedName) ? exportedName : quoted(exportedName);
    const name = source === identifier ? source : `${source} as ${identifier}`;
    if (plugin) return clauses.add(options.plugin(plugin), name, false);
    runtime.add(exportedName);
    const file = `${options.runtime}/${runtimeFileOf(exportedName)}`;
    clauses.add(withExtension(file, options.extension), name, imported.isType);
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

  const modules = [...imports].map(([file, clauses]): [string, Text] => {
    const content = {
      imports: clauses.list(),
      reexports: file === "index" ? reexports.list() : [],
      declarations: [...reachable.keys()].filter((each) => files.get(each) === file),
      exported,
    };
    return [`${file}.ts`, print(content)];
  });
  return { modules: new Map(modules), runtime: [...runtime] };
}

function printClauses(keyword: "import" | "export", clauses: readonly Clause[]): string {
  const statements = clauses.map(({ specifier, isTypeOnly, names }) => {
    const list = names.map(({ name, isTypeOnly }) => (isTypeOnly ? `type ${name}` : name));
    return `${keyword}${isTypeOnly ? " type" : ""} { ${list.join(", ")} } from ${quoted(specifier)};`;
  });
  return statements.join("\n");
}

/** A file as the templates wrote it, which leaves out any public type. */
export function printTokens(
  linkage: Linkage,
  { imports, reexports, declarations, exported }: FileContent,
  options: PrintOptions,
): string {
  const sections = [
    printClauses("import", imports),
    printClauses("export", reexports),
    ...declarations
      .filter((each) => !(each instanceof PublicDeclaration && each.options.kind === "type"))
      .map((each) => linkage.print(each, exported.has(each), options)),
  ];
  return `${sections.filter((section) => section !== "").join("\n\n")}\n`;
}

/** TypeScript that is only fit to have its types stripped, and so is made without ts-morph. */
export function printForStripping(linkage: Linkage, options: SourceOptions): SourceFiles {
  return printFiles(linkage, options, (content) => printTokens(linkage, content, options));
}
