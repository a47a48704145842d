import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { nodeHost, readBytes } from "../api/node-host.js";
import { rootsAround } from "../schema/locate.js";
import { CaseFailure } from "./types.js";

/** Finds the files that a TDML file names. */
export class Resources {
  readonly #folder: string;
  readonly #paths: readonly string[];

  constructor(tdmlFile: string, paths: readonly string[]) {
    this.#folder = dirname(tdmlFile);
    this.#paths = [...paths, ...rootsAround(tdmlFile, nodeHost)];
  }

  /** IBM's suites name folders that they do not ship, so the bare file name is the last resort. */
  locate(location: string): string {
    const path = location.startsWith("file:") ? fileURLToPath(location) : location;
    const found = [
      resolve(this.#folder, path),
      ...this.#paths.map((folder) => resolve(join(folder, path))),
      resolve(path),
      resolve(this.#folder, basename(path)),
    ].find((each) => nodeHost.resolve(each));
    if (found === undefined) throw new CaseFailure(`cannot find the file ${location}`);
    return found;
  }

  read(location: string): Uint8Array {
    return new Uint8Array(readBytes(this.locate(location)));
  }
}

/** Keeps the BLOBs of one case in memory, and reads those that its infoset names from files. */
export class CaseBlobs {
  readonly #written = new Map<string, Uint8Array>();
  readonly #resources: Resources;

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  write(bytes: Uint8Array): string {
    const uri = `memory:${this.#written.size + 1}`;
    this.#written.set(uri, new Uint8Array(bytes));
    return uri;
  }

  read(uri: string): Uint8Array {
    return this.#written.get(uri) ?? this.#resources.read(uri);
  }
}
