import { MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../maybe.js";
import type { ParseState } from "./state.js";

const minBlockBytes = 64;
/** A sliced string keeps its whole block alive, so blocks stay small. */
const maxBlockBytes = 0x4000;

function decodeAhead(state: ParseState, charset: Charset, start: number, end: number): string {
  const size = state.blockEnd - state.blockStart;
  // Blocks grow while fields follow one another closely, so sparse text costs little.
  const dense = state.blockKey === charset && start <= state.blockEnd + minBlockBytes;
  const wanted = Math.max(dense ? Math.min(size * 2, maxBlockBytes) : minBlockBytes, end - start);
  const blockEnd = Math.min(start + wanted, state.bytes.length);
  const block = charset.decode(state.bytes, start * 8, blockEnd * 8);
  const bytePerCharacter =
    block.length === blockEnd - start && (charset.widthInBits === 8 || !block.includes("\ufffd"));
  state.blockKey = charset;
  state.blockStart = start;
  state.blockEnd = blockEnd;
  state.block = bytePerCharacter ? block : "";
  return bytePerCharacter
    ? block.slice(0, end - start)
    : charset.decode(state.bytes, start * 8, end * 8);
}

/** Decodes a range. Where a byte is a character, it decodes a block once and slices it. */
export function decodeText(
  state: ParseState,
  charset: Charset,
  start: number,
  end: number,
): string {
  if (charset.byteTable === undefined || (end & 7) !== 0) {
    return charset.decode(state.bytes, start, end);
  }
  const from = start / 8;
  const to = end / 8;
  if (state.blockKey !== charset || from < state.blockStart || to > state.blockEnd) {
    return decodeAhead(state, charset, from, to);
  }
  if (state.block === "") return charset.decode(state.bytes, start, end);
  return state.block.slice(from - state.blockStart, to - state.blockStart);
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
    if (read < 0) {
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
