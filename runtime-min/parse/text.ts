import { endOfAscii } from "../charsets/ascii-text.js";
import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Decoder } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState } from "../core/parse-state.js";
import { expectsMore, progressOf } from "../core/progress.js";

/** The character of each byte of a single-byte encoding. */
export function unitsOfBytes({ byteTable }: Decoder): Uint16Array {
  return Uint16Array.from(byteTable!, (unit) => (unit < 0 ? 0xfffd : unit));
}

/** Whether what `Charset.read` left of a range is part of a character. */
export function isFragment(
  bytes: Uint8Array,
  charset: Decoder,
  start: number,
  end: number,
): boolean {
  return start < end && !charset.shifts?.fills(bytes, start, end);
}

/** Whether `text`, which was decoded from the range, stands in for malformed data. */
export function isMalformed(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
  text: string,
): boolean {
  const { block } = state;
  const isInWindow =
    block?.charset === charset && start >= block.windowStart * 8 && end <= block.windowEnd * 8;
  if (isInWindow || !text.includes("\ufffd")) return false;
  let spelledOut = 0;
  for (let read = 0; (read = charset.read(state.bytes, start, end, read)) >= 0;) {
    if (read & MALFORMED) return true;
    if ((read & CODE_POINT) === 0xfffd) spelledOut++;
    start += read >> WIDTH_SHIFT;
  }
  // One more stands for a last partial character.
  return start < end && text.split("\ufffd").length - 1 > spelledOut;
}

/** Whether the data ends with a part of a character, which a scan has stopped before or passed. */
export function isCutShort(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): boolean {
  if (state.limit - end >= charset.maxBitsPerUnit * 2) return false;
  const { bytes, limit } = state;
  for (let read = 0; start < limit && start <= end; start += read >> WIDTH_SHIFT) {
    read = charset.read(bytes, start, limit, read);
    if (read < 0) return limit - start >= 8 && isFragment(bytes, charset, start, limit);
  }
  return false;
}

/** Whether the character that `read` found at `position` ends where more data is yet to come. */
export function mayGrow(state: ParseState, position: number, read: number): boolean {
  return expectsMore(state) && position + (read >> WIDTH_SHIFT) === state.limit;
}

/** The position after `count` characters, which must not end between two shift codes. */
export function skipCharacters(
  state: ParseState,
  charset: Decoder,
  start: number,
  count: number,
): MaybePosition {
  let position = start;
  let previous = 0;
  const { progress } = state;
  if (progress?.count) {
    if (progress.count.start === start) ({ reached: position, count, previous } = progress.count);
    progress.count = undefined;
  }
  if (charset.name === "UTF-8") {
    const from = position / 8;
    const to = Math.min(from + count, Math.floor(state.limit / 8));
    const asciiCount = endOfAscii(state.view, from, to) - from;
    position += asciiCount * 8;
    count -= asciiCount;
  }
  const { bytes, limit } = state;
  const { shifts } = charset;
  for (; count > 0; count--) {
    const read = charset.read(bytes, position, limit, previous);
    // More data could lengthen a malformed character, or bring the shift code that ends a run.
    const isOpen = read & MALFORMED || shifts?.isInRun(bytes, limit, read);
    if (read < 0 || (isOpen && mayGrow(state, position, read))) {
      state.touchEnd();
      if (state.starved) progressOf(state).count = { start, reached: position, count, previous };
      // What the data has of a last character is one that is malformed (section 11.2.1.2).
      const end = limit - (limit % 8);
      const isLast = !state.starved && count === 1;
      return isLast && isFragment(bytes, charset, position, end) ? end : NOTHING;
    }
    position += read >> WIDTH_SHIFT;
    if ((read & CODE_POINT) > 0xffff && charset.countsUnits) count--;
    previous = read;
  }
  return position < limit && shifts?.isInRun(bytes, position, previous) ? NOTHING : position;
}

export function countCharacters(
  bytes: Uint8Array,
  charset: Decoder,
  start: number,
  end: number,
): number {
  if (charset.widthInBits > 0) return Math.floor((end - start) / charset.widthInBits);
  let count = 0;
  for (let read = 0; (read = charset.read(bytes, start, end, read)) >= 0; count++) {
    start += read >> WIDTH_SHIFT;
    if ((read & CODE_POINT) > 0xffff && charset.countsUnits) count++;
  }
  return count;
}
