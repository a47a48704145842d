import { DfdlError, Fault, quote } from "./errors.js";
import type { Failure, Note, ParseState, RecordPlace } from "./parse-state.js";
import { pathOfSites } from "./sites.js";

/** How the reason starts if the data ended before what was expected. */
export const CUT_SHORT = "the data is cut short: ";

export function describeData(
  bytes: Uint8Array,
  position: number,
  limit: number,
  isOpen = false,
): string {
  const left = limit - position;
  if (left <= 0) return "the end of the data";
  const rest = bytes.subarray(Math.floor(position / 8), Math.ceil(limit / 8));
  const shown = rest.subarray(0, isOpen ? 1 : 12);
  const amount = isOpen ? "data" : left % 8 ? `${left} bit(s)` : `${left / 8} byte(s)`;
  const isText = shown.every((byte) => (byte > 31 && byte < 127) || (byte > 8 && byte < 14));
  const start = isText
    ? quote(String.fromCharCode(...shown))
    : Array.from(shown, (byte) => (256 + byte).toString(16).slice(1)).join(" ");
  return `${amount} starting ${start}`;
}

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

/** Whether a failure is for lack of data, at the end of the input or of an enclosing length. */
export function lacksData(failure: Failure): boolean {
  const { expected, found, failedAt, failedBox, reachedEnd } = failure;
  if (typeof found === "number") return found >= 0;
  // A fault says so itself, unless it only sums up a choice.
  if (found && !/^one of/.test(expected)) return !!(found as { reachedEnd?: true }).reachedEnd;
  const left = (failedBox < 0 ? failure.available : failedBox) - failedAt;
  if (left <= 0) return !expected.endsWith("} to hold");
  // An escape block may not have ended, and the last few bytes may be the start of an initiator.
  return !!reachedEnd && (left < 128 ? /^(the (end|init)|one of)/ : /^the end/).test(expected);
}

/** `outerPath` leads to where the trail ends, if that is not the document. */
export function lastFailure(
  state: Failure,
  place: RecordPlace,
  leftOver: boolean,
  outerPath?: string,
): DfdlError {
  const { expected: what, found, failedAt, failedBox, failedSource, trail, sites } = state;
  const [name, schemaFile, schemaLine] = sites[trail[0]!]!;
  const isCount = typeof found === "number" && found > 0;
  const expected = isCount ? `${found} ${what}` : what.endsWith(" ") ? what + name : what;
  const outward: number[] = [];
  for (let at = 0; at < state.depth; at += 2) outward.unshift(trail[at]!, trail[at + 1]!);
  const fault = found instanceof Fault ? found : undefined;
  const isOpen = place.isOpenEnded && failedBox < 0;
  const limit = failedBox < 0 ? state.available : failedBox;
  let seen: string | undefined;
  if (typeof found === "string") seen = quote(found);
  // Only a delimiter that fails is sure to have looked at the data where it failed. An expression
  // has not, since it is tested after its term.
  else if (
    !isOpen ? !what.endsWith("} to hold") : !fault && /^the (initi|termin|separ)ator/.test(expected)
  )
    seen = describeData(failedSource.bytes, failedAt, limit, isOpen);
  const isAtStart = place.bitPosition === 0 && (place.record ?? 1) === 1;
  const kind = fault && fault.kind !== "processing" ? fault.kind : "parse";
  const isCutShort = failedBox < 0 && state.reachedEnd && lacksData(state);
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

/**
 * The error for a parse that failed (`end` is negative) or that left data after `end`. The cause is
 * the failure that got furthest. Where that was suppressed, `replay` parses again and stops at the failure with that
 * number, which gives its whole path at no cost to parses that succeed.
 */
export function parseError(
  state: ParseState,
  end: number,
  place: RecordPlace,
  replay: (stopAtFailure: number) => ParseState,
): DfdlError {
  const leftOver = end >= 0;
  const { aborted, failures, furthestFailure, furthestPosition } = state;
  if (
    furthestPosition >= Math.max(end, 0) &&
    (leftOver || (!aborted && furthestFailure < failures))
  ) {
    return lastFailure(replay(furthestFailure), place, leftOver);
  }
  if (!leftOver) return lastFailure(state, place, false);
  const found = describeData(state.bytes, end, state.available, place.isOpenEnded);
  return new DfdlError("parse", `data is left over: ${found}`, {
    path: `/${state.sites[0]![0]}`,
    bitPosition: place.bitPosition + end,
    record: place.record,
    expected: "the end of the data",
    found,
    leftOver,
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
  state.notes = { report, previous: state.notes };
}
