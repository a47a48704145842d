import { CODE_POINT, WIDTH_SHIFT, type Decoder } from "../charsets/charset.js";
import { countReread, patternTooLong } from "../core/budgets.js";
import type { ParseState } from "../core/parse-state.js";
import { touchEndFrom } from "../core/progress.js";

/** A DFDL regular expression. Both are sticky. */
export interface DataPattern {
  readonly regex: RegExp;
  /** Matches if more text could change what `regex` matches. */
  readonly touchesEnd: RegExp;
}

function matchLength(regex: RegExp, text: string): number {
  regex.lastIndex = 0;
  return regex.test(text) ? regex.lastIndex : -1;
}

/** The end of the match at `position`, which is `position` itself if there is none. The text is left in `state.text`. */
export function matchPattern(
  state: ParseState,
  pattern: DataPattern,
  charset: Decoder,
  position: number,
): number {
  const { bytes, limit } = state;
  for (let windowInBits = 256; ; windowInBits *= 4) {
    const end = Math.min(position + windowInBits, limit);
    const text = charset.decode(bytes, position, end);
    if (matchLength(pattern.touchesEnd, text) >= 0) {
      if (end === limit) touchEndFrom(state, position);
      else if (windowInBits < state.limits.maxTextBytes * 8) continue;
      else patternTooLong();
    }
    if (windowInBits > 0x2000 && !state.starved) countReread(state, position, end);
    let units = Math.max(matchLength(pattern.regex, text), 0);
    // More data could lengthen a malformed last character.
    if (end === limit && units === text.length && text.endsWith("\ufffd")) {
      touchEndFrom(state, position);
    }
    state.text = text.slice(0, units);
    if (charset.widthInBits > 0 && charset.widthInBits <= 16 && !charset.split) {
      return position + units * charset.widthInBits;
    }
    // The shift code that ends a run belongs to the match, and may lie beyond the window.
    const { shifts } = charset;
    let matchEnd = position;
    let read = 0;
    while (units > 0) {
      read = charset.read(bytes, matchEnd, shifts ? limit : end, read);
      units -= (read & CODE_POINT) > 0xffff ? 2 : 1;
      matchEnd += read >> WIDTH_SHIFT;
    }
    if (matchEnd === limit && shifts?.isInRun(bytes, limit, read)) touchEndFrom(state, position);
    return matchEnd;
  }
}
