import { DfdlError, Fault, quote } from "./errors.js";
import {
  describeBits,
  type Failure,
  type Note,
  type ParseState,
  type RecordPlace,
} from "./parse-state.js";
import { pathOfSites } from "./sites.js";

/** How the reason starts if the data ended before what was expected. */
export const CUT_SHORT = "the data is cut short: ";

function describeBytes(bytes: Uint8Array): string {
  const isText = bytes.every((byte) => (byte > 31 && byte < 127) || (byte > 8 && byte < 14));
  return isText
    ? JSON.stringify(String.fromCharCode(...bytes))
    : Array.from(bytes, (byte) => (256 + byte).toString(16).slice(1)).join(" ");
}

export function describeData(bytes: Uint8Array, position: number, limit: number): string {
  if (limit <= position) return "the end of the data";
  const rest = bytes.subarray(Math.floor(position / 8), Math.ceil(limit / 8));
  return `${describeBits(limit - position)} starting ${describeBytes(rest.subarray(0, 12))}`;
}

/** How a message speaks of the data. */
export interface Wording {
  /** `failure` is given if one is the cause, and not data that is left. */
  describe(
    bytes: Uint8Array,
    position: number,
    limit: number,
    failure?: Failure,
  ): string | undefined;
  quote(found: string): string;
  lacksData(failure: Failure): boolean;
}

/** For an error that must not depend on how much of the input has come. See `isOpenEnded`. */
const describeOpenData: Wording["describe"] = (bytes, position, limit, failure) => {
  if (failure && failure.failedBox >= 0) return describeData(bytes, position, limit);
  // Only a delimiter that fails is sure to have looked at the data where it failed.
  const isDelimiter = ({ expected, found }: Failure) =>
    !(found instanceof Fault) && /^the (initi|termin|separ)ator/.test(expected);
  if (failure && !isDelimiter(failure)) return undefined;
  if (limit <= position) return describeData(bytes, position, limit);
  return `data starting ${describeBytes(bytes.subarray(Math.floor(position / 8)).subarray(0, 1))}`;
};

/** Names a byte-order mark, which DFDL treats as data, as a likely cause of a failure. */
export function markHint([first, second, third]: Uint8Array): string {
  const utf8 = first === 0xef && second === 0xbb && third === 0xbf;
  if (!utf8 && !(first! >= 0xfe && first! + second! === 0xff + 0xfe)) return "";
  return `; note that the data starts with a UTF-${utf8 ? 8 : 16} byte-order mark`;
}

/** Where a failure is shown. A test is made after its term, and shown at the start of that. */
export function positionOfFailure({ found, failedAt }: Failure): number {
  if (typeof found === "number") return failedAt + Math.min(found, 0);
  return (found as Fault | undefined)?.place?.position ?? failedAt;
}

/** `lacksData` where no delimiter, escape block or choice can have failed. */
function lacksBits({ expected, found, failedAt, failedBox, available }: Failure): boolean {
  if (typeof found === "number") return found >= 0;
  if (found) return !!(found as { reachedEnd?: true }).reachedEnd;
  return failedAt >= (failedBox < 0 ? available : failedBox) && !expected.endsWith("} to hold");
}

/** Whether a failure is for lack of data, at the end of the input or of an enclosing length. */
export function lacksData(failure: Failure): boolean {
  const { expected, found, failedAt, failedBox, reachedEnd } = failure;
  if (typeof found === "number") return found >= 0;
  // A fault says so itself, unless it only sums up a choice.
  if (found && !/^one of/.test(expected)) return !!(found as { reachedEnd?: true }).reachedEnd;
  const left = (failedBox < 0 ? failure.available : failedBox) - failedAt;
  if (left <= 0) return !expected.endsWith("} to hold");
  // An escape block may not have ended, and the last few bytes may be the start of an initiator.
  return !!reachedEnd && (left < 128 ? /^the (end|init)/ : /^the end/).test(expected);
}

export const fullWording: Wording = { describe: describeData, quote, lacksData };

/** The same, for a schema that has no choice and converts no text. */
export const binaryWording: Wording = {
  describe: describeData,
  quote: (digits) => `"${digits}"`,
  lacksData: lacksBits,
};

function wordingAt({ isOpenEnded }: RecordPlace): Wording {
  return isOpenEnded ? { ...fullWording, describe: describeOpenData } : fullWording;
}

