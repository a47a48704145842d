import { endOfAscii } from "../charsets/ascii-text.js";
import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { BLANK, hasAsciiOutlines, singleByteOutline, sparseOutline } from "../charsets/outline.js";
import { checkTextLength, countReread } from "../core/budgets.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { ParseState, TextBlock } from "../core/parse-state.js";
import { expectsMore, progressOf } from "../core/progress.js";

const minBlockBytes = 64;
/** The rest of a message is decoded at once, since each call of the decoder costs as much as this. */
const shortRestBytes = 1024;
/** A sliced string keeps its whole block alive, so blocks stay small. */
const maxBlockBytes = 0x4000;

function emptyBlock(): TextBlock {
  return {
    text: "",
    charset: undefined,
    start: 0,
    end: 0,
    windowStart: 0,
    windowEnd: 0,
    origin: 0,
    isOutline: false,
  };
}

function isContinuation(byte: number | undefined): boolean {
  return (byte! & 0xc0) === 0x80;
}

/** Opens the window at `from`, and lets it reach to the next byte that is no ASCII character. */
function openWindow(state: ParseState, block: TextBlock, from: number): void {
  const { end, origin } = block;
  block.windowStart = from;
  if (block.isOutline) {
    const index = block.text.indexOf(BLANK, from - origin);
    block.windowEnd = index < 0 ? end : origin + index;
  } else block.windowEnd = endOfAscii(state.view, from, end);
}

/** A block of an encoding in which characters differ in length. */
function decodeMixedBlock(state: ParseState, block: TextBlock, charset: Charset, to: number): void {
  const { bytes } = state;
  const from = block.start;
  block.windowStart = from;
  const isUtf8 = charset.name === "UTF-8";
  while (isUtf8 && block.end > to && bytes[block.end - 1]! >= 0x80) block.end--;
  const end = (block.windowEnd = block.end);
  const text = (block.text = charset.decode(bytes, from * 8, end * 8));
  const isClean = !text.includes("\ufffd");
  if (isClean && text.length === end - from) return;
  // Decoding drops a last partial character without a trace.
  if (isClean && isUtf8 && bytes[end - 1]! < 0x80) openWindow(state, block, from);
  else block.windowStart = end;
}

/** Decodes a block that starts with the range. */
function decodeBlock(
  state: ParseState,
  block: TextBlock,
  charset: Charset,
  from: number,
  to: number,
): void {
  const { bytes, view } = state;
  const isUtf8 = charset.name === "UTF-8";
  // Blocks grow while fields follow one another closely, so sparse text costs little.
  const dense = block.charset === charset && from <= block.end + minBlockBytes * 2;
  const grown = dense ? (block.end - block.start) * (isUtf8 ? 4 : 2) : 0;
  const least = bytes.length - from <= shortRestBytes ? shortRestBytes : minBlockBytes;
  const wanted = Math.max(Math.min(grown, maxBlockBytes), least, to - from);
  const end = Math.min(from + Math.min(wanted, state.limits.maxTextBytes), bytes.length);
  block.charset = charset;
  block.start = block.origin = from;
  block.end = end;
  let outline;
  if (charset.widthInBits === 8) outline = singleByteOutline(charset, bytes, view, from, end);
  else if (isUtf8) outline = sparseOutline(bytes, view, from, end);
  block.isOutline = outline !== undefined;
  if (outline === undefined) return decodeMixedBlock(state, block, charset, to);
  block.text = outline;
  openWindow(state, block, from);
}

/** Slices a range of UTF-8 that reaches beyond the window, and moves the window after it. */
function sliceBeyondWindow(state: ParseState, block: TextBlock, from: number, to: number): string {
  const { bytes } = state;
  let origin = block.origin;
  let first = from - origin;
  for (let at = block.windowEnd; at < to; at++) {
    if (isContinuation(bytes[at])) origin++;
    else if (bytes[at]! >= 0xf0) origin--;
    if (at < from) first = from - origin;
  }
  block.origin = origin;
  openWindow(state, block, to);
  return block.text.slice(first, to - origin);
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
  const block = (state.block ??= emptyBlock());
  const last = block.charset as Charset | undefined;
  if (last !== charset && last !== undefined && block.isOutline) {
    if (hasAsciiOutlines(last) && hasAsciiOutlines(charset)) block.charset = charset;
  }
  if (block.charset !== charset || from < block.start || to > block.end) {
    decodeBlock(state, block, charset, from, to);
  } else if (block.isOutline) openWindow(state, block, from);
  if (from >= block.windowStart && to <= block.windowEnd) {
    return block.text.slice(from - block.origin, to - block.origin);
  }
  if (block.isOutline) openWindow(state, block, to);
  else if (
    from >= block.windowStart &&
    !isContinuation(bytes[from]) &&
    !isContinuation(bytes[to])
  ) {
    return sliceBeyondWindow(state, block, from, to);
  }
  return charset.decode(bytes, start, end);
}

/**
 * Decodes a range. Text is decoded a block at a time and sliced. Within the block's "window", a
 * byte is a character. A block that is an outline has only its ASCII characters right.
 */
export function decodeText(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  const { block } = state;
  if (block !== undefined && block.charset === charset && (end & 7) === 0) {
    const from = start / 8;
    const to = end / 8;
    if (from >= block.windowStart && to <= block.windowEnd) {
      return block.text.slice(from - block.origin, to - block.origin);
    }
  }
  return decodeOutsideWindow(state, charset, start, end);
}

/** The character of each byte of a single-byte encoding. */
export function unitsOfBytes({ byteTable }: Charset): Uint16Array {
  return Uint16Array.from(byteTable!, (unit) => (unit < 0 ? 0xfffd : unit));
}

/** Whether what `Charset.read` left of a range is part of a character. */
function isFragment(bytes: Uint8Array, charset: Charset, start: number, end: number): boolean {
  return start < end && !charset.shifts?.fills(bytes, start, end);
}

function endsInsideCharacter(bytes: Uint8Array, charset: Charset, start: number, end: number) {
  if (charset.name === "UTF-8") {
    let last = end - 8;
    while (last > start && end - last < 32 && isContinuation(bytes[last / 8])) last -= 8;
    return charset.read(bytes, last, end) < 0;
  }
  for (let read = 0; (read = charset.read(bytes, start, end, read)) >= 0;) {
    start += read >> WIDTH_SHIFT;
  }
  return isFragment(bytes, charset, start, end);
}

/** Like `decodeText`, for text whose length is not in bytes, so that a last partial character is malformed. */
export function decodeWholeText(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  const text = decodeText(state, charset, start, end);
  if (text.length * 8 === end - start) return text;
  if (charset.widthInBits > 0)
    return (end - start) % charset.widthInBits < 8 ? text : `${text}\ufffd`;
  return endsInsideCharacter(state.bytes, charset, start, end) ? `${text}\ufffd` : text;
}

/** Whether `text`, which was decoded from the range, stands in for malformed data. */
export function isMalformed(
  state: ParseState,
  charset: Charset,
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
  charset: Charset,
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
  charset: Charset,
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
  charset: Charset,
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
