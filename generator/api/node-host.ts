import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Host } from "../host/host.js";

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The file system. */
export const nodeHost: Host = {
  resolve(path, from) {
    const name = from === undefined ? path : join(from.endsWith("/") ? from : dirname(from), path);
    return isFile(name) ? { name, identity: realpathSync(name) } : undefined;
  },
  read: (name) => readFileSync(name),
};
