import type { Output } from "../output.js";

/** Text is written once it has this many characters. */
const maxPendingLength = 0x10000;

/** Takes the UTF-8 of infosets, in pieces that end with an element. */
export type WriteInfoset = (bytes: Uint8Array) => void;

/** Where the infoset of one input goes. */
export interface Destination {
  /** Whether an infoset that turns out bad leaves nothing there, at no cost. */
  isReplaceable(): boolean;
  open(): Pick<Output, "close"> & { readonly write: WriteInfoset };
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
