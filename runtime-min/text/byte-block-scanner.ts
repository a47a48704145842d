import type { Decoder } from "../charsets/charset.js";
import { checkTextLength } from "../core/budgets.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import type { RangeDecoder } from "../parse/text-blocks.js";
import { ByteBlock, unescapeBlock } from "./byte-block.js";
import { SpelledDelimiter } from "./delimiter-matcher.js";
import type { DelimiterScope } from "./delimiter-scope.js";
import {
  suspendEscape,
  takeEscapeProgress,
  type EscapeEdges,
  type EscapeScanner,
} from "./escape-scheme.js";

/** An escape block whose characters are each one ASCII byte, around text that has no padding. */
export type ByteBlockFormat = {
  readonly start: string;
  readonly end: string;
  /** Empty if nothing escapes the end. */
  readonly escape: string;
  /** dfdlc:refuseTextAfterBlock. */
  readonly endsField?: true;
};

export function byteBlockEdges({ start, end, escape }: ByteBlockFormat): EscapeEdges {
  const byteBlock = new ByteBlock(start, end, escape);
  return { opening: new SpelledDelimiter([[byteBlock.opening]]), byteBlock };
}

export function byteBlockScanner(
  format: ByteBlockFormat,
  charset: Decoder,
  decode: RangeDecoder,
): EscapeScanner {
  const opening = format.start.charCodeAt(0);
  const closing = format.end.charCodeAt(0);
  const escape = format.escape ? format.escape.charCodeAt(0) : -1;
  const escapedEnd = format.escape + format.end;

  function scanBlock(state: ParseState, start: number, scope: DelimiterScope): MaybePosition {
    const { bytes, limit } = state;
    const last = (limit - (limit & 7)) / 8 - 1;
    const progress = takeEscapeProgress(state, start);
    let mayHaveEscapes = progress !== undefined && escape >= 0;
    let at = (progress?.reached ?? start + 8) / 8;
    for (; at < last; at++) {
      const byte = bytes[at];
      if (byte === escape && bytes[at + 1] === closing) {
        mayHaveEscapes = true;
        at++;
      } else if (byte === closing) break;
    }
    const isClosed = at <= last && bytes[at] === closing;
    if (at >= last) state.touchEnd();
    const after = at * 8 + 8;
    const end = isClosed && !state.starved ? scope.scanBytes(state, after) : NOTHING;
    if (state.starved) return suspendEscape(state, start, at * 8, "");
    if (end < 0 || (end > after && format.endsField)) return NOTHING;
    const inner = decode(state, charset, start + 8, at * 8);
    state.text = mayHaveEscapes ? unescapeBlock(inner, escapedEnd) : inner;
    if (end > after) {
      checkTextLength(state, start, end);
      state.text += decode(state, charset, after, end);
    }
    state.valueLengthInBits = end - start;
    return end;
  }

  return {
    scan(state, start, scope) {
      if (start + 8 <= state.limit && state.bytes[start / 8] === opening) {
        return scanBlock(state, start, scope);
      }
      const end = scope.scanBytes(state, start);
      if (state.starved) return start;
      state.text = decode(state, charset, start, end);
      state.valueLengthInBits = end - start;
      return end;
    },
  };
}
