import { alignUp } from "../core/bits.js";
import { NOTHING } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { DelimiterScope, endsAt, scanText } from "../text/delimiter-scope.js";
import type { DelimiterMatcher } from "../text/delimiter-matcher.js";
import type { EscapeScanner } from "../text/escape-scheme.js";
import { trimStart, type Padding } from "../text/padding.js";
import type { Resumable } from "./resumable.js";

/* Where a delimited record ends, found without parsing it. */

export interface RecordMarks {
  readonly own: DelimiterMatcher;
  /** The delimiter belongs to the record before it, as a terminator does. */
  readonly comesLast: boolean;
  /** Further delimiters right after it belong to that record too. */
  readonly repeats?: boolean;
  /** The delimiters of the fields. */
  readonly inner: readonly DelimiterMatcher[];
  readonly outer: DelimiterScope;
  /** The schemes of the fields, each with the padding that may come before an escape block. */
  readonly escapes: readonly (readonly [EscapeScanner, Padding?])[];
}

const noDelimiters = /* @__PURE__ */ new DelimiterScope();

function scopeWith(scope: DelimiterScope, delimiters: readonly DelimiterMatcher[]): DelimiterScope {
  return delimiters.reduce((outer, delimiter) => outer.with(delimiter), scope);
}

/** Repeats a look at the data until more data cannot change it. */
function* decide(state: ParseState, look: () => number): Resumable {
  let result;
  do result = look();
  while (state.starved && (yield));
  return result;
}

/** Whether a separator, the innermost in scope, or the end of what encloses it comes next. */
export function endsRecord(state: ParseState, scope: DelimiterScope, position: number): boolean {
  return endsAt(state, position, scope) || scope.matchInnermost(state, position) >= 0;
}

/** The end of a field, whichever of the schemes it has. A block that never closes takes all. */
function* scanField(state: ParseState, start: number, stops: DelimiterScope, marks: RecordMarks) {
  let end = yield* decide(state, () => scanText(state, start, stops, marks.own.charset));
  for (const [scheme, pad] of marks.escapes) {
    const escapedEnd = yield* decide(state, () =>
      scheme.scan(state, pad ? trimStart(pad, state, start, state.limit) : start, stops),
    );
    end = escapedEnd < 0 ? state.limit : Math.max(end, escapedEnd);
  }
  return end;
}

function* skipRepeats(state: ParseState, position: number, delimiter: DelimiterMatcher): Resumable {
  for (;;) {
    const end = yield* decide(state, () => delimiter.match(state, position));
    if (end <= position) return position;
    position = end;
  }
}

/** Goes field by field from `position`, in the record that begins at `start`. */
export function* scanToRecordEnd(
  state: ParseState,
  start: number,
  position: number,
  marks: RecordMarks,
): Resumable {
  const inner = scopeWith(noDelimiters, marks.inner);
  const stops = scopeWith(marks.outer, [marks.own, ...marks.inner]);
  for (;;) {
    const aligned = alignUp(position, marks.own.charset?.alignmentInBits ?? 8);
    const end = yield* scanField(state, aligned, stops, marks);
    position = yield* decide(state, () => stops.matchAny(state, end));
    if (position <= end) {
      if (end <= aligned) return state.limit;
      // An escape block may end its field where no delimiter is.
      position = end;
      continue;
    }
    const isOwn = position === (yield* decide(state, () => marks.own.match(state, end)));
    const isInner = position === (yield* decide(state, () => inner.matchAny(state, end)));
    // Variables have made a field's delimiter the same as the record's.
    if (isOwn && isInner) return NOTHING;
    if (isOwn && marks.repeats) return yield* skipRepeats(state, position, marks.own);
    if (isOwn) return marks.comesLast ? position : end;
    if (!isInner && end > start) return end;
  }
}
