import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Decoder } from "../charsets/charset.js";
import { countReread, patternTooLong } from "../core/budgets.js";
import type { ParseState } from "../core/parse-state.js";
import { touchEndFrom } from "../core/progress.js";
import { mayGrow } from "./text.js";

/** A DFDL regular expression as a deterministic automaton, which needs no decoded text. */
export interface AutomatonTables {
  /** Ascending: the first character of each stretch that the pattern treats alike. */
  readonly starts: readonly number[];
  /** The class of each stretch. */
  readonly classes: readonly number[];
  /**
   * A row for each state, from the first: the move for each class, and last for the end of the
   * data. A move is the index at which the next row starts, times MOVE, plus the flags.
   */
  readonly moves: readonly number[];
}

/** A match ends before the character. */
export const MATCHED = 1;
/** Nothing after the character can change the result. */
export const STOPS = 2;
/** The same, and a match ends after the character. */
export const COMPLETES = 4;
export const MOVE = 8;
/** Times the characters at the end of the match that only a look-ahead read. */
export const AHEAD = 0x10000;

/** So that counts of bits stay small integers. */
const maxRunBits = 2 ** 29;
const ENDS_RUN = STOPS | COMPLETES | -AHEAD;

/** The position `count` characters before `end`, in text that was read from `start`. */
function stepBack(state: ParseState, charset: Decoder, start: number, end: number, count: number) {
  const { bytes, limit } = state;
  if (charset.widthInBits > 0) return end - count * charset.widthInBits;
  // In UTF-8, a byte below 0x80 is a character wherever it is.
  for (; count > 0 && charset.name === "UTF-8" && bytes[end / 8 - 1]! < 0x80; count--) end -= 8;
  if (count === 0) return end;
  const after = (position: number) =>
    position + (charset.read(bytes, position, limit) >> WIDTH_SHIFT);
  let leading = start;
  for (; count > 0; count--) leading = after(leading);
  for (; leading < end; leading = after(leading)) start = after(start);
  return start;
}

export class Automaton {
  readonly #tables: AutomatonTables;
  readonly #moves: Int32Array;
  readonly #endClass: number;
  readonly #latin1Classes: Uint16Array;
  /* What a run leaves, beside the count of bits that it returns. */
  #row = 0;
  #matchedBits = 0;

  constructor(tables: AutomatonTables) {
    this.#tables = tables;
    this.#moves = Int32Array.from(tables.moves);
    this.#endClass = tables.classes.reduce((most, each) => Math.max(most, each)) + 1;
    this.#latin1Classes = Uint16Array.from({ length: 256 }, (_, code) => this.#classOf(code));
  }

  #classOf(codePoint: number): number {
    const { starts, classes } = this.#tables;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle]! <= codePoint) low = middle;
      else high = middle;
    }
    return classes[low]!;
  }

  /** Characters that only lead to the next state are each taken from a pair of bytes. */
  #runPacked(bytes: Uint8Array, charset: Decoder, start: number, limit: number): number {
    const { widthInBits } = charset;
    const packedUnits = charset.packedUnits!;
    const moves = this.#moves;
    const latin1Classes = this.#latin1Classes;
    const mostFirst = charset.bitOrder === "mostSignificantBitFirst";
    const mask = (1 << widthInBits) - 1;
    const skipped = start & 7;
    const first = (start - skipped) / 8;
    const last = (Math.min(limit - start + skipped, maxRunBits) | 0) - 16;
    let row = 0;
    let bit = skipped;
    let matchEnd = bit;
    for (; bit <= last; bit += widthInBits) {
      const at = first + (bit >> 3);
      const code = mostFirst
        ? ((bytes[at]! << 8) | bytes[at + 1]!) >> (16 - widthInBits - (bit & 7))
        : (bytes[at]! | (bytes[at + 1]! << 8)) >> (bit & 7);
      const unit = packedUnits[code & mask]!;
      if (unit > 255) break;
      const move = moves[row + latin1Classes[unit]!]!;
      if (move & ENDS_RUN) break;
      if (move & MATCHED) matchEnd = bit;
      row = move >> 3;
    }
    this.#row = row;
    this.#matchedBits = matchEnd - skipped;
    return bit - skipped;
  }

  /** The same for characters of one byte. */
  #runBytes(bytes: Uint8Array, byteTable: Int32Array, start: number, limit: number): number {
    const moves = this.#moves;
    const latin1Classes = this.#latin1Classes;
    const first = start / 8;
    const most = Math.min(limit - start, maxRunBits) >> 3;
    let row = 0;
    let count = 0;
    let matchedCount = 0;
    for (; count < most; count++) {
      const unit = byteTable[bytes[first + count]!]!;
      if (unit >>> 8 !== 0) break;
      const move = moves[row + latin1Classes[unit]!]!;
      if (move & ENDS_RUN) break;
      if (move & MATCHED) matchedCount = count;
      row = move >> 3;
    }
    this.#row = row;
    this.#matchedBits = matchedCount * 8;
    return count * 8;
  }

  /** The end of the match at `start`, which is `start` itself if there is none. */
  match(state: ParseState, charset: Decoder, start: number): number {
    const { bytes, limit } = state;
    const { byteTable } = charset;
    const moves = this.#moves;
    const latin1Classes = this.#latin1Classes;
    const farthest = start + state.limits.maxTextBytes * 8;
    const runLimit = Math.min(limit, farthest);
    let position = start;
    if (charset.packedUnits !== undefined && charset.widthInBits <= 8) {
      position += this.#runPacked(bytes, charset, start, runLimit);
    } else if (byteTable !== undefined) {
      position += this.#runBytes(bytes, byteTable, start, runLimit);
    } else this.#row = this.#matchedBits = 0;
    let end = start + this.#matchedBits;
    let row = this.#row;
    let matchingMove = 0;
    for (;;) {
      let code =
        byteTable !== undefined && position + 8 <= limit ? byteTable[bytes[position / 8]!]! : -1;
      let next = position + 8;
      if (code < 0) {
        const read = charset.read(bytes, position, limit);
        if (read < 0) {
          touchEndFrom(state, start);
          const last = moves[row + this.#endClass]!;
          if (last & MATCHED) {
            end = position;
            matchingMove = last;
          }
          break;
        }
        if (read & MALFORMED && mayGrow(state, position, read)) touchEndFrom(state, start);
        code = read & CODE_POINT;
        next = position + (read >> WIDTH_SHIFT);
      }
      if (position >= farthest) patternTooLong();
      const move = moves[row + (code < 256 ? latin1Classes[code]! : this.#classOf(code))]!;
      if (move & (MATCHED | COMPLETES)) {
        end = move & MATCHED ? position : next;
        matchingMove = move;
      }
      if (move & (STOPS | COMPLETES)) break;
      row = (move & (AHEAD - 1)) >> 3;
      position = next;
    }
    if (position - start > 0x800 && !state.starved) countReread(state, start, position);
    if (matchingMove < AHEAD) return end;
    return stepBack(state, charset, start, end, Math.floor(matchingMove / AHEAD));
  }
}
