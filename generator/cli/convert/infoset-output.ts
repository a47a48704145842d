import type { Misreadings } from "../misreadings.js";
import { writingTo, type Output } from "../output.js";
import type { BlobFiles } from "./blobs.js";

/** Text is written once it has this many characters. */
const maxPendingLength = 0x10000;

/** Takes the UTF-8 of infosets, in pieces that end with an element. */
export type WriteInfoset = (bytes: Uint8Array) => void;

/** Runs `work`, and closes the output as complete unless that throws. */
export function writingInfosets<T>(
  output: Output,
  blobs: BlobFiles,
  misreadings: Misreadings,
  work: (write: WriteInfoset) => Promise<T>,
): Promise<T> {
  return writingTo(output, () =>
    work(({ buffer, byteOffset, length }) => {
      const bytes = Buffer.from(buffer, byteOffset, length);
      blobs.noteNamed(bytes);
      misreadings.checkOutput(bytes);
      output.write(bytes);
    }),
  );
}

/** Passes on the text that `work` writes, in pieces of a useful size. */
export function inPieces(write: WriteInfoset, work: (write: (text: string) => void) => void): void {
  let pending = "";
  const flush = () => {
    write(Buffer.from(pending));
    pending = "";
  };
  work((text) => {
    if (text.length >= maxPendingLength) flush();
    if ((pending += text).length >= maxPendingLength) flush();
  });
  flush();
}
