import type { ParseState } from "../core/parse-state.js";
import { DelimiterScope, endsAt, scanText } from "../text/delimiter-scope.js";
import type { DelimiterMatcher } from "../text/delimiter-matcher.js";
import { isAllFill } from "./dropped.js";

/** What can come after an array. See analysis/followers.ts in the generator. */
export interface ArrayFollowers {
  readonly marks?: readonly DelimiterMatcher[];
  readonly fillBytes?: readonly number[];
  readonly leastFirst?: boolean;
  readonly trailerBits?: number;
  readonly trailerEnd?: DelimiterMatcher;
}

const emptyScope = /* @__PURE__ */ new DelimiterScope();

function isLastLine(
  state: ParseState,
  scope: DelimiterScope,
  start: number,
  end: DelimiterMatcher,
) {
  const stop = scanText(state, start, emptyScope.with(end), end.charset);
  return state.starved || endsAt(state, Math.max(end.match(state, stop), stop), scope);
}

/**
 * Whether the data may be something other than a further occurrence of an array. That would have
 * its separator at `start`, and begin at `position`.
 */
export function mayFollowArray(
  state: ParseState,
  scope: DelimiterScope,
  start: number,
  position: number,
  { marks = [], fillBytes, leastFirst, trailerBits = 0, trailerEnd }: ArrayFollowers,
): boolean {
  // The rest of a last byte may be padding.
  if (state.limit - position < trailerBits + 8) {
    state.touchEnd();
    return true;
  }
  if (endsAt(state, position, scope)) return true;
  if (fillBytes && isAllFill(state, position, fillBytes, leastFirst)) return true;
  if (start % 8 > 0 || position % 8 > 0) return marks.length > 0 || trailerEnd !== undefined;
  // An outer separator may be shorter than the array's own.
  for (let at = start; at <= position; at += 8) {
    for (const mark of marks) if (mark.match(state, at) >= 0) return true;
  }
  return trailerEnd !== undefined && isLastLine(state, scope, position, trailerEnd);
}
