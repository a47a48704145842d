import type { Charset } from "../charsets/charset.js";
import type { DelimiterScope } from "../text/delimiter-scope.js";
import { IS_ONLY, MAY_START, type Delimiter } from "../text/delimiter.js";
import type { EscapeScheme } from "../text/escape-scheme.js";
import type { ParseState } from "./state.js";

const noMarks = /* @__PURE__ */ new Uint8Array(256);

/**
 * Adds to an array of delimited strings the items that need no decision: each follows a separator
 * of one byte (the first only if `isLed`), is already decoded, is not empty, nil or escaped, and
 * ends at a sure delimiter. Returns the position after them, and leaves the array's new length in
 * `state.itemCount`. Whatever it stops at is for the general path.
 */
export function takePlainItems(
  state: ParseState,
  position: number,
  scope: DelimiterScope,
  isLed: boolean,
  items: (string | null)[],
  count: number,
  maxCount: number,
  charset: Charset,
  escapeScheme?: EscapeScheme,
  nilValue?: Delimiter,
): number {
  const { bytes, block, blockOrigin, limit } = state;
  state.itemCount = count;
  if (state.blockKey !== charset || (position & 7) !== 0) return position;
  let at = position / 8;
  if (at < state.windowStart) return position;
  const end = Math.min(state.windowEnd, (limit - (limit & 7)) / 8);
  const { verdicts } = scope;
  const { firstBytes } = escapeScheme ? scope.with(escapeScheme.opening) : scope;
  const escapeMarks = escapeScheme ? escapeScheme.opening.firstBytes : noMarks;
  const nilMarks = nilValue ? nilValue.firstBytes : noMarks;
  maxCount = Math.min(maxCount, state.limits.maxOccurrences);
  for (; at < end && count < maxCount; isLed = true) {
    if (isLed && verdicts[bytes[at]!] !== IS_ONLY) break;
    const from = isLed ? at + 1 : at;
    let to = from;
    while (to < end && firstBytes[bytes[to]!] === 0) to++;
    if (to === from || to === end) break;
    const stop = bytes[to]!;
    if (firstBytes[stop] === MAY_START || escapeMarks[stop] !== 0) break;
    if (nilMarks[bytes[from]!] !== 0 && nilValue!.matchesRange(bytes, from * 8, to * 8)) break;
    items[count++] = block.slice(from - blockOrigin, to - blockOrigin);
    at = to;
  }
  state.itemCount = count;
  return at * 8;
}
