import { MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { checkTextLength, countReread } from "../core/budgets.js";
import { Fault, quote } from "../core/errors.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { EscapeProgress, ParseState } from "../core/parse-state.js";
import { progressOf } from "../core/progress.js";
import { decodeWholeText } from "../parse/text-blocks.js";
import { mayGrow } from "../parse/text.js";
import { ByteBlock } from "./byte-block.js";
import type { DelimiterMatcher } from "./delimiter-matcher.js";
import {
  DelimiterScope,
  endsAt,
  isClearOf,
  isSearchableByByte,
  scanText,
} from "./delimiter-scope.js";
import { Delimiter } from "./delimiter.js";
import { literalCharacter, literalText, splitList, type LiteralPart } from "./literal.js";
import { trimEnd, trimStart, type Padding } from "./padding.js";
import type { Scanned } from "./scanned.js";

/** How to tell text without escapes from its bytes. */
export interface EscapeEdges {
  /** What an escape starts with. */
  readonly opening: DelimiterMatcher;
  /** Set if the scheme is a block that comparing bytes can find. */
  readonly byteBlock: ByteBlock | undefined;
}

export interface EscapeScanner {
  /**
   * Scans to the first delimiter that is not escaped, and leaves the text in `state.text`. It
   * trims `rightPad` from the part after the last escape.
   */
  scan(state: ParseState, start: number, scope: DelimiterScope, rightPad?: Padding): MaybePosition;
}

/** An escape scheme in an encoding (section 13.2.1). */
export interface EscapeScheme extends EscapeEdges, EscapeScanner {
  escape(text: string, scope: DelimiterScope): string;
}

/** Ends a scan: adds the unescaped tail from `from` to `end`. */
export function finishScan(
  state: ParseState,
  charset: Charset,
  start: number,
  head: string,
  from: number,
  end: number,
  rightPad: Padding | undefined,
): number {
  const valueEnd = rightPad ? trimEnd(rightPad, state, from, end) : end;
  if (head !== "") checkTextLength(state, start, valueEnd);
  const tail = decodeWholeText(state, charset, from, valueEnd);
  state.text = head === "" ? tail : head + tail;
  state.valueLengthInBits = valueEnd - start;
  return end;
}

export function takeEscapeProgress(state: ParseState, start: number): EscapeProgress | undefined {
  const progress = state.progress?.escape;
  if (progress === undefined) return undefined;
  state.progress!.escape = undefined;
  return progress.start === start ? progress : undefined;
}

/** Leaves a starved scan, whose result would not count, so that it can go on from `reached`. */
export function suspendEscape(
  state: ParseState,
  start: number,
  reached: number,
  text: string,
  isInBlock = false,
): MaybePosition {
  progressOf(state).escape = { start, reached, text, isInBlock };
  return start;
}

let scratch: Uint8Array | undefined;

/** A value as data, so that delimiters can be looked for in it as a parser would. */
export function asData(text: string, charset: Charset): Scanned {
  const needed = Math.ceil((text.length * charset.maxBitsPerUnit) / 8) + 1;
  const bytes = needed > 4096 ? new Uint8Array(needed) : (scratch ??= new Uint8Array(4096));
  return { bytes, limit: charset.encode(text, bytes, 0), touchEnd() {} };
}

/** Whether the characters below 128 are the bytes of the same value, and can be searched for. */
export function extendsAscii(charset: Charset): boolean {
  const isOwnCode = (codePoint: number, byte: number) => byte > 127 || codePoint === byte;
  return isSearchableByByte(charset) && charset.byteTable?.every(isOwnCode) === true;
}

/** The text in pieces that are encoded each by itself: characters, or runs between shift codes. */
function piecesOf(text: string, charset: Charset): Iterable<string> {
  const characters = charset.split?.(text) ?? text;
  if (!charset.shifts) return characters;
  const pieces: string[] = [];
  let isInRun = false;
  for (const character of characters) {
    const isDouble = charset.measure(character) > 8;
    if (isDouble && isInRun) pieces[pieces.length - 1] += character;
    else pieces.push(character);
    isInRun = isDouble;
  }
  return pieces;
}

export function isAtMostOneByte(text: string): boolean {
  return /^[\0-\x7f]?$/.test(text);
}

function optionalCharacter(literal: string): string {
  return literal === "" ? "" : literalCharacter(literal);
}

function hasSeparatorThatStarts({ innermost, outer }: DelimiterScope, character: string): boolean {
  if (!(innermost instanceof Delimiter)) return false;
  const isFirst = ([part]: readonly LiteralPart[]) =>
    part?.kind === "character" && part.codePoint === character.codePointAt(0);
  return (
    (innermost.role === "separator" && innermost.alternatives.some(isFirst)) ||
    hasSeparatorThatStarts(outer!, character)
  );
}

export function escapeCharacterScheme(
  options: {
    readonly delimitersOnly: boolean;
    /** As in Daffodil, no delimiter is escaped that starts inside an escaped one. */
    readonly skipsDelimiters?: boolean;
  },
  charset: Charset,
  extraLiterals: string,
  escapeLiteral: string,
  escapeEscapeLiteral: string,
): EscapeScheme {
  const escape = literalCharacter(escapeLiteral);
  const escapeEscape = optionalCharacter(escapeEscapeLiteral);
  const extra = options.delimitersOnly ? [] : splitList(extraLiterals).map(literalCharacter);
  const literal = (text: string) => new Delimiter("escape", text, charset, false);
  const single = literal(escapeLiteral);
  const pair = escapeEscape ? literal(escapeEscapeLiteral + escapeLiteral) : undefined;
  const stops = literal(`${escapeLiteral} ${pair ? escapeEscapeLiteral + escapeLiteral : ""}`);
  const outputStops = literal(`${escapeLiteral} ${extraLiterals}`);
  const isAscii = extendsAscii(charset);
  function withStops(scope: DelimiterScope, more: Delimiter): DelimiterScope {
    const stopping = scope.with(more);
    if (stopping.isChecked) return stopping;
    const clash = [escape, escapeEscape].find(
      (each) => each && hasSeparatorThatStarts(scope, each),
    );
    if (clash) throw new Fault(`a separator starts with ${quote(clash)}, which escapes`, "schema");
    stopping.isChecked = true;
    return stopping;
  }
  return {
    opening: stops,
    byteBlock: undefined,
    scan(state, start, scope, rightPad) {
      const stopping = withStops(scope, stops);
      if (isAscii && state.progress?.escape === undefined) {
        const end = stopping.scanBytes(state, start);
        if (state.starved) return start;
        if (end === state.limit || stops.firstBytes[state.bytes[end / 8]!] === 0) {
          return finishScan(state, charset, start, "", start, end, rightPad);
        }
      }
      const progress = takeEscapeProgress(state, start);
      let text = progress?.text ?? "";
      for (let from = progress?.reached ?? start; ;) {
        const reached = from;
        const before = text;
        const at = scanText(state, from, stopping, charset);
        const afterPair = pair ? pair.match(state, at) : NOTHING;
        const after = afterPair < 0 ? single.match(state, at) : NOTHING;
        const isEnd = afterPair < 0 && (after < 0 || scope.matchAny(state, at) > after);
        if (state.starved) return suspendEscape(state, start, reached, before);
        if (isEnd) return finishScan(state, charset, start, text, from, at, rightPad);
        text += decodeWholeText(state, charset, from, at);
        if (afterPair >= 0) {
          text += escape;
          from = afterPair;
        } else if (options.delimitersOnly && scope.matchAny(state, after) <= after) {
          text += escape;
          from = after;
        } else {
          const read = charset.read(state.bytes, after, state.limit);
          if (read < 0 || (read & MALFORMED && mayGrow(state, after, read))) state.touchEnd();
          // An escape character that is not escaped is dropped, and escapes in its turn.
          const isEscape = read < 0 || single.match(state, after) >= 0;
          // No double-byte character needs an escape, and a run is read as a whole.
          const isShift = charset.shifts?.isShiftAt(state.bytes, after);
          from = isEscape || isShift ? after : after + (read >> WIDTH_SHIFT);
          text += decodeWholeText(state, charset, after, from);
        }
        if (state.starved) return suspendEscape(state, start, reached, before);
      }
    },
    escape(text, scope) {
      const stopping = withStops(scope, outputStops);
      if (isAscii && isClearOf(stopping, text)) return text;
      const data = asData(text, charset);
      if (scanText(data, 0, stopping, charset) === data.limit) return text;
      let escaped = "";
      let position = 0;
      let skippedTo = 0;
      for (const character of piecesOf(text, charset)) {
        if (character === escape) {
          if (!escapeEscape && !options.delimitersOnly) {
            throw new Fault(`${quote(text)} holds the escape character, and nothing escapes that`);
          }
          escaped += escapeEscape;
        } else if (position >= skippedTo) {
          const end = scope.matchAny(data, position);
          if (end > position || extra.includes(character)) escaped += escape;
          if (options.skipsDelimiters) skippedTo = end;
        }
        escaped += character;
        position += charset.measure(character);
      }
      return escaped;
    },
  };
}

export function escapeBlockScheme(
  options: {
    readonly start: string;
    readonly end: string;
    readonly always: boolean;
    /** dfdlc:encloseEmpty and dfdlc:refuseTextAfterBlock. */
    readonly enclosesEmpty?: boolean;
    readonly endsField?: boolean;
    /** As in Daffodil, text after a block and its padding is left to what follows. */
    readonly stopsAfterBlock?: boolean;
  },
  charset: Charset,
  extraLiterals: string,
  escapeEscapeLiteral: string,
): EscapeScheme {
  const [blockStart, blockEnd] = [literalText(options.start), literalText(options.end)];
  if (!blockStart || !blockEnd)
    throw new Fault("an escape block needs a start and an end", "schema");
  const escapeEscape = optionalCharacter(escapeEscapeLiteral);
  splitList(extraLiterals).forEach(literalCharacter);
  const literal = (text: string) => new Delimiter("escape", text, charset, false);
  const opening = literal(options.start);
  const closing = literal(options.end);
  const escapedEnd = escapeEscape ? literal(escapeEscapeLiteral + options.end) : undefined;
  const extra = splitList(extraLiterals).length > 0 ? literal(extraLiterals) : undefined;
  const atEnd = new DelimiterScope().with(closing);
  const inBlock = escapedEnd ? atEnd.with(escapedEnd) : atEnd;
  const isAscii = extendsAscii(charset);
  const edges = literal(`${options.start} ${options.end} ${extraLiterals}`);
  const hasByteEdges = isAscii && [blockStart, blockEnd, escapeEscape].every(isAtMostOneByte);
  const byteBlock = hasByteEdges ? new ByteBlock(blockStart, blockEnd, escapeEscape) : undefined;

  /** A block with a delimiter right after it. */
  function scanByteBlock(state: ParseState, start: number, scope: DelimiterScope): MaybePosition {
    const { bytes, limit } = state;
    if (!byteBlock || bytes[start / 8] !== byteBlock.opening || state.progress?.escape)
      return NOTHING;
    const end = byteBlock.endOf(bytes, start / 8, (limit - (limit & 7)) / 8) * 8;
    if (end < 0 || !endsAt(state, end, scope)) return NOTHING;
    state.text = byteBlock.textOf(decodeWholeText(state, charset, start + 8, end - 8));
    state.valueLengthInBits = end - start;
    return end;
  }

  function scanAny(
    state: ParseState,
    start: number,
    scope: DelimiterScope,
    rightPad?: Padding,
  ): MaybePosition {
    const progress = takeEscapeProgress(state, start);
    const opened = opening.match(state, start);
    if (state.starved) return NOTHING;
    let from = progress?.reached ?? Math.max(opened, start);
    let text = progress?.text ?? "";
    for (let isInBlock = progress?.isInBlock ?? opened >= 0; isInBlock;) {
      const at = scanText(state, from, inBlock, charset);
      const afterEscaped = escapedEnd ? escapedEnd.match(state, at) : NOTHING;
      isInBlock = afterEscaped >= 0;
      const after = isInBlock ? afterEscaped : closing.match(state, at);
      if (state.starved) return suspendEscape(state, start, from, text, true);
      if (after < 0) return NOTHING;
      text += decodeWholeText(state, charset, from, at);
      if (isInBlock) text += blockEnd;
      from = after;
    }
    const end = scanText(state, from, scope, charset);
    if (state.starved) return suspendEscape(state, start, from, text);
    const hasTail = opened >= 0 && (rightPad ? trimEnd(rightPad, state, from, end) : end) > from;
    if (hasTail && options.endsField) return NOTHING;
    if (hasTail && options.stopsAfterBlock) {
      countReread(state, from, end);
      const stop = rightPad ? trimStart(rightPad, state, from, end) : from;
      return finishScan(state, charset, start, text, from, stop, rightPad);
    }
    return finishScan(state, charset, start, text, from, end, rightPad);
  }

  return {
    opening,
    byteBlock,
    scan(state, start, scope, rightPad) {
      if (isAscii && start < state.limit && opening.firstBytes[state.bytes[start / 8]!] === 0) {
        const end = scope.scanBytes(state, start);
        return state.starved ? start : finishScan(state, charset, start, "", start, end, rightPad);
      }
      const end = scanByteBlock(state, start, scope);
      return end >= 0 ? end : scanAny(state, start, scope, rightPad);
    },
    escape(text, scope) {
      if (text === "" && options.enclosesEmpty) return blockStart + blockEnd;
      if (!options.always && isAscii && isClearOf(scope.with(edges), text)) return text;
      // Like Daffodil, this also encloses a value that holds the end of a block.
      if (
        !options.always &&
        !text.startsWith(blockStart) &&
        !(escapeEscape && text.includes(blockEnd))
      ) {
        const data = asData(text, charset);
        if (scanText(data, 0, extra ? scope.with(extra) : scope, charset) === data.limit)
          return text;
      }
      const ambiguous = escapeEscape
        ? escapeEscape !== blockEnd && text.endsWith(escapeEscape)
        : text.includes(blockEnd);
      if (ambiguous) throw new Fault(`${quote(text)} cannot be told from the escape block's end`);
      return blockStart + text.replaceAll(blockEnd, () => escapeEscape + blockEnd) + blockEnd;
    },
  };
}
