import { isFault } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { passesOverBadRecords } from "./bad-records.js";
import { maxCopiedBytes } from "./feed.js";
import type { RecordReader } from "./resumable.js";

/**
 * The records of a short document that is all at hand, such as a datagram. A plain parser reads the
 * whole of it, each record into objects of its own, so no generator is made. That counts only if
 * there is nothing to report. Otherwise the resumable parser starts over, and reports it in order.
 */
export class GatheredRecords {
  /** False where the resumable parser must read the document. */
  isInUse = false;
  /** Where the document ends, or NOTHING until it is parsed. */
  end = NOTHING;
  /** Set by the parser. The lists may hold more from before. */
  count = 0;
  readonly #gather: RecordReader["gather"];
  private readonly records: unknown[] = [];
  private readonly ends: number[] = [];
  private taken = 0;

  constructor({ gather }: RecordReader) {
    this.#gather = gather;
  }

  start(state: ParseState): void {
    this.end = NOTHING;
    this.count = this.taken = 0;
    this.isInUse =
      this.#gather !== undefined &&
      state.available <= maxCopiedBytes * 8 &&
      !state.options.validate &&
      !passesOverBadRecords(state);
  }

  put(index: number, record: unknown, end: number): void {
    this.records[index] = record;
    this.ends[index] = end;
  }

  /** Puts the next record in `state.record`, and gives its end. */
  take(state: ParseState): MaybePosition {
    if (this.end < 0 && !(this.isInUse = this.#parse(state))) return NOTHING;
    if (this.taken === this.count) return NOTHING;
    state.record = this.records[this.taken];
    return this.ends[this.taken++]!;
  }

  #parse(state: ParseState): boolean {
    state.record = this;
    try {
      this.end = this.#gather!(state, 0);
    } catch (thrown) {
      if (!isFault(thrown)) throw thrown;
    }
    // What the document has spent is within its budgets, and no debt of each record.
    state.failures = state.rereadBytes = 0;
    const slackInBits = state.options.lengthInBits === undefined ? 7 : 0;
    return this.end >= 0 && this.end + slackInBits >= state.available && state.notes === undefined;
  }
}
