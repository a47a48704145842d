import { DfdlError, type ErrorKind } from "./errors.js";

/* `postMessage` keeps only the message of an error, and JSON all but that. Plain data survives both. */

/** The fields of a `DfdlError`, as plain data. */
export interface DfdlErrorData extends Partial<
  Omit<DfdlError, "kind" | "reason" | "message" | "cause" | "bytes">
> {
  readonly kind: ErrorKind;
  readonly reason: string;
  readonly message: string;
  readonly cause?: DfdlErrorData;
  readonly bytes?: readonly number[];
}

/** An error as data for `postMessage` or `JSON.stringify`. */
export function serializeError(error: DfdlError): DfdlErrorData {
  const { cause, bytes, ...fields } = error;
  return {
    ...fields,
    message: error.message,
    ...(error.stack !== undefined && { stack: error.stack }),
    ...(cause instanceof DfdlError && { cause: serializeError(cause) }),
    ...(bytes && { bytes: Array.from(bytes) }),
  };
}

/** The error that `serializeError` made the data from. */
export function deserializeError(data: DfdlErrorData): DfdlError {
  if (typeof data?.kind !== "string" || typeof data.reason !== "string") {
    throw new TypeError("deserializeError needs what serializeError returned");
  }
  const { cause, bytes } = data;
  const error = new DfdlError(data.kind, data.reason);
  const revived = {
    ...data,
    ...(cause && { cause: deserializeError(cause) }),
    ...(bytes && { bytes: Uint8Array.from(bytes) }),
  };
  // The data may come from anywhere, and must not choose the prototype.
  const entries = Object.entries(revived).filter(([key]) => key !== "__proto__");
  return Object.assign(error, Object.fromEntries(entries));
}
