import { Fault, type DfdlError } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { Failure, ParseState, RecordPlace, Source } from "../core/parse-state.js";
import { lastFailure } from "../core/report.js";

/*
 * A tree's parser finds the furthest failure by parsing again. A cursor cannot go back into a record
 * that it has delivered, or into a block whose start is gone, so it keeps such a failure. Its path
 * is known only from where the parser backtracked, and so starts with "//".
 */

type Attempt = Omit<Failure, "sites" | "available">;

/** Is written over, so that keeping a failure allocates nothing. */
class KeptFailure implements Attempt {
  expected = "";
  found: Failure["found"];
  failedAt = 0;
  failedBox = NOTHING;
  failedSource!: Source;
  readonly trail: number[] = [];
  depth = 0;
  reachedEnd = false;

  take(failure: Attempt): void {
    this.expected = failure.expected;
    this.found = failure.found;
    this.failedAt = failure.failedAt;
    this.failedBox = failure.failedBox;
    this.failedSource = failure.failedSource;
    this.reachedEnd = failure.reachedEnd === true;
    this.depth = failure.depth;
    for (let at = 0; at < failure.depth; at++) this.trail[at] = failure.trail[at]!;
  }
}

export class HiddenFailures {
  readonly #state: ParseState;
  /** The furthest failure of the attempt at hand, if that is no longer the last. */
  readonly #displaced = new KeptFailure();
  /** The furthest that was beyond the end of its record, and the bits that were dropped by then. */
  readonly #carried = new KeptFailure();
  #droppedBits = 0;
  /** Of that, from the start of the input. */
  #reach = NOTHING;

  constructor(state: ParseState) {
    this.#state = state;
    state.keeper = this;
  }

  /** Comes before a nearer failure takes the place of the furthest. A rehearsal will undo that. */
  keep(): void {
    if (!this.#state.stopAtFailure) this.#displaced.take(this.#state);
  }

  /** Comes when a record is delivered that ends before its furthest failure. */
  carry(droppedBits: number): void {
    const { furthestPosition, source } = this.#state;
    const reach = droppedBits + furthestPosition;
    // The end of a record in a layer is no position in the input.
    if (reach <= this.#reach || source.layerPosition !== undefined) return;
    this.#reach = reach;
    this.#droppedBits = droppedBits;
    this.#carried.take(this.#furthest());
  }

  clear(): void {
    this.#reach = NOTHING;
  }

  /**
   * The error in place of that of `parseError`, if the cause is in an earlier record, or in an attempt
   * that cannot be replayed. `start` is where the last record ended.
   */
  errorOf(
    start: number,
    end: MaybePosition,
    place: RecordPlace,
    canReplay: boolean,
  ): DfdlError | undefined {
    const { aborted, failures, furthestFailure, furthestPosition } = this.#state;
    if (aborted) return undefined;
    const reach = this.#reach - place.bitPosition;
    if (reach > furthestPosition && reach >= Math.max(start, end)) {
      return this.#describe(this.#carried, place.bitPosition - this.#droppedBits, end, place);
    }
    const isSuppressed =
      furthestPosition >= Math.max(end, 0) && (end >= 0 || furthestFailure < failures);
    return isSuppressed && !canReplay ? this.#describe(this.#furthest(), 0, end, place) : undefined;
  }

  #furthest(): Attempt {
    const state = this.#state;
    return state.furthestFailure === state.failures ? state : this.#displaced;
  }

  /** Since the failure, `shift` bits have been dropped. Those of a layer have not moved. */
  #describe(kept: Attempt, shift: number, end: MaybePosition, place: RecordPlace): DfdlError {
    const { sites, available } = this.#state;
    const failure = { ...kept, sites, available };
    const { found, failedBox, failedSource, reachedEnd } = kept;
    let { bitPosition } = place;
    if (failedSource.layerPosition !== undefined) bitPosition -= shift;
    else {
      failure.failedAt -= shift;
      if (failedBox >= 0) failure.failedBox -= shift;
      if (found instanceof Fault && found.place)
        found.place = { ...found.place, position: found.place.position - shift };
    }
    return lastFailure(failure, { ...place, bitPosition, isOpenEnded: !reachedEnd }, end >= 0, "/");
  }
}
