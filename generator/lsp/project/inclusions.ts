import { readdirSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { isAbsolutePath, rootedPath } from "../../host/paths.js";
import { builtInSchema } from "../../schema/built-in-schemas.js";
import { locate } from "../../schema/locate.js";
import { readSchemaText } from "../../schema/schema-file.js";
import { unlessRefused } from "../text/refusals.js";
import { stampOf, type Files } from "./files.js";

/** So that a workspace as large as a home folder does not stall the editor. */
const maxFolders = 5000;

const directive =
  /<!--.*?-->|<[\w.-]*:?(?:include|import)\s[^<>]*?schemaLocation\s*=\s*["']([^"'<>]+)/gs;

function locationsIn(text: string): string[] {
  return [...text.matchAll(directive)].flatMap((match) => match[1]?.trim() ?? []);
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function schemasIn(roots: readonly string[], isDeep: boolean): string[] {
  const folders = [...roots];
  const found: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      if (name.startsWith(".") || name === "node_modules") continue;
      if (name.endsWith(".xsd")) found.push(join(folder, name));
      else if (isDeep && entry.isDirectory() && folders.length < maxFolders)
        folders.push(join(folder, name));
    }
  }
  return found;
}

/** How many folders two paths have in common. */
export function nearness(first: string, second: string): number {
  const [a, b] = [first.split(sep), second.split(sep)];
  const differing = a.findIndex((step, index) => step !== b[index]);
  return differing < 0 ? a.length : differing;
}

/** Which of the workspace's schemas include or import which. */
export class Inclusions {
  readonly #files: Files;
  #onDisk: readonly string[] = [];
  readonly #locations = new Map<string, { stamp: unknown; locations: readonly string[] }>();

  constructor(files: Files) {
    this.#files = files;
  }

  /** Lists the schemas under `folders`, and those beside the open files. */
  survey(folders: readonly string[]): void {
    const beside = new Set([...this.#files.open.keys()].filter(isAbsolute).map(dirname));
    this.#onDisk = [...schemasIn(folders, true), ...schemasIn([...beside], false)];
  }

  get schemas(): string[] {
    return [...new Set([...this.#files.open.keys(), ...this.#onDisk])];
  }

  /** The files of a schema, and `paths` with the folders in which its other locations are. */
  follow(entry: string, paths: readonly string[]): { reached: Set<string>; paths: string[] } {
    const search = { host: this.#files, paths: [...paths] };
    const reached = new Set([entry]);
    for (const file of reached) {
      for (const location of this.#locationsOf(file)) {
        const folder = !locate(location, file, search) && this.#folderWith(location, file);
        if (folder) search.paths.push(folder);
        const found = locate(location, file, search);
        if (found) reached.add(found.name);
      }
    }
    return { reached, paths: search.paths };
  }

  /** The schemas that reach a file and are reached by no other, which may be the file alone. */
  outermost(file: string, paths: readonly string[]): string[] {
    const includers = new Map<string, string[]>();
    const includersOf = (target: string) => {
      if (!includers.has(target)) includers.set(target, this.#includersOf(target, paths));
      return includers.get(target)!;
    };
    const above = (start: string) => {
      const found = new Set([start]);
      for (const each of found) for (const next of includersOf(each)) found.add(next);
      return [...found];
    };
    // Files may include one another, and then each of them is outermost.
    return above(file).filter((each) => above(each).every((other) => above(other).includes(each)));
  }

  #includersOf(target: string, paths: readonly string[]): string[] {
    const search = { host: this.#files, paths };
    const leadsThere = (location: string, from: string) => {
      const found = locate(location, from, search)?.name;
      if (found !== undefined) return found === target;
      const folder = this.#folderWith(location, from);
      return folder !== undefined && join(folder, location) === target;
    };
    const isNamesake = (location: string) =>
      location.includes("%") || target.endsWith(location.split(/[\\/]/).at(-1)!);
    return this.schemas.filter((from) =>
      this.#locationsOf(from).some((each) => isNamesake(each) && leadsThere(each, from)),
    );
  }

  /** The nearest folder that can stand for the root of a location such as /com/example/a.xsd. */
  #folderWith(location: string, from: string): string | undefined {
    const rooted = rootedPath(location);
    const isFromRoot = isAbsolutePath(location) || /^[^.].*\//.test(location);
    if (!isFromRoot || builtInSchema(rooted)) return undefined;
    const ending = rooted.replaceAll("/", sep);
    const [nearest] = this.schemas
      .filter((file) => file.endsWith(ending))
      .sort((a, b) => nearness(b, from) - nearness(a, from));
    return nearest?.slice(0, -ending.length);
  }

  #locationsOf(file: string): readonly string[] {
    const stamp = this.#files.open.get(file) ?? stampOf(file);
    let known = this.#locations.get(file);
    if (!known || known.stamp !== stamp) {
      const text = unlessRefused(() => readSchemaText(file, this.#files));
      known = { stamp, locations: locationsIn(text ?? "") };
      this.#locations.set(file, known);
    }
    return known.locations;
  }
}
