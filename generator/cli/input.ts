import { closeSync, fstatSync, openSync, read, readSync, type Stats } from "node:fs";
import { promisify } from "node:util";
import { CommandError } from "./exit-codes.js";
import { fileError, withFile } from "./files.js";
import type { DataWindow } from "./report.js";

const chunkBytes = 0x10000;
const readInto = promisify(read);

/** A file or standard input, read a chunk at a time. */
export class Input {
  readonly stats: Stats;
  readBytes = 0;
  readonly #file: string;
  readonly #source: AsyncIterator<Uint8Array>;
  /** What `readAllIfShorterThan` read in vain. */
  readonly #ahead: Uint8Array[] = [];

  constructor(file: string) {
    this.#file = file;
    const descriptor = file === "-" ? 0 : withFile("read", file, () => openSync(file, "r"));
    this.stats = fstatSync(descriptor);
    if (this.stats.isDirectory()) {
      throw new CommandError("file", `cannot read ${file}: it is a folder`);
    }
    this.#source =
      file === "-" ? process.stdin[Symbol.asyncIterator]() : chunksOfFile(file, descriptor);
  }

  /** All of the input, or undefined if it is longer. Then `chunks` still gives all of it. */
  async readAllIfShorterThan(limitBytes: number): Promise<Uint8Array | undefined> {
    if (this.stats.size >= limitBytes) return undefined;
    for (let total = 0; total < limitBytes;) {
      const next = await this.#source.next();
      if (next.done) return Buffer.concat(this.#ahead.splice(0));
      this.#ahead.push(Buffer.from(next.value));
      total += next.value.length;
    }
    return undefined;
  }

  async readAll(): Promise<Uint8Array> {
    return (await this.readAllIfShorterThan(Infinity))!;
  }

  /** A chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    for (let chunk; (chunk = this.#ahead.shift() ?? (await this.#source.next()).value);) {
      this.readBytes += chunk.length;
      yield chunk;
    }
  }

  /** A way to look at any part again, which a pipe does not have. */
  get window(): DataWindow | undefined {
    const file = this.#file;
    if (file === "-" || !this.stats.isFile()) return undefined;
    const subarray = (start: number, end: number) =>
      withFile("read", file, () => {
        const bytes = new Uint8Array(end - start);
        const descriptor = openSync(file, "r");
        const length = readSync(descriptor, bytes, 0, bytes.length, start);
        closeSync(descriptor);
        return bytes.subarray(0, length);
      });
    return { length: this.stats.size, subarray };
  }

  /** Lets the process end although a pipe is still open. */
  close(): void {
    void this.#source.return?.();
  }
}

async function* chunksOfFile(file: string, descriptor: number): AsyncGenerator<Uint8Array, void> {
  const buffer = new Uint8Array(chunkBytes);
  try {
    for (;;) {
      const { bytesRead } = await readInto(descriptor, buffer, 0, chunkBytes, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    throw fileError("read", file, error);
  } finally {
    closeSync(descriptor);
  }
}
