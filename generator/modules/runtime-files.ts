import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";

/* The package ships the runtime as source, which generated folders get a part of. */

const packageFile = createRequire(import.meta.url).resolve("dfdlc/package.json");
const sources = new Map<string, string>();
let exportingFiles: Map<string, string> | undefined;

/** `file` is relative to the runtime's folder, and has no extension. */
export function runtimeSource(file: string): string {
  if (!sources.has(file)) {
    const text = readFileSync(join(dirname(packageFile), "runtime-min", `${file}.ts`), "utf8");
    sources.set(file, text.replaceAll("\r\n", "\n"));
  }
  return sources.get(file)!;
}

/** The given files and all that they import, sorted. */
export function runtimeClosure(files: Iterable<string>): string[] {
  const found = new Set(files);
  for (const file of found) {
    for (const [, path] of runtimeSource(file).matchAll(/ from "(\.[^"]+)\.js";$/gm)) {
      found.add(posix.join(posix.dirname(file), path!));
    }
  }
  return [...found].sort();
}

const exportedName =
  /^export (?:abstract |async )?(?:class|const|function\*?|interface|let|type) ([\w$]+)/gm;

/** The file that declares an export of the runtime. */
export function runtimeFileOf(name: string): string {
  exportingFiles ??= new Map(
    runtimeClosure(["index"]).flatMap((file) =>
      [...runtimeSource(file).matchAll(exportedName)].map((match) => [match[1]!, file] as const),
    ),
  );
  const file = exportingFiles.get(name);
  if (file === undefined) throw new Error(`the runtime lacks ${name}`);
  return file;
}
