import { bytesPerBlock, type BufferModel } from "../model.js";

/* A buffer may be an excerpt, so a byte's index in `bytes` need not be its offset. */

export function offsetAt({ blocks }: BufferModel, index: number): number {
  return blocks ? blocks[Math.floor(index / bytesPerBlock)]! + (index % bytesPerBlock) : index;
}

/** For a byte that the excerpt lacks, the index of the last before it. */
export function indexOf({ blocks }: BufferModel, offset: number): number {
  if (!blocks) return offset;
  const block = Math.max(
    blocks.findLastIndex((start) => start <= offset),
    0,
  );
  return block * bytesPerBlock + Math.max(Math.min(offset - blocks[block]!, bytesPerBlock - 1), 0);
}

/** The end of the data counts, since a failure may stand there. */
export function lastIndexOf(buffer: BufferModel): number {
  return indexOf(buffer, buffer.length);
}

export function byteAt(buffer: BufferModel, offset: number): number | undefined {
  const index = indexOf(buffer, offset);
  return offsetAt(buffer, index) === offset ? buffer.bytes[index] : undefined;
}
