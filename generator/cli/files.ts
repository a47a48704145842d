import { randomUUID } from "node:crypto";
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CommandError } from "./exit-codes.js";

export function withFile<T>(verb: "read" | "write", file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const reason = /^[A-Z]+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
    throw new CommandError("file", `cannot ${verb} ${file}: ${reason}`);
  }
}

export async function readInput(file: string): Promise<Uint8Array> {
  return file === "-" ? buffer(process.stdin) : withFile("read", file, () => readFileSync(file));
}

function replaceFile(file: string, content: string | Uint8Array): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  // Renaming would put a plain file in the place of a device or a pipe.
  if (existing && !existing.isFile()) return writeFileSync(file, content);
  const target = existing ? realpathSync(file) : file;
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, content, { flag: "wx", mode: existing?.mode ?? 0o666 });
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** A file is written whole or not at all. */
export function writeOutput(file: string, content: string | Uint8Array): void {
  if (file === "-") process.stdout.write(content);
  else withFile("write", file, () => replaceFile(file, content));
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
