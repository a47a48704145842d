import { DfdlError } from "../../../runtime-min/core/errors.js";
import { sniffEncoding } from "../../../runtime-min/infoset/decoding.js";

/* Cuts an input that holds many infosets into one piece for each. */

function transcoder(encoding: string): (chunk?: Uint8Array) => Uint8Array {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new DfdlError("unparse", `the input cannot be read as ${encoding}`);
    }
  };
}

/** Turns UTF-16, in which a separator's byte may be half of any character, into UTF-8. */
export async function* withoutUtf16(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let transcode: ReturnType<typeof transcoder> | undefined;
  for await (let chunk of chunks) {
    if (head) {
      chunk = head = Buffer.concat([head, chunk]);
      if (chunk.length < 2) continue;
      head = undefined;
      const encoding = sniffEncoding(chunk.subarray(0, 2));
      if (encoding !== "utf-8") transcode = transcoder(encoding);
    }
    yield transcode?.(chunk) ?? chunk;
  }
  yield transcode?.() ?? head ?? new Uint8Array(0);
}

/** For each chunk, the pieces that it completes. The last piece needs no separator. */
export async function* splitChunks(
  chunks: AsyncIterable<Uint8Array>,
  separator: number,
  maxPieceBytes: number,
  refuse: () => never,
): AsyncGenerator<Uint8Array[], void> {
  const begun: Uint8Array[] = [];
  let begunBytes = 0;
  for await (const chunk of chunks) {
    const pieces: Uint8Array[] = [];
    let start = 0;
    for (let end; (end = chunk.indexOf(separator, start)) >= 0; start = end + 1) {
      const piece = chunk.subarray(start, end);
      pieces.push(begun.length > 0 ? Buffer.concat([...begun.splice(0), piece]) : piece);
      begunBytes = 0;
    }
    if (start < chunk.length) begun.push(Buffer.from(chunk.subarray(start)));
    yield pieces;
    if ((begunBytes += chunk.length - start) > maxPieceBytes) refuse();
  }
  yield [Buffer.concat(begun)];
}
