import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { SchemaError } from "../diagnostics/diagnostics.js";
import type { Host, ResolvedFile } from "../host/host.js";
import { openJar } from "./jar.js";

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** A JAR stands for a folder, so lib/a.jar/com/b.xsd is a file in one. */
function placeInJar(path: string): { readonly jar: string; readonly entry: string } | undefined {
  for (const { index } of path.matchAll(/(?<=\.(?:jar|zip))[\\/]/gi)) {
    const jar = path.slice(0, index);
    if (isFile(jar)) return { jar, entry: path.slice(index + 1).replaceAll(sep, "/") };
  }
  return undefined;
}

/** The file itself, or the JAR that it is in. */
export function storedFileOf(path: string): string {
  return placeInJar(path)?.jar ?? path;
}

function resolveInJar(name: string): ResolvedFile | undefined {
  const place = placeInJar(name);
  if (!place) return undefined;
  const { jar, entry } = place;
  try {
    return openJar(jar).has(entry) ? { name, identity: join(realpathSync(jar), entry) } : undefined;
  } catch (error) {
    const reason = error instanceof RangeError ? "it is damaged" : (error as Error).message;
    const location = { file: jar, line: 1, column: 1 };
    throw new SchemaError([
      { severity: "error", message: `the JAR cannot be read: ${reason}`, location },
    ]);
  }
}

/** A file, which may be in a JAR. */
export function readBytes(name: string): Uint8Array {
  const place = placeInJar(name);
  return place ? openJar(place.jar).read(place.entry) : readFileSync(name);
}

/** The file system, in which a JAR is a folder. */
export const nodeHost: Host = {
  resolve(path, from) {
    const name = from === undefined ? path : join(from.endsWith("/") ? from : dirname(from), path);
    return isFile(name) ? { name, identity: realpathSync(name) } : resolveInJar(name);
  },
  read: readBytes,
};
