import { constants } from "node:buffer";
import { randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DfdlError } from "../../runtime-min/core/errors.js";
import { chunkBytes, readRange, withFile, writeWhole } from "./files.js";

const maxHeldBytes = 0x400000;

/** It has no name once it is open, so nothing is left behind however the process ends. */
export function openNamelessFile(): number {
  const file = join(tmpdir(), `dfdlc-${randomUUID()}.tmp`);
  const descriptor = openSync(file, "wx+", 0o600);
  rmSync(file);
  return descriptor;
}

/** Bytes that are needed later: in a temporary file as far as that can be written, then in memory. */
export class Spool {
  length = 0;
  #descriptor: number | undefined;
  #filedBytes = 0;
  #canFile = true;
  #held = Buffer.alloc(0);

  append(content: string | Uint8Array): void {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    const start = this.length - this.#filedBytes;
    if (start + bytes.length > this.#held.length) this.#grow(start + bytes.length);
    this.#held.set(bytes, start);
    this.length += bytes.length;
    if (this.#canFile && start + bytes.length >= maxHeldBytes) this.#file();
  }

  subarray(start: number, end: number): Uint8Array {
    const [filed, stop] = [this.#filedBytes, Math.min(end, this.length)];
    const held = this.#held.subarray(Math.max(start - filed, 0), Math.max(stop - filed, 0));
    if (start >= filed) return held;
    const read = () => readRange(this.#descriptor!, start, Math.min(stop, filed));
    return Buffer.concat([withFile("read", "a temporary file", read), held]);
  }

  *chunks(): Generator<Uint8Array> {
    for (let at = 0; at < this.length; at += chunkBytes) yield this.subarray(at, at + chunkBytes);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #grow(needed: number): void {
    if (needed > constants.MAX_LENGTH) {
      throw new DfdlError("limit", `there is too much to keep, and no room in ${tmpdir()}`);
    }
    const grown = Buffer.allocUnsafe(Math.min(needed * 2, constants.MAX_LENGTH));
    grown.set(this.#held);
    this.#held = grown;
  }

  #file(): void {
    try {
      this.#descriptor ??= openNamelessFile();
      writeWhole(this.#descriptor, this.#held.subarray(0, this.length - this.#filedBytes));
      this.#filedBytes = this.length;
    } catch {
      this.#canFile = false;
    }
  }
}
