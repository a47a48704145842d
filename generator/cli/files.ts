import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CommandError } from "./exit-codes.js";

/** A failure of the file system as one of the command. Any other error stays as it is. */
export function fileError(verb: "read" | "write", file: string, error: unknown): unknown {
  if (!(error instanceof Error && "code" in error)) return error;
  const reason = /^[A-Z]+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
  return new CommandError("file", `cannot ${verb} ${file}: ${reason}`);
}

export function withFile<T>(verb: "read" | "write", file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(verb, file, error);
  }
}

/** Keeps BLOBs where Daffodil does, in `daffodil-blobs` under the working directory. */
export class BlobFiles {
  readonly #written: string[] = [];

  write(bytes: Uint8Array): string {
    const file = resolve("daffodil-blobs", `daffodil-${randomUUID()}.blob`);
    withFile("write", file, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes, { flag: "wx" });
    });
    this.#written.push(file);
    return pathToFileURL(file).href;
  }

  read(uri: string): Uint8Array {
    return withFile("read", uri, () => {
      const file = fileURLToPath(uri);
      if (statSync(file).isFile()) return readFileSync(file);
      throw new CommandError("file", `cannot read ${uri}: it is not a regular file`);
    });
  }

  /** Removes what a failed parse wrote. */
  discard(): void {
    for (const file of this.#written.splice(0)) rmSync(file, { force: true });
  }
}
