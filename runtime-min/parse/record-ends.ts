import { DelimiterScope } from "../text/delimiter-scope.js";
import type { Delimiter } from "../text/delimiter.js";
import type { RecordEnd } from "./resumable.js";

/* Ways to find where a record ends without parsing it, so that a bad one can be passed over. */

export function endByLength(lengthInBits: number): RecordEnd {
  return (_state, start) => start + lengthInBits;
}

export function endByTerminator(terminator: Delimiter): RecordEnd {
  const scope = new DelimiterScope().with(terminator);
  return (state, start) => {
    const at = scope.scan(state, start, terminator.charset);
    return Math.max(terminator.match(state, at), at);
  };
}

/** For records that start with their separator, which the first may lack. */
export function endBySeparator(separator: Delimiter): RecordEnd {
  const scope = new DelimiterScope().with(separator);
  return (state, start) =>
    scope.scan(state, Math.max(separator.match(state, start), start), separator.charset);
}
