import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** A location is a URI reference, but is often written as a plain path. */
function spellings(location: string): string[] {
  const path = location.trim().replace(/^file:(\/\/(?=\/))?/, "");
  try {
    return [...new Set([path, decodeURIComponent(path)])];
  } catch {
    return [path];
  }
}

function search(location: string, folders: readonly string[]): string | undefined {
  const names = spellings(location);
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(isFile);
}

/** As `locate`, but a relative location is only ever relative to `from`. */
export function locateStrictly(
  location: string,
  from: string | undefined,
  paths: readonly string[],
): string | undefined {
  const names = spellings(location);
  if (names.some((name) => isAbsolute(name))) return search(location, paths) ?? names.find(isFile);
  return search(location, [from === undefined ? "." : dirname(from)]);
}

/**
 * The file that a location names. An absolute location is sought under each of `paths`, then on
 * the file system. A relative one is sought beside the file `from`, or without one in the working
 * directory, then under `paths`. Nothing is fetched from a network.
 */
export function locate(
  location: string,
  from: string | undefined,
  paths: readonly string[],
): string | undefined {
  return locateStrictly(location, from, paths) ?? search(location, paths);
}
