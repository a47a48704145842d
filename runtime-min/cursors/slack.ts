import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { Note, ParseState } from "../core/parse-state.js";
import { recoverableErrors } from "../core/report.js";
import { passesOverBadRecords } from "./bad-records.js";

/*
 * Slack is what a record's stated length covers beyond its fields. A length that is too long may
 * leave the record good and hide the next ones there, so with `onBadRecord` it is searched.
 */

export interface Slack extends Note {
  readonly slackStart: number;
  readonly slackEnd: number;
}

const maxAllowedLengths = 0x1000;

/** For each cursor, the lengths of slack that have proved harmless, and are not searched again. */
const allowedLengths = /* @__PURE__ */ new WeakMap<ParseState, Set<number>>();

export function allowSlack(state: ParseState, { slackStart, slackEnd }: Slack): void {
  const lengths = allowedLengths.get(state) ?? new Set();
  if (lengths.size < maxAllowedLengths)
    allowedLengths.set(state, lengths.add(slackEnd - slackStart));
}

export function noteSlack(state: ParseState, slackStart: number, slackEnd: number): void {
  if (!passesOverBadRecords(state) || allowedLengths.get(state)?.has(slackEnd - slackStart)) return;
  const note: Slack = {
    report: () => undefined,
    previous: state.notes,
    errorsOf: recoverableErrors,
    slackStart,
    slackEnd,
  };
  state.notes = note;
}

/** The slack of the record that began at `start`, if it is to be searched. */
export function slackAfter(
  { notes }: ParseState,
  start: MaybePosition = NOTHING,
): Slack | undefined {
  let note = notes;
  while (note && !("slackStart" in note)) note = note.previous;
  return note && (note as Slack).slackStart > start ? (note as Slack) : undefined;
}
