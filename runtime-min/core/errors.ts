export type ErrorKind = "schema" | "parse" | "unparse" | "validation" | "limit" | "unsupported";

export interface ErrorDetails {
  /** The element's path with 1-based indices, such as `/capture/packet[3]/length`. */
  readonly path?: string | undefined;
  readonly bitPosition?: number | undefined;
  readonly schemaFile?: string | undefined;
  readonly schemaLine?: number | undefined;
  readonly expected?: string | undefined;
  readonly found?: string | undefined;
  /** True when the root element was complete and data remained. */
  readonly leftOver?: boolean | undefined;
  /** The 1-based number of the record that a cursor was reading. */
  readonly record?: number | undefined;
}

export interface DfdlError {
  readonly kind: ErrorKind;
  /** What went wrong, without the place. */
  readonly reason: string;
  readonly path: string | undefined;
  /** Whole bytes before the place. */
  readonly byteOffset: number | undefined;
  /** Further bits, from 0 to 7. */
  readonly bitOffset: number | undefined;
  readonly schemaFile: string | undefined;
  readonly schemaLine: number | undefined;
  readonly expected: string | undefined;
  readonly found: string | undefined;
  readonly leftOver: boolean;
  readonly record: number | undefined;
  /** In a warning of data that was dropped unread: how much, and the failure that ended the array. */
  readonly droppedBytes?: number;
  readonly cause?: DfdlError | undefined;
  /** In the report of a value that was made null: its bytes. */
  readonly bytes?: Uint8Array | undefined;
}

/** The one error that generated code throws. */
export class DfdlError extends Error {
  override readonly name: string = "DfdlError";

  constructor(kind: ErrorKind, reason: string, details: ErrorDetails = {}) {
    const { path, bitPosition, schemaFile, schemaLine, record } = details;
    const byteOffset = bitPosition === undefined ? undefined : Math.floor(bitPosition / 8);
    const bitOffset = bitPosition === undefined ? undefined : bitPosition % 8;
    super(
      `${kind} error` +
        (record ? ` in record ${record}` : "") +
        (path ? ` at ${path}` : "") +
        (byteOffset === undefined ? "" : `, byte ${byteOffset}`) +
        (bitOffset ? ` bit ${bitOffset}` : "") +
        `: ${reason}` +
        (schemaFile ? ` (${schemaFile}:${schemaLine})` : ""),
    );
    Object.assign(this, {
      kind,
      reason,
      path,
      byteOffset,
      bitOffset,
      schemaFile,
      schemaLine,
      expected: details.expected,
      found: details.found,
      leftOver: details.leftOver ?? false,
      record,
    });
  }
}

/** The same error in another place. */
export function movedError(error: DfdlError, changes: ErrorDetails): DfdlError {
  const { byteOffset, bitOffset = 0 } = error;
  const bitPosition = byteOffset === undefined ? undefined : byteOffset * 8 + bitOffset;
  return new DfdlError(error.kind, error.reason, { ...error, bitPosition, ...changes });
}

/** The fields of a `DfdlError` as plain data, which both `postMessage` and JSON keep whole. */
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

export type FaultKind = "processing" | "schema" | "limit" | "unsupported";

/**
 * Thrown by runtime code that knows what is wrong but not where. Generated code adds the place.
 * A parser backtracks from a "processing" fault only. It is no `Error`, to spare the stack trace.
 */
export class Fault {
  readonly kind: FaultKind;
  readonly message: string;
  /** Set where generated code does not catch it on the spot, and by a test that has a message. */
  place: { readonly site: number; readonly position: number } | undefined;

  constructor(message: string, kind: FaultKind = "processing") {
    this.kind = kind;
    this.message = message;
  }
}

/** A fault of the schema or of the options, which no other data would avoid. */
export class SetupFault extends Fault {
  constructor(message: string) {
    super(message, "schema");
  }
}

/** Whether `faultOf` knows what was thrown for a fault of the data or the schema. */
export function isFault(thrown: unknown): boolean {
  return thrown instanceof Fault || thrown instanceof RangeError;
}

/** A `RangeError` is the engine's refusal of a string, an array or a `bigint` that is too large. */
export function faultOf(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  return new Fault(String(thrown), thrown instanceof RangeError ? "limit" : "processing");
}

/** Quotes data for a message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(
    /[\u007f-\u009f\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
