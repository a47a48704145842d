import type { DfdlError } from "../../runtime-min/core/errors.js";
import type { CompiledModule, RunOptions } from "../api/types.js";
import { isDfdlError } from "./failures.js";
import { CaseFailure, type TestOptions } from "./types.js";

/** The random sizes are the same on every run, so that a failure can be repeated. */
function* chunksOf(bytes: Uint8Array, chunkBytes: number | "random"): Generator<Uint8Array> {
  const largest = Math.max(8, bytes.length >> 3);
  let seed = bytes.length;
  for (let start = 0; start < bytes.length;) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const size = chunkBytes === "random" ? 1 + ((seed >>> 8) % largest) : chunkBytes;
    yield bytes.slice(start, (start += size));
  }
}

/** Parses data that must be exactly one record. Bad data throws. */
export function parseOneRecord(
  module: CompiledModule,
  bytes: Uint8Array,
  options: RunOptions,
  chunkBytes: TestOptions["chunkBytes"],
): unknown {
  const cursor = module.cursor(chunkBytes === undefined ? bytes : undefined, options);
  const records: unknown[] = [];
  const drain = () => {
    while (cursor.advance()) {
      if (records.push(cursor.copy()) > 1) throw new CaseFailure("the cursor gave a second record");
    }
  };
  if (chunkBytes !== undefined) {
    for (const chunk of chunksOf(bytes, chunkBytes)) {
      cursor.push(chunk);
      drain();
    }
    cursor.end();
  }
  drain();
  if (records.length === 0) throw new CaseFailure("the cursor gave no record");
  return records[0];
}

/** All of an error but its record's number and its excerpt of the data, which a cursor adds and cuts. */
function essenceOf({ kind, path, byteOffset, bitOffset, schemaLine, expected }: DfdlError): string {
  return JSON.stringify([kind, path, byteOffset, bitOffset, schemaLine, expected]);
}

/** Throws the error that parse gave, provided that `read` throws the same. */
export function failAlike(error: DfdlError, read: () => unknown): never {
  try {
    read();
  } catch (thrown) {
    if (!isDfdlError(thrown)) throw thrown;
    if (essenceOf(thrown) === essenceOf(error)) throw error;
    throw new CaseFailure(`the cursor says "${thrown.message}", but parse "${error.message}"`);
  }
  throw new CaseFailure(`the cursor accepted what parse refuses: ${error.message}`);
}
