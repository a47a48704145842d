import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { BlobStore } from "../../../runtime-min/core/options.js";
import { CommandError } from "../exit-codes.js";
import { fileError, withFile } from "../files.js";
import { refuseToReplace } from "../overwriting.js";

const namePattern = /daffodil-[-\da-f]{36}\.blob/g;

/** Keeps BLOBs where Daffodil does, in `daffodil-blobs` under the working directory. */
export class BlobFiles {
  readonly #output: string;
  readonly #folder = resolve("daffodil-blobs");
  /** The files that no output names so far, and the others. */
  readonly #unnamed = new Set<string>();
  readonly #named: string[] = [];
  /** That of a write, which a parser reports as an error of its own. */
  failure: unknown;

  /** A store for a reading whose values are not written. */
  readonly unkept: BlobStore = {
    write: () => `${pathToFileURL(this.#folder).href}/none.blob`,
    read: (uri) => this.read(uri),
  };

  constructor(output: string) {
    this.#output = output;
  }

  write(bytes: Uint8Array): string {
    const name = `daffodil-${randomUUID()}.blob`;
    const file = resolve(this.#folder, name);
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.#unnamed.add(name);
      writeFileSync(file, bytes, { flag: "wx" });
    } catch (error) {
      throw (this.failure = fileError("write", file, error));
    }
    return pathToFileURL(file).href;
  }

  read(uri: string): Uint8Array {
    return withFile("read", uri, () => {
      const file = fileURLToPath(uri);
      refuseToReplace(this.#output, "a BLOB of the input", [file]);
      if (statSync(file).isFile()) return readFileSync(file);
      throw new CommandError("file", `cannot read ${uri}: it is not a regular file`);
    });
  }

  checkWritten(): void {
    if (this.failure) throw this.failure;
  }

  /** Notes the files that a piece of the output names. */
  noteNamed(bytes: Buffer): void {
    if (this.#unnamed.size === 0) return;
    for (const [name] of bytes.toString("latin1").matchAll(namePattern)) {
      // A match would keep the whole text alive.
      if (this.#unnamed.delete(name)) this.#named.push(Buffer.from(name).toString());
    }
  }

  /** Leaves the files that the output names to the caller, and returns their names. */
  takeNamed(): string[] {
    return this.#named.splice(0);
  }

  /** Takes on files that the output names, which another thread has written. */
  addNamed(names: readonly string[]): void {
    for (const name of names) this.#named.push(name);
  }

  /** Removes what attempts that failed have written. */
  discardUnnamed(): void {
    this.remove(this.#unnamed);
    this.#unnamed.clear();
  }

  /** Removes the files of an output that is not kept. */
  discard(): void {
    this.remove(this.takeNamed());
  }

  remove(names: Iterable<string>): void {
    for (const name of names) rmSync(resolve(this.#folder, name), { force: true });
  }
}
