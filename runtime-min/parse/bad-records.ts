import { DfdlError } from "../errors.js";
import type { RecordEnd } from "./resumable.js";

export interface BadRecord {
  /** A copy of the record, with its delimiter. */
  readonly bytes: Uint8Array;
  readonly byteOffset: number;
  readonly error: DfdlError;
}

export interface BadRecordOptions {
  /**
   * Gets each record that has a parse error, and the cursor goes on after it. The record must have
   * a constant terminator, separator or length in the schema, or `recordLength` must give its end.
   */
  readonly onBadRecord?: (record: BadRecord) => void;
  /** The length of the bad record that `bytes` start with, or undefined if it takes more to tell. */
  readonly recordLength?: (bytes: Uint8Array) => number | undefined;
}

/** How a cursor finds the end of a bad record. Undefined if it is to stop at one. */
export function chooseRecordEnd(
  fromSchema: RecordEnd | undefined,
  { onBadRecord, recordLength }: BadRecordOptions,
): RecordEnd | undefined {
  if (!onBadRecord) return undefined;
  if (recordLength) {
    return ({ bytes, available }, start) => {
      const length = recordLength(bytes.subarray(start / 8, available / 8)) ?? Infinity;
      if (length === Infinity || (Number.isInteger(length) && length > 0)) {
        return start + length * 8;
      }
      throw new DfdlError("parse", `recordLength returned ${length}, which is no positive integer`);
    };
  }
  if (fromSchema) return fromSchema;
  const reason = "a record has no constant terminator, separator or length";
  throw new DfdlError("schema", `onBadRecord needs the option recordLength, since ${reason}`);
}
