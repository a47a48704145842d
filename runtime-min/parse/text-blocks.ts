import { endOfAscii } from "../charsets/ascii-text.js";
import { WIDTH_SHIFT, type Decoder } from "../charsets/charset.js";
import { BLANK, hasAsciiOutlines, singleByteOutline, sparseOutline } from "../charsets/outline.js";
import { checkTextLength, countReread } from "../core/budgets.js";
import type { ParseState, TextBlock } from "../core/parse-state.js";
import { isFragment } from "./text.js";

/*
 * Text is decoded a block at a time and sliced. Within the block's "window", a byte is a character.
 * A block that is an outline has only its ASCII characters right.
 */

interface Block extends TextBlock {
  /** It is an outline that serves every encoding which extends ASCII. */
  isShared: boolean;
}

/** What differs between kinds of encoding. A parser that knows the kind needs no other's code. */
interface BlockKind {
  /** Whether the encoding's outlines are those of UTF-8. */
  shares(charset: Decoder): boolean;
  /** Gives the block its text and window. It must reach `to`. */
  fill(state: ParseState, block: Block, charset: Decoder, to: number): void;
  /** Slices a range that reaches beyond the window of a block that is no outline. */
  slice?(state: ParseState, block: Block, from: number, to: number): string | undefined;
}

const minBlockBytes = 64;
/** The rest of a message is decoded at once, since each call of the decoder costs as much as this. */
const shortRestBytes = 1024;
/** A sliced string keeps its whole block alive, so blocks stay small. */
const maxBlockBytes = 0x4000;

function emptyBlock(): Block {
  return {
    text: "",
    charset: undefined,
    start: 0,
    end: 0,
    windowStart: 0,
    windowEnd: 0,
    origin: 0,
    isOutline: false,
    isShared: false,
  };
}

function isContinuation(byte: number | undefined): boolean {
  return (byte! & 0xc0) === 0x80;
}

/** Opens the window at `from`, and lets it reach to the next byte that is no ASCII character. */
function openWindow(state: ParseState, block: Block, from: number): void {
  const { end, origin } = block;
  block.windowStart = from;
  if (block.isOutline) {
    const index = block.text.indexOf(BLANK, from - origin);
    block.windowEnd = index < 0 ? end : origin + index;
  } else block.windowEnd = endOfAscii(state.view, from, end);
}

/** A block of an encoding in which characters differ in length. */
function decodeMixedBlock(state: ParseState, block: Block, charset: Decoder, to: number): void {
  const { bytes } = state;
  const from = block.start;
  block.windowStart = from;
  block.isOutline = false;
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
  block: Block,
  charset: Decoder,
  kind: BlockKind,
  from: number,
  to: number,
): void {
  const { bytes } = state;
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
  kind.fill(state, block, charset, to);
  block.isShared = block.isOutline && kind.shares(charset);
}

function useOutline(state: ParseState, block: Block, outline: string): void {
  block.isOutline = true;
  block.text = outline;
  openWindow(state, block, block.start);
}

/** Slices a range of UTF-8 that reaches beyond the window, and moves the window after it. */
function sliceBeyondWindow(state: ParseState, block: Block, from: number, to: number) {
  const { bytes } = state;
  if (from < block.windowStart || isContinuation(bytes[from]) || isContinuation(bytes[to])) {
    return undefined;
  }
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

const utf8Blocks: BlockKind = {
  shares: () => true,
  fill(state, block, charset, to) {
    const outline = sparseOutline(state.bytes, state.view, block.start, block.end);
    if (outline === undefined) decodeMixedBlock(state, block, charset, to);
    else useOutline(state, block, outline);
  },
  slice: sliceBeyondWindow,
};

const singleByteBlocks: BlockKind = {
  shares: hasAsciiOutlines,
  fill(state, block, charset) {
    const { bytes, view } = state;
    useOutline(state, block, singleByteOutline(charset, bytes, view, block.start, block.end));
  },
};

const otherBlocks: BlockKind = { shares: () => false, fill: decodeMixedBlock };

function decodeOutsideWindow(
  state: ParseState,
  charset: Decoder,
  kind: BlockKind,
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
  const block = (state.block ??= emptyBlock()) as Block;
  if (block.charset !== charset && block.charset && block.isShared && kind.shares(charset)) {
    block.charset = charset;
  }
  if (block.charset !== charset || from < block.start || to > block.end) {
    decodeBlock(state, block, charset, kind, from, to);
  } else if (block.isOutline) openWindow(state, block, from);
  if (from >= block.windowStart && to <= block.windowEnd) {
    return block.text.slice(from - block.origin, to - block.origin);
  }
  if (block.isOutline) openWindow(state, block, to);
  const sliced = block.isOutline ? undefined : kind.slice?.(state, block, from, to);
  return sliced ?? charset.decode(bytes, start, end);
}

function sliceWindow({ block }: ParseState, charset: Decoder, start: number, end: number) {
  if (block === undefined || block.charset !== charset || (end & 7) !== 0) return undefined;
  const from = start / 8;
  const to = end / 8;
  if (from < block.windowStart || to > block.windowEnd) return undefined;
  return block.text.slice(from - block.origin, to - block.origin);
}

function kindOf({ widthInBits, name }: Decoder): BlockKind {
  return widthInBits === 8 ? singleByteBlocks : name === "UTF-8" ? utf8Blocks : otherBlocks;
}

export type RangeDecoder = (
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
) => string;

/** Decodes a range. A last partial character gives nothing. */
export function decodeText(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): string {
  return (
    sliceWindow(state, charset, start, end) ??
    decodeOutsideWindow(state, charset, kindOf(charset), start, end)
  );
}

export function decodeSingleByteText(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): string {
  return (
    sliceWindow(state, charset, start, end) ??
    decodeOutsideWindow(state, charset, singleByteBlocks, start, end)
  );
}

export function decodeUtf8Text(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): string {
  return (
    sliceWindow(state, charset, start, end) ??
    decodeOutsideWindow(state, charset, utf8Blocks, start, end)
  );
}

function endsInsideUtf8({ bytes }: ParseState, charset: Decoder, start: number, end: number) {
  let last = end - 8;
  while (last > start && end - last < 32 && isContinuation(bytes[last / 8])) last -= 8;
  return charset.read(bytes, last, end) < 0;
}

function endsInsideCharacter(state: ParseState, charset: Decoder, start: number, end: number) {
  if (charset.name === "UTF-8") return endsInsideUtf8(state, charset, start, end);
  const { bytes } = state;
  for (let read = 0; (read = charset.read(bytes, start, end, read)) >= 0;) {
    start += read >> WIDTH_SHIFT;
  }
  return isFragment(bytes, charset, start, end);
}

/** Like `decodeText`, for text whose length is not in bytes, so that a last partial character is malformed. */
export function decodeWholeText(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): string {
  const text = decodeText(state, charset, start, end);
  if (text.length * 8 === end - start) return text;
  if (charset.widthInBits > 0)
    return (end - start) % charset.widthInBits < 8 ? text : `${text}\ufffd`;
  return endsInsideCharacter(state, charset, start, end) ? `${text}\ufffd` : text;
}

export function decodeWholeUtf8Text(
  state: ParseState,
  charset: Decoder,
  start: number,
  end: number,
): string {
  const text = decodeUtf8Text(state, charset, start, end);
  if (text.length * 8 === end - start) return text;
  return endsInsideUtf8(state, charset, start, end) ? `${text}\ufffd` : text;
}
