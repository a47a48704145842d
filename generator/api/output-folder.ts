import { randomUUID } from "node:crypto";
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { signature } from "../modules/signature.js";
import { OutputError } from "./errors.js";

/** Files that dfdlc manages, by their paths within a folder. */
export interface OutputFolder {
  readonly path: string;
  readonly files: ReadonlyMap<string, string>;
  /** Which of the files that were generated earlier go when they are no longer wanted. */
  readonly sweep: "top" | "all" | "none";
}

function isSigned(text: string, name: string): boolean {
  return text.split("\n", 1)[0]!.includes(signature(name));
}

function statusOf(path: string) {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Git may have changed the line ends. */
function readText(file: string): string {
  return readFileSync(file, "utf8").replaceAll("\r\n", "\n");
}

function listSources(folder: string, isDeep: boolean): string[] {
  if (!statusOf(join(folder, ".") + "/")?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile())
      return /\.(?:ts|js|map)$|^package\.json$/.test(entry.name) ? [entry.name] : [];
    const inner = isDeep && entry.isDirectory() ? listSources(join(folder, entry.name), true) : [];
    return inner.map((name) => `${entry.name}/${name}`);
  });
}

/** Undefined text is a file that does not exist. */
interface Change {
  readonly file: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
  readonly isForeign?: boolean;
}

function changesIn({ path, files, sweep }: OutputFolder): Change[] {
  const changes: Change[] = [];
  for (const [name, after] of files) {
    const file = join(path, name);
    const status = statusOf(file);
    const before = status?.isFile() ? readText(file) : undefined;
    const isForeign = status !== undefined && !isSigned(before ?? "", name);
    if (before !== after) changes.push({ file, before, after, isForeign });
  }
  for (const name of sweep === "none" ? [] : listSources(path, sweep === "all").sort()) {
    if (files.has(name)) continue;
    const file = join(path, name);
    const before = readText(file);
    if (isSigned(before, name)) changes.push({ file, before, after: undefined });
  }
  return changes;
}

function removeEmptyFolders(folder: string, isKept: (folder: string) => boolean): void {
  for (let each = folder; !isKept(each) && readdirSync(each).length === 0; each = dirname(each))
    rmdirSync(each);
}

/** Writes every file beside its place before it renames any, and undoes it all on a failure. */
function apply(changes: readonly Change[]): void {
  const undo: (() => void)[] = [];
  const stamp = randomUUID();
  const temporaryOf = (file: string) => join(dirname(file), `.${basename(file)}.${stamp}.tmp`);
  try {
    for (const { file, after } of changes) {
      if (after === undefined) continue;
      const created = mkdirSync(dirname(file), { recursive: true });
      if (created !== undefined) undo.push(() => rmSync(created, { recursive: true, force: true }));
      undo.push(() => rmSync(temporaryOf(file), { force: true }));
      writeFileSync(temporaryOf(file), after, { flag: "wx" });
    }
    for (const { file, before, after } of changes) {
      if (after === undefined) rmSync(file);
      else renameSync(temporaryOf(file), file);
      undo.push(() => (before === undefined ? rmSync(file) : writeFileSync(file, before)));
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new OutputError(`cannot write the output: ${(error as Error).message}`, { cause: error });
  }
}

/** Brings the folders up to date, unless it is only to `check`. Returns the files that were not. */
export function syncFolders(folders: readonly OutputFolder[], check: boolean): string[] {
  const changes = folders.flatMap(changesIn);
  if (!check) {
    const foreign = changes.find(({ isForeign }) => isForeign);
    if (foreign)
      throw new OutputError(`will not overwrite ${foreign.file}, which dfdlc did not write`);
    apply(changes);
    for (const { path, sweep } of folders) {
      const isOutside = (folder: string) =>
        !join(folder, "/").startsWith(join(path, "/")) || !statusOf(folder)?.isDirectory();
      for (const { file, after } of sweep === "all" ? changes : []) {
        if (after === undefined) removeEmptyFolders(dirname(file), isOutside);
      }
    }
  }
  return changes.map(({ file }) => file);
}
