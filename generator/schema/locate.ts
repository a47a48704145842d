import type { Host, ResolvedFile } from "../host/host.js";
import { isAbsolutePath } from "../host/paths.js";

/** Where schemas are sought. */
export interface SearchPath {
  readonly host: Host;
  /** The folders and JARs against which absolute schema locations are resolved. */
  readonly paths: readonly string[];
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

function findFrom(location: string, from: string | undefined, host: Host) {
  for (const path of spellings(location)) {
    const found = host.resolve(path, from);
    if (found) return found;
  }
  return undefined;
}

export function findOnPaths(
  location: string,
  { host, paths }: SearchPath,
): ResolvedFile | undefined {
  for (const folder of paths) {
    const found = findFrom(location, folder.endsWith("/") ? folder : `${folder || "."}/`, host);
    if (found) return found;
  }
  return undefined;
}

const standardRoots = ["src/main/resources", "src/test/resources"];

/** The folders that a build would search for a file: its project's resources, or its own JAR. */
export function rootsAround(file: string, host: Host): string[] {
  for (const name of [file, host.resolve(file)?.identity ?? file]) {
    const path = name.replaceAll("\\", "/");
    const jar = /^.*\.jar(?=\/)/i.exec(path);
    if (jar) return [jar[0]];
    const [, project = "", own] = /^(.*\/)?(src\/(?:main|test)\/resources)\//.exec(path) ?? [];
    if (own) return [...new Set([own, ...standardRoots])].map((root) => project + root);
  }
  return [];
}

/** Without `from`, the working directory is taken for the project. */
function findInProject(location: string, from: string | undefined, host: Host) {
  const paths = from === undefined ? standardRoots : rootsAround(from, host);
  return findOnPaths(location, { host, paths });
}

/** As `locate`, but a relative location is only ever relative to `from`. */
export function locateStrictly(
  location: string,
  from: string | undefined,
  search: SearchPath,
): ResolvedFile | undefined {
  if (!spellings(location).some(isAbsolutePath))
    return findFrom(location, from ?? "./", search.host);
  return (
    findOnPaths(location, search) ??
    findFrom(location, undefined, search.host) ??
    findInProject(location, from, search.host)
  );
}

/**
 * The file that a location names. An absolute location is sought under each of `paths`, then as it
 * stands. A relative one is sought beside the file `from`, or without one in the working
 * directory, then under `paths`. The resources of the project come last.
 * Nothing is fetched from a network.
 */
export function locate(
  location: string,
  from: string | undefined,
  search: SearchPath,
): ResolvedFile | undefined {
  return (
    locateStrictly(location, from, search) ??
    findOnPaths(location, search) ??
    findInProject(location, from, search.host)
  );
}

/** The schema that a user names: a file, or else a location. */
export function locateFirst(schema: string, search: SearchPath): ResolvedFile | undefined {
  return search.host.resolve(schema) ?? locate(schema, undefined, search);
}
