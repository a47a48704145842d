import { isFault, type DfdlError } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import type { RecordPlace, ParseState } from "../core/parse-state.js";
import { lastFailure, parseError } from "../core/report.js";
import { passesOverBadRecords } from "./bad-records.js";
import { endsInput, FITS, rehearse, UNREAD } from "./rehearsal.js";
import type { Enclosure, ArrayStop, Resumable } from "./resumable.js";
import { restoreSnapshot, snapshotOf, type Snapshot } from "./snapshot.js";

/* Whether an array of records has stopped at a bad record, and what is wrong with that. */

/** For a fault that generated code does not catch on the spot. `site` is the record's. */
export function failRecord(state: ParseState, site: number, thrown: unknown): void {
  if (!isFault(thrown) || !passesOverBadRecords(state)) throw thrown;
  state.failWith(site, state.failedAt, thrown);
  if (state.trail[0] !== site) state.within(site);
}

/** The parser can go on without a bad record here. */
export const GOES_ON = 0;
export const IS_BAD = 1;
/** The record is bad, unless another branch of an enclosing choice fits the data. */
export const IS_IN_CHOICE = 2;

/** Whether the parser could back out of an enclosing optional element, and then succeed. */
function* judgeAlternatives(state: ParseState, innermost: Enclosure): Resumable {
  const here = snapshotOf(state);
  let { unresolved } = state;
  let isInChoice = false;
  for (let open: Enclosure | undefined = innermost; open; open = open.outer) {
    const { start, rest } = open.alternative ?? {};
    if (!start || unresolved <= start.unresolved) continue;
    isInChoice ||= unresolved > start.unresolved + 1;
    unresolved = start.unresolved;
    restoreSnapshot(state, { ...start, recordEnd: here.recordEnd });
    const verdict = yield* rehearse(state, rest!);
    restoreSnapshot(state, here);
    if (verdict === FITS) return GOES_ON;
  }
  return isInChoice || unresolved > 0 ? IS_IN_CHOICE : IS_BAD;
}

/** The state must be as it was at `position`, before the occurrence was tried. */
export function* judgeStop(
  state: ParseState,
  position: number,
  { reason, rest, enclosure }: ArrayStop,
  isAborted: boolean,
): Resumable {
  if ((yield* rehearse(state, endsInput(state, position))) === FITS) return GOES_ON;
  if (isAborted) return IS_BAD;
  state.recordEnd = position;
  const verdict = reason === "failed" ? NOTHING : yield* rehearse(state, rest);
  // Data after a full array has not failed to be a record, so the format means it to be skipped.
  if (verdict === UNREAD) return reason === "full" ? GOES_ON : IS_BAD;
  return verdict === FITS ? GOES_ON : yield* judgeAlternatives(state, enclosure);
}

/** The error for a failure that has come as far out as an occurrence inside `enclosure`. */
export function errorInside(
  { sites, available }: ParseState,
  failure: Snapshot,
  place: RecordPlace,
  { enclosure, index }: Pick<ArrayStop, "enclosure" | "index">,
): DfdlError {
  const trail = [...failure.trail.slice(0, -1), index];
  for (let open: Enclosure | undefined = enclosure; open; open = open.outer) {
    trail.push(open.site, open.index);
  }
  return lastFailure({ ...failure, sites, available, trail, depth: trail.length }, place, false);
}

/** The error for data that was not even tried as a record. */
export function surplusError(state: ParseState, position: number, place: RecordPlace): DfdlError {
  const { furthestPosition } = state;
  state.furthestPosition = NOTHING;
  const error = parseError(state, position, { ...place, isOpenEnded: true }, () => state);
  state.furthestPosition = furthestPosition;
  return error;
}
