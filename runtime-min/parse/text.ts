import { asciiOutline, endOfAscii } from "../charsets/ascii-text.js";
import { MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../maybe.js";
import { checkTextLength, countReread } from "./budgets.js";
import type { ParseState } from "./state.js";

const minBlockBytes = 64;
/** A sliced string keeps its whole block alive, so blocks stay small. */
const maxBlockBytes = 0x4000;

function isContinuation(byte: number | undefined): boolean {
  return (byte! & 0xc0) === 0x80;
}

/** Opens the window at `from`, and lets it reach to the next byte that is no ASCII character. */
function openWindow(state: ParseState, charset: Charset, from: number): void {
  const { blockEnd, blockOrigin } = state;
  state.windowStart = from;
  if (charset.widthInBits === 8) {
    const index = state.block.indexOf("\0", from - blockOrigin);
    state.windowEnd = index < 0 ? blockEnd : blockOrigin + index;
  } else state.windowEnd = endOfAscii(state.view, from, blockEnd);
}

function decodeBlock(state: ParseState, charset: Charset, from: number, to: number): void {
  const { bytes } = state;
  const size = state.blockEnd - state.blockStart;
  // Blocks grow while fields follow one another closely, so sparse text costs little.
  const dense = state.blockKey === charset && from <= state.blockEnd + minBlockBytes;
  const wanted = Math.max(dense ? Math.min(size * 2, maxBlockBytes) : minBlockBytes, to - from);
  let end = Math.min(from + Math.min(wanted, state.limits.maxTextBytes), bytes.length);
  const isUtf8 = charset.name === "UTF-8";
  while (isUtf8 && end > to && bytes[end - 1]! >= 0x80) end--;
  state.blockKey = charset;
  state.blockStart = state.blockOrigin = state.windowStart = from;
  state.blockEnd = end;
  if (charset.widthInBits === 8) {
    state.block = asciiOutline(charset, state.view, from, end);
    return openWindow(state, charset, from);
  }
  const block = (state.block = charset.decode(bytes, from * 8, end * 8));
  const isClean = !block.includes("\ufffd");
  // Decoding drops a last partial character without a trace.
  const isMapped = isClean && isUtf8 && bytes[end - 1]! < 0x80;
  if (isClean && block.length === end - from) state.windowEnd = end;
  else if (isMapped) openWindow(state, charset, from);
  else state.windowStart = state.windowEnd = end;
}

/** Slices a range of UTF-8 that reaches beyond the window, and moves the window after it. */
function sliceBeyondWindow(state: ParseState, charset: Charset, from: number, to: number): string {
  const { bytes } = state;
  let origin = state.blockOrigin;
  let first = from - origin;
  for (let at = state.windowEnd; at < to; at++) {
    if (isContinuation(bytes[at])) origin++;
    else if (bytes[at]! >= 0xf0) origin--;
    if (at < from) first = from - origin;
  }
  state.blockOrigin = origin;
  openWindow(state, charset, to);
  return state.block.slice(first, to - origin);
}

function decodeOutsideWindow(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  const { bytes } = state;
  checkTextLength(state, start, end);
  if (end - start > maxBlockBytes * 8) {
    countReread(state, start, end);
    return charset.decode(bytes, start, end);
  }
  if (charset.byteTable === undefined || (end & 7) !== 0) return charset.decode(bytes, start, end);
  const from = start / 8;
  const to = end / 8;
  if (state.blockKey !== charset || from < state.blockStart || to > state.blockEnd) {
    decodeBlock(state, charset, from, to);
  } else if (charset.widthInBits === 8) openWindow(state, charset, from);
  if (from >= state.windowStart && to <= state.windowEnd) {
    return state.block.slice(from - state.blockOrigin, to - state.blockOrigin);
  }
  const isCut =
    charset.widthInBits === 8 ||
    from < state.windowStart ||
    isContinuation(bytes[from]) ||
    isContinuation(bytes[to]);
  return isCut ? charset.decode(bytes, start, end) : sliceBeyondWindow(state, charset, from, to);
}

/**
 * Decodes a range. Text is decoded a block at a time and sliced. Within the block's "window", a
 * byte is a character. A single-byte encoding's block has only its ASCII characters right.
 */
export function decodeText(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  if (state.blockKey === charset && (end & 7) === 0) {
    const from = start / 8;
    const to = end / 8;
    if (from >= state.windowStart && to <= state.windowEnd) {
      return state.block.slice(from - state.blockOrigin, to - state.blockOrigin);
    }
  }
  return decodeOutsideWindow(state, charset, start, end);
}

/** The same for UTF-8 whose length is not in bytes, so that a last partial character is malformed. */
export function decodeWholeUtf8(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  const text = decodeText(state, charset, start, end);
  if (text.length * 8 === end - start) return text;
  const { bytes } = state;
  let last = end - 8;
  while (last > start && end - last < 32 && (bytes[last / 8]! & 0xc0) === 0x80) last -= 8;
  return charset.read(bytes, last, end) < 0 ? `${text}\ufffd` : text;
}

/** Whether `text`, which was decoded from the range, stands in for malformed data. */
export function isMalformed(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
  text: string,
): boolean {
  if (!text.includes("\ufffd")) return false;
  for (let read; (read = charset.read(state.bytes, start, end)) >= 0;) {
    if (read & MALFORMED) return true;
    start += read >> WIDTH_SHIFT;
  }
  return false;
}

/** Whether the data ends with a part of a character, which a scan has stopped before or passed. */
export function isCutShort(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): boolean {
  if (state.limit - end >= charset.maxBitsPerUnit * 2) return false;
  for (let read; start < state.limit; start += read >> WIDTH_SHIFT) {
    read = charset.read(state.bytes, start, state.limit);
    if (read < 0) return state.limit - start >= 8;
    if (start >= end) break;
  }
  return false;
}

/** Whether more data could lengthen the malformed character that `read` found at `position`. */
export function mayGrow(state: ParseState, position: number, read: number): boolean {
  return state.expectsMore && position + (read >> WIDTH_SHIFT) === state.limit;
}

/** The position after `count` characters. */
export function skipCharacters(
  state: ParseState,
  charset: Charset,
  start: number,
  count: number,
): MaybePosition {
  let position = start;
  if (state.countProgress?.start === start) ({ reached: position, count } = state.countProgress);
  state.countProgress = undefined;
  for (; count > 0; count--) {
    const read = charset.read(state.bytes, position, state.limit);
    if (read < 0 || (read & MALFORMED && mayGrow(state, position, read))) {
      state.touchEnd();
      if (state.starved) state.countProgress = { start, reached: position, count };
      return NOTHING;
    }
    position += read >> WIDTH_SHIFT;
  }
  return position;
}

export function countCharacters(
  bytes: Uint8Array,
  charset: Charset,
  start: number,
  end: number,
): number {
  if (charset.widthInBits > 0) return Math.floor((end - start) / charset.widthInBits);
  let count = 0;
  for (let read; (read = charset.read(bytes, start, end)) >= 0; count++) {
    start += read >> WIDTH_SHIFT;
  }
  return count;
}
