import { constants } from "node:buffer";
import { closeSync, fstatSync, openSync, read, type Stats } from "node:fs";
import { promisify } from "node:util";
import { DfdlError } from "../../runtime-min/core/errors.js";
import { CommandError } from "./exit-codes.js";
import { chunkBytes, fileError, readRange, withFile } from "./files.js";
import type { DataWindow } from "./data-window.js";
import { gunzipped, gzipStartBytes, readStart, startsGzip, type Compression } from "./gzip.js";
import { Spool } from "./spool.js";

const readInto = promisify(read);

/** A file or standard input, read a chunk at a time. */
export class Input {
  readonly stats: Stats;
  /** How far the present reading has got. */
  readBytes = 0;
  lastByte = 0;
  isGunzipped = false;
  readonly #name: string;
  readonly #descriptor: number;
  /** A file with a size, whose parts can be read again. Those under /proc have none. */
  readonly #isStored: boolean;
  /** The bytes as they come, and what they hold, which is the same unless they are gzip. */
  readonly #raw: AsyncIterableIterator<Uint8Array>;
  readonly #source: AsyncIterator<Uint8Array>;
  /** What the source has given, and whether that is all. */
  #takenBytes = 0;
  #isExhausted = false;
  #isRead = false;
  #copy: Spool | undefined;

  constructor(file: string, compression: Compression) {
    const isStandard = file === "-";
    this.#name = isStandard ? "standard input" : file;
    this.#descriptor = isStandard ? 0 : withFile("read", file, () => openSync(file, "r"));
    this.stats = withFile("read", this.#name, () => fstatSync(this.#descriptor));
    if (this.stats.isDirectory()) {
      throw new CommandError("file", `cannot read ${this.#name}: it is a folder`);
    }
    const hasSize = this.stats.isFile() && this.stats.size > 0;
    const isPlain =
      compression === "none" || (compression === "unknown" && hasSize && !this.#startsGzip());
    this.#isStored = hasSize && isPlain;
    // Node.js takes a block device on standard input for empty.
    const isStream = isStandard && !hasSize && !this.stats.isBlockDevice();
    this.#raw = isStream ? process.stdin[Symbol.asyncIterator]() : this.#fileChunks();
    this.#source = isPlain ? this.#raw : this.#content(compression);
  }

  /** 0 if it is not known. */
  get totalBytes(): number {
    return this.#isStored ? this.stats.size : 0;
  }

  /** That of a named file which can be read anywhere, as it is. */
  get descriptor(): number | undefined {
    return this.#isStored && this.#descriptor > 0 ? this.#descriptor : undefined;
  }

  /** Lets `chunks` be called more than once. What comes from a pipe is then copied. */
  keep(): this {
    if (!this.#isStored) this.#copy ??= new Spool();
    return this;
  }

  /** The input from its start. A chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    this.readBytes = 0;
    const chunks = this.#isRead ? this.#chunksAgain() : this.#rest();
    this.#isRead = true;
    for await (const chunk of chunks) {
      this.readBytes += chunk.length;
      this.lastByte = chunk.at(-1) ?? this.lastByte;
      yield chunk;
    }
  }

  async readAll(): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for await (const chunk of this.chunks()) {
      if (Math.max(this.stats.size, this.readBytes) > constants.MAX_LENGTH) {
        const reason = `${this.#name} must be held whole, and has more than ${constants.MAX_LENGTH} bytes`;
        throw new DfdlError("limit", reason);
      }
      parts.push(Buffer.from(chunk));
    }
    return Buffer.concat(parts);
  }

  /** A way to look at any part of a named file, while it is being read. */
  get window(): DataWindow | undefined {
    return this.descriptor === undefined ? undefined : this.#range(0, this.stats.size);
  }

  /** The same for any input that is kept, once it has ended. */
  async whole(): Promise<DataWindow> {
    for (const rest = this.#rest(); !(await rest.next()).done;);
    if (!this.#isStored) return this.#copy!;
    // Standard input may start in the middle of its file.
    const start = this.#descriptor === 0 ? this.stats.size - this.#takenBytes : 0;
    this.#checkUnchanged(start >= 0);
    return this.#range(start, this.#takenBytes);
  }

  /** Lets the process end although a pipe is still open. */
  close(): void {
    void this.#source.return?.();
    void this.#raw.return?.();
    this.#copy?.close();
    if (this.#descriptor > 0) closeSync(this.#descriptor);
  }

  #startsGzip(): boolean {
    return startsGzip(this.#range(0, this.stats.size).subarray(0, gzipStartBytes));
  }

  async *#content(compression: Compression): AsyncGenerator<Uint8Array, void> {
    const [start, rest] = [await readStart(this.#raw), this.#raw];
    async function* all() {
      if (start.length > 0) yield start;
      yield* rest;
    }
    this.isGunzipped = compression === "gzip" || startsGzip(start);
    yield* this.isGunzipped ? gunzipped(this.#name, all()) : all();
  }

  #range(offset: number, length: number): DataWindow {
    const subarray = (start: number, end: number) =>
      withFile("read", this.#name, () =>
        readRange(this.#descriptor, offset + start, offset + Math.min(end, length)),
      );
    return { length, subarray };
  }

  /** A named file may grow, as a log does, since only what was read at first is read again. */
  #checkUnchanged(isAsExpected: boolean): void {
    const { size, mtimeMs } = fstatSync(this.#descriptor);
    const hasGrown = size > this.stats.size && this.#descriptor > 0;
    if (isAsExpected && (hasGrown || (size === this.stats.size && mtimeMs === this.stats.mtimeMs)))
      return;
    throw new CommandError("file", `cannot read ${this.#name}: it changed while it was read`);
  }

  async *#rest(): AsyncGenerator<Uint8Array, void> {
    while (!this.#isExhausted) {
      const next = await this.#source.next().catch((error: unknown) => {
        throw fileError("read", this.#name, error);
      });
      if (next.done) return void (this.#isExhausted = true);
      this.#takenBytes += next.value.length;
      this.#copy?.append(next.value);
      yield next.value;
    }
  }

  async *#chunksAgain(): AsyncGenerator<Uint8Array, void> {
    const data = await this.whole();
    let total = 0;
    for (let at = 0; at < data.length; at += chunkBytes) {
      const chunk = data.subarray(at, at + chunkBytes);
      total += chunk.length;
      yield chunk;
      // A signal is handled only between turns of the event loop.
      await new Promise(setImmediate);
    }
    if (this.#isStored) this.#checkUnchanged(total === data.length);
  }

  async *#fileChunks(): AsyncGenerator<Uint8Array, void> {
    // Each read waits for a turn of the event loop, and most end inside a record.
    const buffer = new Uint8Array(chunkBytes * 4);
    for (;;) {
      const { bytesRead } = await readInto(this.#descriptor, buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  }
}

/** Runs `work`, and closes the input after it. */
export async function reading<T>(
  file: string,
  work: (input: Input) => Promise<T>,
  compression: Compression = "none",
): Promise<T> {
  const input = new Input(file, compression);
  try {
    return await work(input);
  } finally {
    input.close();
  }
}