export function errorOfFailure(
  state: Failure,
  place: RecordPlace,
  leftOver: boolean,
  wording: Wording,
  outerPath?: string,
): DfdlError {
  const { expected: what, found, failedAt, failedBox, failedSource, trail, sites } = state;
  const [name, schemaFile, schemaLine] = sites[trail[0]!]!;
  const isCount = typeof found === "number" && found > 0;
  const expected = isCount ? `${found} ${what}` : what.endsWith(" ") ? what + name : what;
  const outward: number[] = [];
  for (let at = 0; at < state.depth; at += 2) outward.unshift(trail[at]!, trail[at + 1]!);
  const fault = found instanceof Fault ? found : undefined;
  const limit = failedBox < 0 ? state.available : failedBox;
  let seen: string | undefined;
  if (typeof found === "string") seen = wording.quote(found);
  // An expression has not looked at the data where it failed, since it is tested after its term.
  else if (!what.endsWith("} to hold"))
    seen = wording.describe(failedSource.bytes, failedAt, limit, state);
  const isAtStart = place.bitPosition === 0 && (place.record ?? 1) === 1;
  const kind = fault && fault.kind !== "processing" ? fault.kind : "parse";
  const isCutShort = failedBox < 0 && state.reachedEnd && wording.lacksData(state);
  const reason =
    (isCutShort ? CUT_SHORT : leftOver ? "data is left over, because: " : "") +
    (fault?.message ?? `expected ${expected}${seen ? `, found ${seen}` : ""}`) +
    (kind === "parse" && isAtStart ? markHint(failedSource.bytes) : "");
  return new DfdlError(kind, reason, {
    path: pathOfSites(sites, outward, outerPath),
    bitPosition: place.bitPosition + (failedSource.layerPosition ?? positionOfFailure(state)),
    record: place.record,
    schemaFile,
    schemaLine,
    expected,
    found: seen,
    leftOver,
  });
}

/** `outerPath` leads to where the trail ends, if that is not the document. */
export function lastFailure(
  state: Failure,
  place: RecordPlace,
  leftOver: boolean,
  outerPath?: string,
): DfdlError {
  return errorOfFailure(state, place, leftOver, wordingAt(place), outerPath);
}

/** Parses again, and stops at the failure with a number. */
export type Replay = (stopAtFailure: number) => ParseState;

/** The error for a parse that failed (`end` is negative) or that left data after `end`. */
export function parseError(
  state: ParseState,
  end: number,
  place: RecordPlace,
  replay: Replay,
): DfdlError {
  return furthestError(state, end, place, wordingAt(place), replay);
}

/**
 * The cause is the failure that got furthest. Where that was suppressed, a replay gives its whole
 * path, at no cost to parses that succeed.
 */
export function furthestError(
  state: ParseState,
  end: number,
  place: RecordPlace,
  wording: Wording,
  replay: Replay,
): DfdlError {
  const leftOver = end >= 0;
  const { aborted, failures, furthestFailure, furthestPosition } = state;
  const isHidden = leftOver || (!aborted && furthestFailure < failures);
  return isHidden && furthestPosition >= Math.max(end, 0)
    ? errorOfFailure(replay(furthestFailure), place, leftOver, wording)
    : lastError(state, end, place, wording);
}

/** The cause is the last failure, or else the data that is left. */
export function lastError(
  state: ParseState,
  end: number,
  place: RecordPlace,
  wording: Wording,
): DfdlError {
  if (end < 0) return errorOfFailure(state, place, false, wording);
  const found = wording.describe(state.bytes, end, state.available);
  return new DfdlError("parse", `data is left over: ${found}`, {
    path: `/${state.sites[0]![0]}`,
    bitPosition: place.bitPosition + end,
    record: place.record,
    expected: "the end of the data",
    found,
    leftOver: true,
  });
}

/** The recoverable asserts that failed, in order. It also hands on the warnings, so call it once. */
export function recoverableErrors({ notes }: ParseState, place: RecordPlace): DfdlError[] {
  const all: Note[] = [];
  for (let note = notes; note; note = note.previous) all.push(note);
  return all.reverse().flatMap((note) => note.report(place) ?? []);
}

export function noteRecoverable(
  state: ParseState,
  site: number,
  position: number,
  expected: string,
  message?: string,
): void {
  position = state.source.layerPosition ?? position;
  const report = ({ bitPosition: origin, record }: RecordPlace) => {
    const [path, schemaFile, schemaLine] = state.sites[site]!;
    const bitPosition = origin + position;
    const details = { path, schemaFile, schemaLine, expected, bitPosition, record };
    return new DfdlError("validation", message ?? `expected ${expected}`, details);
  };
  state.notes = { report, previous: state.notes, errorsOf: recoverableErrors };
}
