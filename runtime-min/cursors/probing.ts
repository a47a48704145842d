import { NOTHING, type MaybePosition } from "../core/maybe.js";
import { defaultLimits } from "../core/options.js";
import type { ParseState } from "../core/parse-state.js";
import { endStarving, forgetProgress } from "../core/progress.js";
import { endsInput, FITS, rehearse } from "./rehearsal.js";
import type { RecordEnd, Resumable } from "./resumable.js";

/* Tries whether records parse at some place, with no effect and within bounded work. */

/** The ways to look at a place where a record may start. */
export interface RecordProbes {
  /** Parses a record into objects of its own. */
  readonly parse: RecordEnd;
  /** Goes by its lengths alone. */
  readonly skim: RecordEnd;
  /** Goes to its next delimiter, if it has one. */
  readonly scan?: RecordEnd | undefined;
  /** Parses what follows the last record. */
  readonly rest?: RecordEnd;
  readonly areMessages?: true;
}

/** How far a search looks from where it began. */
const maxReachBytes = 0x100000;
/** What its tries may read in all: so much at once, and so much more for each place. */
const freeWorkBits = 0x80000;
const workBitsPerPlace = 0x2000;

/** One search. Its results do not depend on how the input is cut. */
export class Prober {
  /** Nothing beyond this is waited for. */
  readonly horizon: number;
  /** The last try wanted more data than there is before the horizon. */
  ranOut = false;
  /** Some places were not looked at. */
  gaveUp = false;
  readonly #state: ParseState;
  readonly #probes: RecordProbes;
  #workBits = freeWorkBits;

  constructor(state: ParseState, probes: RecordProbes, start: number) {
    this.#state = state;
    this.#probes = probes;
    this.horizon =
      start +
      Math.min(maxReachBytes, state.limits.maxRecordBytes ?? defaultLimits.maxRecordBytes) * 8;
  }

  /** The end of the record at `position`, if it parses and ends by `box`. */
  parse(position: number, box = NOTHING): Resumable {
    return this.#try(this.#probes.parse, position, box);
  }

  /** The same by its lengths alone. */
  skim(position: number): Resumable {
    return this.#try(this.#probes.skim, position, NOTHING);
  }

  /** The next place at which a record may start, or NOTHING. */
  *after(position: number, box = NOTHING): Resumable {
    const { scan } = this.#probes;
    const next = scan ? yield* this.#try(scan, position, box) : position + 8;
    if (next >= 0 && (next === box || (yield* this.#isAtEnd(next)))) return NOTHING;
    this.gaveUp = this.#workBits < 0 || next > this.horizon || (next < 0 && box < 0);
    if (this.gaveUp || next < 0) return NOTHING;
    this.#workBits += workBitsPerPlace + (next - position) * 4;
    return next;
  }

  /** Whether the records may end here. */
  *isAfterLast(position: number): Resumable<boolean> {
    const state = this.#state;
    const { rest } = this.#probes;
    if (yield* this.#isAtEnd(position)) return true;
    if (!rest) return false;
    const { recordEnd } = state;
    state.recordEnd = position;
    const verdict = yield* rehearse(state, this.#bounded(rest(position), position));
    state.recordEnd = recordEnd;
    return verdict === FITS;
  }

  *#isAtEnd(position: number): Resumable<boolean> {
    return position + 8 <= this.horizon && (yield* endsInput(this.#state, position)) === FITS;
  }

  *#try(probe: RecordEnd, position: number, box: MaybePosition): Resumable {
    const end = yield* rehearse(this.#state, this.#confined(probe, position, box));
    const reach = box < 0 ? Math.min(this.horizon, this.#state.limit) : box;
    return end > position && end <= reach ? end : NOTHING;
  }

  *#confined(probe: RecordEnd, position: number, box: MaybePosition): Resumable {
    const state = this.#state;
    if (box >= 0) state.confine(box);
    state.unresolved = 0;
    return yield* this.#bounded(probe(position), position);
  }

  /** Gives up on a parser that waits for data beyond the horizon, and counts what it has read. */
  *#bounded(parser: Resumable, start: number): Resumable {
    const state = this.#state;
    state.failedAt = start;
    state.reachedEnd = false;
    let step = parser.next();
    while (step.done !== true && (step.value !== undefined || state.available < this.horizon)) {
      step = parser.next(yield step.value);
    }
    this.ranOut = !step.done || state.reachedEnd || step.value > this.horizon;
    endStarving(state);
    if (state.progress) forgetProgress(state.progress);
    const reached = step.done ? Math.max(step.value, state.failedAt) : start;
    if (reached <= this.horizon) this.#workBits -= reached - start;
    return step.done ? step.value : NOTHING;
  }
}

/** Parses a block that a cursor would take record by record. One without a record does not count. */
export function* probeBlock(state: ParseState, block: Resumable): Resumable {
  state.record = undefined;
  let step = block.next();
  while (!step.done) {
    const { value } = step;
    if (value === undefined) step = block.next(yield);
    else step = block.next(typeof value === "function" ? state.recordEnd : NOTHING);
  }
  return state.record === undefined ? NOTHING : step.value;
}
