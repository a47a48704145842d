import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { BadRecordOptions } from "./bad-records.js";
import { Prober, type RecordProbes } from "./probing.js";
import { endsInput, FITS, rehearse } from "./rehearsal.js";
import type { Resumable } from "./resumable.js";
import { allowSlack, slackAfter, type Slack } from "./slack.js";

/*
 * The length that a record states may itself be what is wrong with it, so a bad record is searched
 * for a place from which records parse again. A length that is too short needs nothing more: what
 * it leaves is the next bad record.
 */

/** So many bad records may lie between a stated end and the good record that bears it out. */
const maxHops = 4;
/** So many records in a row are enough, wherever they end. */
const longRun = 3;

function looksAhead({ options }: ParseState, { areMessages }: RecordProbes): boolean {
  return (options as BadRecordOptions).looksAhead ?? !areMessages;
}

/** Whether the lengths lead from `end` to a good record, or to the end of the records. */
function* isBorneOut(prober: Prober, end: number, hops: number): Resumable<boolean> {
  for (let at = end; at >= 0 && hops-- >= 0; at = yield* prober.skim(at)) {
    if ((yield* prober.parse(at)) >= 0 || (yield* prober.isAfterLast(at))) return true;
  }
  return false;
}

/** Where records that start before `end` must end: there if it can be trusted, or else anywhere. */
function* boxAt(state: ParseState, probes: RecordProbes, start: number, end: number, hops = 0) {
  const prober = new Prober(state, probes, start);
  return !looksAhead(state, probes) || (yield* isBorneOut(prober, end, hops)) ? end : NOTHING;
}

/** Whether `needed` records start here and fill the box. Without one, fewer may end the data. */
function* startsRun(prober: Prober, start: number, box: MaybePosition, needed: number) {
  for (let count = 0, at = start; ; count++) {
    if (box >= 0 ? at === box : count === needed) return count >= needed;
    if (count === longRun) return true;
    const end = yield* prober.parse(at, box);
    if (end < 0) return box < 0 && count > 0 && (yield* prober.isAfterLast(at));
    at = end;
  }
}

/** The first place after `start` and before `end` where such a run starts, or NOTHING. */
function* findRun(prober: Prober, start: number, end: number, box: MaybePosition, needed: number) {
  let at = yield* prober.after(start, box);
  for (; at >= 0 && at < end; at = yield* prober.after(at, box)) {
    if (yield* startsRun(prober, at, box, needed)) return at;
  }
  return NOTHING;
}

function isAllAlike({ bytes }: ParseState, { slackStart, slackEnd }: Slack): boolean {
  const slack = bytes.subarray(slackStart / 8, slackEnd / 8);
  return slack.every((byte) => byte === slack[0]);
}

/** Where other records start in the slack of one that has just parsed, or NOTHING. */
export function* findSwallowed(
  state: ParseState,
  start: number,
  end: number,
  probes: RecordProbes,
) {
  const slack = slackAfter(state, start);
  if (!slack || end <= slack.slackStart) return NOTHING;
  const { slackStart } = slack;
  const prober = new Prober(state, probes, start);
  // Padding may pass for empty records.
  const isPadding = isAllAlike(state, slack);
  if (!isPadding && (yield* startsRun(prober, slackStart, end, 1))) return slackStart;
  const box = yield* boxAt(state, probes, start, end);
  if (box < 0 && (yield* startsRun(prober, slackStart, box, 2))) return slackStart;
  const needed = probes.scan && box >= 0 ? 1 : 2;
  const found = isPadding ? NOTHING : yield* findRun(prober, slackStart, end, box, needed);
  if (found < 0 && box >= 0) allowSlack(state, slack);
  return found;
}

function* cutAtSwallowed(state: ParseState, start: number, probes: RecordProbes): Resumable {
  const end = yield* probes.parse(start);
  return end > start ? yield* findSwallowed(state, start, end, probes) : NOTHING;
}

/** Where the bad record at `start` ends, or NOTHING. */
export function* findEndDespiteLength(
  state: ParseState,
  start: number,
  probes: RecordProbes,
): Resumable {
  const prober = new Prober(state, probes, start);
  const stated = yield* prober.skim(start);
  if (stated < 0 && !prober.ranOut && !looksAhead(state, probes)) return NOTHING;
  const cut = stated < 0 ? NOTHING : yield* rehearse(state, cutAtSwallowed(state, start, probes));
  if (cut > start) return cut;
  const box = stated < 0 ? NOTHING : yield* boxAt(state, probes, start, stated, maxHops);
  const search = new Prober(state, probes, start);
  const found = yield* findRun(search, start, stated < 0 ? Infinity : stated, box, 2);
  if (found >= 0) return found;
  const outer = state.box;
  const end = stated < 0 ? yield* probes.skim(start) : stated;
  if (!search.gaveUp) return end;
  // What has not been searched must not pass for the last record.
  state.confine(outer);
  const isLast = end < 0 || (yield* endsInput(state, end)) === FITS;
  state.reachedEnd = false;
  return isLast ? NOTHING : end;
}

/** Fails a record whose length covers others. */
export function failTooLong(state: ParseState, site: number, end: number, next: number): number {
  const message = `the stated length is too long: its last ${Math.ceil((end - next) / 8)} byte(s) belong to other records`;
  state.furthestPosition = NOTHING;
  return state.failBecause(site, next, message);
}
