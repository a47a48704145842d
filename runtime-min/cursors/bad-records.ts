import { DfdlError, Fault, SetupFault } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { expectsMore } from "../core/progress.js";
import type { VariableInstance } from "../core/variables.js";
import type { CursorParser, RecordEnd, Resumable } from "./resumable.js";

export interface BadRecord {
  /** A copy of the record, with its delimiter. */
  readonly bytes: Uint8Array;
  readonly byteOffset: number;
  readonly error: DfdlError;
}

export interface BadRecordOptions {
  /**
   * Gets each record whose data causes an error, and the cursor goes on after it. The schema must
   * tell a record's end by a delimiter or a length, or `recordLength` must give it.
   */
  readonly onBadRecord?: (record: BadRecord) => void;
  /** The length of the bad record that `bytes` start with, or undefined if it takes more to tell. */
  readonly recordLength?: (bytes: Uint8Array) => number | undefined;
  /**
   * Whether a record's stated length is checked against the records after it, which must then have
   * arrived before it is reported. The default is false for messages, and otherwise true.
   */
  readonly looksAhead?: boolean;
}

export function passesOverBadRecords({ options }: ParseState): boolean {
  return !!(options as BadRecordOptions).onBadRecord;
}

/** Refuses `onBadRecord` where it cannot work. */
export function checkBadRecordOptions(parser: CursorParser, options: BadRecordOptions): void {
  if (!options.onBadRecord) return;
  if (parser.obstacle) {
    throw new DfdlError("schema", `onBadRecord cannot be used, since ${parser.obstacle}`);
  }
  if (parser.findsRecordEnds || options.recordLength) return;
  const reason = "no delimiter or length tells where a bad record ends";
  throw new DfdlError("schema", `onBadRecord needs the option recordLength, since ${reason}`);
}

/** Whether the last failure would come again with any later record. This one began with `before`. */
export function endsJob(
  { found, aborted, variables, emptyOccurrences, limits }: ParseState,
  before: readonly VariableInstance[],
): boolean {
  if (!aborted || !(found instanceof Fault)) return false;
  if (emptyOccurrences > limits.maxEmptyOccurrences) return true;
  // A fault that knows its place is in a setting that depends on variables alone.
  const isUnchanged = () => variables.every(({ value }, index) => value === before[index]!.value);
  return found instanceof SetupFault || (found.place !== undefined && isUnchanged());
}

/** Asks the caller's function until it has seen enough. */
export function endByCaller(
  state: ParseState,
  recordLength: NonNullable<BadRecordOptions["recordLength"]>,
): RecordEnd {
  return function* (start) {
    for (;;) {
      const length = recordLength(state.bytes.subarray(start / 8, state.limit / 8)) ?? Infinity;
      if (length !== Infinity && !(Number.isInteger(length) && length > 0)) {
        const reason = `recordLength returned ${length}, which is no positive integer`;
        throw new DfdlError("parse", reason);
      }
      if (length !== Infinity || !expectsMore(state)) return start + length * 8;
      yield;
    }
  };
}

/** A record that is cut short, or whose end is lost inside a block, takes all that is left. */
export function* endWithinData(state: ParseState, start: number, find?: RecordEnd): Resumable {
  const { box, source } = state;
  const end = find ? yield* find(start) : NOTHING;
  if (state.source !== source) return NOTHING;
  state.confine(box);
  if (end < 0) return box >= 0 || state.reachedEnd ? state.limit : NOTHING;
  while (end > state.limit && expectsMore(state)) yield;
  return Math.min(end, state.limit);
}
