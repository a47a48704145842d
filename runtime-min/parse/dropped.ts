import { readBitsLsbf, readBitsMsbf } from "../core/bits.js";
import { DfdlError, type ErrorDetails } from "../core/errors.js";
import type { Ending, ParseState, RecordPlace } from "../core/parse-state.js";
import { touchEndFrom } from "../core/progress.js";
import { lastFailure, recoverableErrors } from "../core/report.js";

/*
 * What the content of a specified length leaves unread is discarded (section 12.3.7.3). Where that
 * follows an array that ended on a failure, the failure has most likely cost data, so `onWarning`
 * is told. The name of a site here is its whole path.
 */

/** Notes that the last failure ended the occurrences at `position`, before the end of their box. */
export function noteEnding(state: ParseState, site: number, position: number, index = 0): void {
  if (!state.options.onWarning) return;
  const { ending, expected, found, failedAt, failedBox, failedSource, depth, sites, available } =
    state;
  const reach = failedSource === state.source ? Math.max(failedAt, position) : position;
  const isArray = index > 0;
  if (ending && reach <= ending.reach && !isArray) return;
  const trail = state.trail.slice(0, depth);
  const failure = {
    expected,
    found,
    failedAt,
    failedBox,
    failedSource,
    trail,
    depth,
    sites,
    available,
  };
  const ofArray = ending && ending.index === 0 ? ending.ofArray : ending;
  const own = { site, index, reach, failure, ofArray };
  if (!ending || reach >= ending.reach) state.ending = own;
  else if (!ofArray || reach >= ofArray.reach) state.ending = { ...ending, ofArray: own };
}

/** Whether the rest of the box is what `writeFill` would write. */
function isFill(
  state: ParseState,
  position: number,
  fillByte: number,
  leastFirst: boolean,
): boolean {
  const { bytes, limit } = state;
  const lengthInBits = limit - position;
  const partialAt = limit - (lengthInBits % (leastFirst ? 8 : 64));
  const read = leastFirst ? readBitsLsbf : readBitsMsbf;
  for (let step; position < limit; position += step) {
    step = (position === partialAt && lengthInBits % 8) || 8;
    if (read(bytes, position, step) !== (fillByte & ((1 << step) - 1))) return false;
  }
  return true;
}

/** Whether nothing is left in the box, or only one of its kinds of fill. */
export function isAllFill(
  state: ParseState,
  position: number,
  fillBytes: readonly number[],
  leastFirst = false,
): boolean {
  const isFilledWith = (byte: number) => isFill(state, position, byte, leastFirst);
  return position >= state.limit || fillBytes.some(isFilledWith);
}

function causeOf({ site, index, failure }: Ending, place: RecordPlace): DfdlError {
  const [path] = failure.sites[site]!;
  const name = path.slice(path.lastIndexOf("/") + 1);
  // The trail ends with the element itself, unless what failed was its separator.
  const hasOwnStep = failure.sites[failure.trail.at(-2)!]![0] === name;
  const inner = { ...failure, depth: failure.depth - (hasOwnStep ? 2 : 0) };
  // What is inside the box is final, wherever the input ends.
  const within = { ...place, isOpenEnded: false };
  return lastFailure(inner, within, false, index > 0 ? `${path}[${index}]` : path);
}

/** Warns of the data from `position` to the limit, once nothing can take that back. */
function warnOfRest(state: ParseState, site: number, position: number, why: Ending | string): void {
  const { limit, source } = state;
  const droppedBits = limit - position;
  const amount = droppedBits % 8 ? `${droppedBits} bit(s)` : `${droppedBits / 8} byte(s)`;
  const report = (place: RecordPlace): undefined => {
    const [path, schemaFile, schemaLine] = state.sites[site]!;
    const cause = typeof why === "string" ? undefined : causeOf(why, place);
    const bitPosition = place.bitPosition + (source.layerPosition ?? position);
    const details: ErrorDetails = {
      path,
      bitPosition,
      record: place.record,
      schemaFile,
      schemaLine,
    };
    const reason = cause
      ? `${amount} were dropped unread, since ${cause.path} failed at byte ${cause.byteOffset}: ${cause.reason}`
      : `${amount} were dropped unread, ${why as string}`;
    const warning = new DfdlError("parse", reason, details);
    const message = warning.message.replace("error", "warning");
    const droppedBytes = Math.ceil(droppedBits / 8);
    state.options.onWarning!(Object.assign(warning, { message, droppedBytes, cause }));
  };
  state.notes = { report, previous: state.notes, errorsOf: recoverableErrors };
}

/** For a box whose content ended at `position`, before the box does. */
export function noteDropped(
  state: ParseState,
  site: number,
  position: number,
  fillBytes: readonly number[],
  leastFirst = false,
): void {
  let { ending } = state;
  // An optional element that is absent is no cause if what follows it was read.
  if (ending?.index === 0 && ending.reach < position) ending = ending.ofArray;
  if (!ending || isAllFill(state, position, fillBytes, leastFirst)) return;
  warnOfRest(state, site, position, ending);
}

/** Daffodil reads compressed data in blocks of this size, and drops the rest of the last. */
const maxStrayBytes = 512;

/**
 * The position after the zeros that pad a layer at the end of the document. Unless a further
 * message may follow, a few other bytes pass too, with a warning.
 */
export function skipLayerPadding(
  state: ParseState,
  site: number,
  position: number,
  isMessage: boolean,
): number {
  const { bytes, limit } = state;
  if (state.box >= 0 || position === limit) return position;
  let at = position / 8;
  while (at * 8 < limit && bytes[at] === 0) at++;
  const isStray = at * 8 < limit;
  if (isStray && (isMessage || limit - position >= maxStrayBytes * 8)) return position;
  touchEndFrom(state, position);
  if (isStray && !state.starved && state.options.onWarning) {
    warnOfRest(state, site, position, "after the end of the layer");
  }
  return limit;
}
