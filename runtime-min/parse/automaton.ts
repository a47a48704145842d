import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { countReread, patternTooLong } from "./budgets.js";
import { touchEndFrom, type ParseState } from "./state.js";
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

/** So that counts of bits stay small integers. */
const maxPackedBits = 2 ** 29;

export class Automaton {
  readonly #tables: AutomatonTables;
  readonly #moves: Int32Array;
  readonly #endClass: number;
  readonly #latin1Classes: Uint16Array;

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

  /** The end of the match at `start`, which is `start` itself if there is none. */
  match(state: ParseState, charset: Charset, start: number): number {
    const { bytes, limit } = state;
    const { byteTable } = charset;
    const moves = this.#moves;
    const latin1Classes = this.#latin1Classes;
    const farthest = start + state.limits.maxTextBytes * 8;
    let end = start;
    let position = start;
    let row = 0;
    const { packedUnits, widthInBits } = charset;
    if (packedUnits !== undefined && widthInBits <= 8) {
      // Characters that only lead to the next state are each taken from a pair of bytes.
      const mostFirst = charset.bitOrder === "mostSignificantBitFirst";
      const mask = (1 << widthInBits) - 1;
      const origin = start - (start & 7);
      const first = origin / 8;
      const last = (Math.min(limit - origin, farthest - origin, maxPackedBits) | 0) - 16;
      let bit = start & 7;
      let matchEnd = bit;
      for (; bit <= last; bit += widthInBits) {
        const at = first + (bit >> 3);
        const code = mostFirst
          ? ((bytes[at]! << 8) | bytes[at + 1]!) >> (16 - widthInBits - (bit & 7))
          : (bytes[at]! | (bytes[at + 1]! << 8)) >> (bit & 7);
        const unit = packedUnits[code & mask]!;
        if (unit > 255) break;
        const move = moves[row + latin1Classes[unit]!]!;
        if (move & (STOPS | COMPLETES)) break;
        if (move & MATCHED) matchEnd = bit;
        row = move >> 3;
      }
      end = origin + matchEnd;
      position = origin + bit;
    }
    for (;;) {
      let code =
        byteTable !== undefined && position + 8 <= limit ? byteTable[bytes[position / 8]!]! : -1;
      let next = position + 8;
      if (code < 0) {
        const read = charset.read(bytes, position, limit);
        if (read < 0) {
          touchEndFrom(state, start);
          if (moves[row + this.#endClass]! & MATCHED) end = position;
          break;
        }
        if (read & MALFORMED && mayGrow(state, position, read)) touchEndFrom(state, start);
        code = read & CODE_POINT;
        next = position + (read >> WIDTH_SHIFT);
      }
      if (position >= farthest) patternTooLong();
      const move = moves[row + (code < 256 ? latin1Classes[code]! : this.#classOf(code))]!;
      if (move & MATCHED) end = position;
      if (move & (STOPS | COMPLETES)) {
        if (move & COMPLETES) end = next;
        break;
      }
      row = move >> 3;
      position = next;
    }
    if (position - start > 0x800 && !state.starved) countReread(state, start, position);
    return end;
  }
}
