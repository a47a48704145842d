import { DfdlError, Fault, quote } from "../core/errors.js";
import { NOTHING } from "../core/maybe.js";
import type { Note, ParseState, RecordPlace } from "../core/parse-state.js";
import { recoverableErrors } from "../core/report.js";
import { pathOfSites } from "../core/sites.js";

/* The option badValues: a value that does not convert is null, and is reported as invalid. */

/** The validation error for such a value. */
export interface BadValueError extends DfdlError {
  /** A copy of the field. */
  readonly bytes: Uint8Array;
}

/** Its path is completed as the elements around it end. */
interface BadValueNote extends Note {
  /** Pairs of a site and an index, outermost first. */
  readonly steps: number[];
  outerPath: string;
}

const maxShownBytes = 24;

function describeField(bytes: Uint8Array): string {
  if (bytes.length === 0) return "no bytes";
  const shown = Array.from(bytes.subarray(0, maxShownBytes), (byte) =>
    byte.toString(16).padStart(2, "0"),
  );
  return `the bytes ${shown.join(" ")}${bytes.length > maxShownBytes ? " …" : ""}`;
}

/**
 * Comes when the field from `start` to `end` has failed to convert. Returns whether that failure
 * is now a note: not if it may decide a point of uncertainty, nor if it is no fault of the value.
 */
export function noteBadValue(state: ParseState, start: number, end: number): boolean {
  const { expected, found, sites, source } = state;
  if (state.unresolved > 0 || state.aborted || found instanceof Fault) return false;
  // It is the cause of no later error.
  if (state.furthestFailure === state.failures) state.furthestPosition = NOTHING;
  const bytes = new Uint8Array(state.bytes.subarray(start / 8, Math.ceil(end / 8)));
  const [, schemaFile, schemaLine] = sites[state.trail[0]!]!;
  const position = source.layerPosition ?? start;
  const report = ({ bitPosition: origin, record }: RecordPlace): BadValueError => {
    const seen = typeof found === "string" ? quote(found) : describeField(bytes);
    const path = pathOfSites(sites, note.steps, note.outerPath);
    const bitPosition = origin + position;
    const details = { path, bitPosition, record, schemaFile, schemaLine, expected, found: seen };
    const reason = `the value is null: expected ${expected}, found ${seen}`;
    return Object.assign(new DfdlError("validation", reason, details), { bytes });
  };
  const note: BadValueNote = {
    report,
    previous: state.notes,
    errorsOf: recoverableErrors,
    steps: [],
    outerPath: "",
  };
  state.notes = note;
  return true;
}

/**
 * Adds an element that has ended to the paths of the bad values since `earlier`. `outerPath` is
 * that of its parent, where a cursor reports them before that has ended.
 */
export function locateBadValues(
  { notes }: ParseState,
  earlier: Note | undefined,
  site: number,
  index = 0,
  outerPath = "",
): void {
  for (let note = notes; note && note !== earlier; note = note.previous) {
    if (!("steps" in note)) continue;
    (note as BadValueNote).steps.unshift(site, index);
    (note as BadValueNote).outerPath = outerPath;
  }
}
