import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { CommandError } from "./exit-codes.js";
import { chunkBytes } from "./files.js";

/** What is known of an input before it is read. */
export type Compression = "none" | "gzip" | "unknown";

/** The mark and the one method of RFC 1952. A byte of flags follows, whose top three are zero. */
const gzipStart = [0x1f, 0x8b, 0x08];
export const gzipStartBytes = gzipStart.length + 1;

function mayStartGzip(bytes: Uint8Array): boolean {
  return bytes
    .subarray(0, gzipStartBytes)
    .every((byte, at) => (at < gzipStart.length ? byte === gzipStart[at] : byte < 0x20));
}

export function startsGzip(bytes: Uint8Array): boolean {
  return bytes.length >= gzipStartBytes && mayStartGzip(bytes);
}

/** Takes chunks only while they leave it open, so a live source is not waited for in vain. */
export async function readStart(source: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  let start: Uint8Array = new Uint8Array(0);
  while (start.length < gzipStartBytes && mayStartGzip(start)) {
    const next = await source.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  return start;
}

/** The content of one gzip member, or of several in a row. `name` is for errors. */
export async function* gunzipped(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const gunzip = createGunzip({ chunkSize: chunkBytes * 4 });
  // Where the last byte that is not zero ends. zlib stops without a word at what is no member.
  let dataBytes = 0;
  async function* copies() {
    let givenBytes = 0;
    for await (const chunk of chunks) {
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataBytes = givenBytes + last + 1;
      givenBytes += chunk.length;
      yield Buffer.from(chunk);
    }
  }
  const refusal = (reason: string) =>
    new CommandError("file", `cannot read ${name} as gzip: ${reason}`);
  try {
    yield* pipeline(copies, gunzip, () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_") ? refusal(message) : error;
  }
  if (dataBytes > gunzip.bytesWritten) throw refusal("other data follows its end");
}
