import { SetupFault } from "../core/errors.js";
import type { BlobStore, RunOptions } from "../core/options.js";

export function blobStoreOf({ blobs }: RunOptions<unknown>): BlobStore {
  if (blobs) return blobs;
  throw new SetupFault("an xs:anyURI element needs the option `blobs` to keep its bytes");
}

/** A store that fails says nothing of the data, so no parser backtracks from that. */
export function storeBlob(options: RunOptions<unknown>, bytes: Uint8Array): string {
  const store = blobStoreOf(options);
  try {
    return store.write(bytes);
  } catch (thrown) {
    if (thrown instanceof RangeError) throw thrown;
    throw new SetupFault(`the BLOB cannot be stored: ${String(thrown)}`);
  }
}
