import {
  runtimeFileOf,
  runtimeFiles,
  type RuntimeDeclaration,
  type RuntimeFile,
  type RuntimeImport,
} from "./runtime-manifest.js";
import { withExtension, type ImportExtension } from "./import-extension.js";

/* A generated module gets the declarations of the runtime that it reaches, and no others. */

/** For each file, the names that are reached in it: its own, and those that it imports. */
type Reached = ReadonlyMap<string, ReadonlySet<string>>;

function reach(exports: Iterable<string>, form: "declarations" | "ambient"): Reached {
  const reached = new Map<string, Set<string>>();
  const queue = [...exports].map((name) => [runtimeFileOf(name), name] as const);
  for (const [file, name] of queue) {
    const names = reached.get(file) ?? new Set<string>();
    if (names.has(name)) continue;
    reached.set(file, names.add(name));
    const { imports, [form]: declarations } = runtimeFiles.get(file)!;
    const source = imports.find((each) => each.names.some((imported) => imported.name === name));
    if (source) queue.push([source.file, name]);
    for (const each of declarations) {
      if (each.name === name) queue.push(...each.uses.map((used) => [file, used] as const));
    }
  }
  return new Map([...reached].sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** As prettier would have it. */
function printImport(
  { specifier: written, names }: RuntimeImport,
  extension: ImportExtension,
): string {
  const specifier = withExtension(written.slice(0, -".js".length), extension);
  const areTypes = names.every(({ isType }) => isType);
  const list = names.map(({ name, isType }) => (isType && !areTypes ? `type ${name}` : name));
  const statement = (inside: string) =>
    `import${areTypes ? " type" : ""} {${inside}} from "${specifier}";`;
  const line = statement(` ${list.join(", ")} `);
  const fits = line.length <= 100 || list.length === 1;
  return fits ? line : statement(`\n${list.map((name) => `  ${name},\n`).join("")}`);
}

function printDeclarations(all: readonly RuntimeDeclaration[], kept: ReadonlySet<string>): string {
  let printed = "";
  let startsParagraph = false;
  for (const { name, text } of all) {
    startsParagraph ||= text.startsWith("\n\n");
    if (!kept.has(name)) continue;
    // A variable that has lost a user may now be only written, which tsc allows if it is exported.
    const hasLostUser = all.some((each) => each.uses.includes(name) && !kept.has(each.name));
    const statement = hasLostUser ? text.replace(/^let /m, "export let ") : text;
    printed += (startsParagraph ? "\n\n" : "\n") + statement.trimStart();
    startsParagraph = false;
  }
  return printed.trimStart();
}

function printFile(
  file: RuntimeFile,
  kept: ReadonlySet<string>,
  extension: ImportExtension,
): string {
  const { preamble, header, imports, declarations } = file;
  const needed = imports
    .map((each) => ({ ...each, names: each.names.filter(({ name }) => kept.has(name)) }))
    .filter(({ names }) => names.length > 0);
  const sections = [
    needed.map((each) => printImport(each, extension)).join("\n"),
    header,
    printDeclarations(declarations, kept),
  ];
  return `${preamble}${sections.filter((section) => section !== "").join("\n\n")}\n`;
}

/** The source of the given exports and of all that they need, by file, without an extension. */
export function printRuntime(
  exports: Iterable<string>,
  extension: ImportExtension = "js",
): Map<string, string> {
  const files = [...reach(exports, "declarations")];
  return new Map(
    files.map(([file, kept]) => [file, printFile(runtimeFiles.get(file)!, kept, extension)]),
  );
}

/** What a .d.ts needs to say of the given exports, a statement at a time. */
export function ambientRuntime(exports: Iterable<string>): string[] {
  return [...reach(exports, "ambient")].flatMap(([file, kept]) =>
    runtimeFiles
      .get(file)!
      .ambient.filter(({ name }) => kept.has(name))
      .map(({ text }) => text),
  );
}
