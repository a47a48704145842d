import type { Progress } from "../core/parse-state.js";

interface ShiftedData {
  readonly bytes: Uint8Array;
  readonly limit: number;
  readonly starved?: boolean;
  progress?: Progress | undefined;
  touchEnd(): void;
}

interface Delimiters<Data> {
  readonly firstBytes: Uint8Array;
  matchAny(data: Data, position: number): number;
}

/**
 * What parsers must know of an encoding in which a run of double-byte characters lies between two
 * shift codes. Each field and each delimiter starts outside a run.
 */
export interface Shifts {
  /** Whether the character that `Charset.read` gave as `read`, up to `end`, leaves a run open. */
  isInRun(bytes: Uint8Array, end: number, read: number): boolean;
  isShiftAt(bytes: Uint8Array, position: number): boolean;
  /** Whether the range has nothing but shift codes, and so no part of a character. */
  fills(bytes: Uint8Array, start: number, end: number): boolean;
  /** The position of the next delimiter outside a run, or of the end. */
  scan<Data extends ShiftedData>(data: Data, start: number, scope: Delimiters<Data>): number;
}
