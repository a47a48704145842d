import type { BitRange } from "./bits-text.js";

/* An explanation as plain data, which a worker can post and the view shows. Its text is unescaped. */

export interface SchemaPlace {
  readonly file: string;
  readonly line: number;
}

/** "cause" is the error of the parse, and "backtracked" a failure that the parser went on from. */
export type Severity = "cause" | "invalid" | "warning" | "backtracked";

/** What a row has of its `Step`. */
export interface RowStep {
  readonly kind: "element" | "prefix" | "layer" | "branch";
  readonly name: string;
  readonly index: number | undefined;
  readonly outcome: "parsed" | "failed" | "undone" | "absent" | "stopValue";
  readonly isHidden: boolean;
  readonly isCalculated: boolean;
  readonly isSimple: boolean;
}

export interface RowModel {
  readonly kind: "step" | "failure" | "omission";
  readonly depth: number;
  /** That of its step. A failure has that of the step above it, and an omission of the one after. */
  readonly serial: number;
  /** The name of a step, or the reason for a failure. */
  readonly name: string;
  readonly step?: RowStep;
  readonly severity?: Severity;
  readonly value?: string | undefined;
  /** Not quoted or shortened. Bytes are in hex. */
  readonly wholeValue?: string | undefined;
  /** How many characters there was no room for at the end of `wholeValue`. */
  readonly charactersLeftOut?: number;
  readonly remarks?: readonly string[];
  /** `buffer` is an index in `buffers`. */
  readonly bits: BitRange & { readonly buffer: number };
  readonly schema?: SchemaPlace | undefined;
}

export const bytesPerBlock = 16;

/** The data, or what a layer decoded. */
export interface BufferModel {
  readonly name: string;
  readonly length: number;
  readonly bytes: Uint8Array;
  /** In an excerpt: the offsets of the blocks that `bytes` holds, in order. */
  readonly blocks?: readonly number[];
}

export interface ViewModel {
  readonly error: string | undefined;
  readonly invalidCount: number;
  readonly warningCount: number;
  /** In the order of the parse. */
  readonly rows: readonly RowModel[];
  /** The first is the data. */
  readonly buffers: readonly BufferModel[];
}

/** What the page of `explain --html` holds as JSON. */
export interface PageModel extends Omit<ViewModel, "buffers"> {
  readonly title: string;
  readonly buffers: readonly (Omit<BufferModel, "bytes"> & { readonly base64: string })[];
  /** By the `file` of a place. */
  readonly files: Readonly<
    Record<string, { readonly name: string; readonly lines: readonly string[] }>
  >;
}

/** For data that there is no parser for. */
export function bytesOnlyModel(bytes: Uint8Array): ViewModel {
  const buffers = [{ name: "data", length: bytes.length, bytes }];
  return { error: undefined, invalidCount: 0, warningCount: 0, rows: [], buffers };
}
