import { closeSync, readSync } from "node:fs";
import { tmpdir } from "node:os";
import type { ByteSource } from "../../../../runtime-min/parts/part.js";
import { CommandError } from "../../exit-codes.js";
import { withFile, writeWhole } from "../../files.js";
import type { Compression } from "../../gzip.js";
import { Input } from "../../input.js";
import { openNamelessFile } from "../../spool.js";

/** An open file, which every thread can read anywhere. */
export interface StoredFile {
  readonly name: string;
  readonly descriptor: number;
  readonly length: number;
}

export interface StoredInput {
  readonly file: StoredFile;
  readonly isCopy: boolean;
  readonly isGunzipped: boolean;
  close(): void;
}

/** What cannot be read anywhere, as gzip and a pipe cannot, is copied to a temporary file. */
export async function storeInput(name: string, compression: Compression): Promise<StoredInput> {
  const input = new Input(name, compression);
  if (input.descriptor !== undefined) {
    const file = { name, descriptor: input.descriptor, length: input.totalBytes };
    return { file, isCopy: false, isGunzipped: false, close: () => input.close() };
  }
  const copy = `a temporary file in ${tmpdir()}`;
  let descriptor: number | undefined;
  const close = () => descriptor === undefined || closeSync(descriptor);
  try {
    descriptor = withFile("write", copy, openNamelessFile);
    for await (const chunk of input.chunks())
      withFile("write", copy, () => writeWhole(descriptor!, chunk));
    const file = { name: copy, descriptor, length: input.readBytes };
    return { file, isCopy: true, isGunzipped: input.isGunzipped, close };
  } catch (error) {
    close();
    throw error;
  } finally {
    input.close();
  }
}

/** One thread reads one part at a time. */
let buffer = new Uint8Array(0);

/** What it gives is valid until the next read on this thread. */
export function sourceOf({ name, descriptor, length }: StoredFile): ByteSource {
  return {
    length,
    subarray(start, end) {
      const wanted = start < 0 ? 0 : Math.max(Math.min(end, length) - start, 0);
      if (buffer.length < wanted) buffer = new Uint8Array(wanted);
      for (let at = 0, count; at < wanted; at += count) {
        count = withFile("read", name, () =>
          readSync(descriptor, buffer, at, wanted - at, start + at),
        );
        if (count === 0)
          throw new CommandError("file", `cannot read ${name}: it changed while it was read`);
      }
      return buffer.subarray(0, wanted);
    },
  };
}

/** The same for a reader that keeps what it gets. */
export function windowOf(file: StoredFile): ByteSource {
  const { length, subarray } = sourceOf(file);
  return { length, subarray: (start, end) => subarray(start, end).slice() };
}
