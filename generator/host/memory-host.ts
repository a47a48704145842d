import type { Host } from "./host.js";
import { rootedPath } from "./paths.js";

/** A host with only these files, by paths that use "/". Its working directory is the root. */
export function memoryHost(files: Readonly<Record<string, string | Uint8Array>>): Host {
  const byPath = new Map(
    Object.entries(files).map(([name, content]) => [rootedPath(name), { name, content }]),
  );
  return {
    resolve(path, from = "") {
      const folder = from.slice(0, from.lastIndexOf("/") + 1);
      const found = byPath.get(rootedPath(folder + path));
      return found && { name: found.name };
    },
    read(name) {
      const found = byPath.get(rootedPath(name));
      if (!found) throw new Error(`there is no file ${name}`);
      return found.content;
    },
  };
}
