import { DfdlError } from "./errors.js";

/** Past one of these, processing stops with a `DfdlError` of kind "limit". */
export interface Limits {
  /** Occurrences of one array, and the elements that an unparser supplies in bulk. */
  readonly maxOccurrences: number;
  /** Occurrences that take no data, in one record. */
  readonly maxEmptyOccurrences: number;
  /** Failed attempts for each byte of input, beyond a first million. */
  readonly maxFailuresPerByte: number;
  /** How many times backtracking and long matches may go over the input, beyond a first 64 MiB. */
  readonly maxRereads: number;
  /** The bytes of one text field. */
  readonly maxTextBytes: number;
  /** The characters, digits or bytes of one value that an unparser computes. */
  readonly maxComputedLength?: number;
  /** The bytes that one layer decodes to. */
  readonly maxLayerBytes: number;
  /** The bytes that all layers decode to for each byte of input, beyond a first 4 MiB. */
  readonly maxLayerRatio: number;
  /** The bytes that a cursor holds while it waits for the end of a record. */
  readonly maxRecordBytes: number;
  /** The bytes of one unparsed document. */
  readonly maxOutputBytes: number;
  /** The levels of an XML or JSON infoset. JSON takes two for an array of objects. */
  readonly maxInfosetDepth: number;
  /** The elements of recursive types that lie inside one another. */
  readonly maxRecursionDepth?: number;
}

/** Those that any parser may meet. It looks the others up where it needs them. */
const defaultParseLimits = {
  maxOccurrences: 1e8,
  maxEmptyOccurrences: 1e6,
  maxFailuresPerByte: 1000,
  maxRereads: 100,
  maxTextBytes: 2 ** 28,
};

export type ParseLimits = Partial<Limits> & Readonly<typeof defaultParseLimits>;

export const defaultLimits: Limits = /* @__PURE__ */ Object.assign({}, defaultParseLimits, {
  maxComputedLength: 0x1000000,
  maxLayerBytes: 0x10000000,
  maxLayerRatio: 100,
  maxRecordBytes: 0x10000000,
  maxOutputBytes: 0x7fffffff,
  maxInfosetDepth: 1000,
});

/** Keeps the content of xs:anyURI elements outside the infoset. */
export interface BlobStore {
  /** Stores the bytes and returns their URI. */
  write(bytes: Uint8Array): string;
  read(uri: string): Uint8Array;
}

export interface RunOptions<Variables = Record<string, unknown>> {
  /** Values for external variables. Each may also be given as its XSD text. */
  readonly variables?: Variables;
  /** Check facets and occurrences too. */
  readonly validate?: boolean;
  readonly limits?: Partial<Limits>;
  /** The length of the data, where its last byte is not whole. */
  readonly lengthInBits?: number;
  /** Gets warnings of data that was dropped unread, and of the schema where they show only at run time. */
  readonly onWarning?: (warning: DfdlError) => void;
  readonly blobs?: BlobStore;
}

/** `validationErrors` has failed recoverable asserts, and with `validate` broken facets too. */
export type Outcome<Result> =
  | ({ readonly ok: true; readonly validationErrors: readonly DfdlError[] } & Result)
  | { readonly ok: false; readonly error: DfdlError };

export type LimitOptions = Pick<RunOptions, "limits">;

export function limitsOf({ limits }: LimitOptions): Limits {
  return limits ? { ...defaultLimits, ...limits } : defaultLimits;
}

export function parseLimitsOf({ limits }: LimitOptions): ParseLimits {
  return limits ? { ...defaultParseLimits, ...limits } : defaultParseLimits;
}

/** For a module that was generated without the checks of facets and occurrences. */
export function withoutValidation<Options extends { readonly validate?: boolean } | undefined>(
  options: Options,
): Options {
  if (!options?.validate) return options;
  throw new DfdlError("schema", 'cannot validate, because the option "only" leaves out validate');
}
