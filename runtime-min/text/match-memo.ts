import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { Scanned } from "./scanned.js";

/* Entries of a row. Zero is not yet known, and a negative one is the next row's index, negated. */
const NO_MATCH = 1;
/** Added to the length of a match in bits. */
const MATCH = 2;
const UNDECIDED = 0x7fff;

const blankRow = /* @__PURE__ */ new Int16Array(256);

/**
 * Remembers what a matcher makes of the bytes that it has met, as a trie. A result that did not
 * touch the end of some bytes holds whatever follows them, so the matcher alone says what it is.
 */
export class MatchMemo {
  readonly #matcher: (data: Scanned, position: number) => MaybePosition;
  readonly #maxRows: number;
  #rows = blankRow;

  /** Each row is for one prefix of the data, so `maxRows` also bounds the length of what is kept. */
  constructor(matcher: (data: Scanned, position: number) => MaybePosition, maxRows = 24) {
    this.#matcher = matcher;
    this.#maxRows = maxRows;
  }

  match(data: Scanned, position: number): MaybePosition {
    if ((position & 7) !== 0) return this.#matcher(data, position);
    const { bytes, limit } = data;
    for (let at = position, row = 0; at + 8 <= limit; at += 8) {
      const cell = row + bytes[at / 8]!;
      const entry = this.#rows[cell]! || this.#learn(cell, bytes, position, at + 8);
      if (entry === UNDECIDED) break;
      if (entry > 0) return entry === NO_MATCH ? NOTHING : position + entry - MATCH;
      row = -entry << 8;
    }
    return this.#matcher(data, position);
  }

  #learn(cell: number, bytes: Uint8Array, start: number, limit: number): number {
    let wantsMore = false;
    const end = this.#matcher({ bytes, limit, touchEnd: () => void (wantsMore = true) }, start);
    const { length } = this.#rows;
    const grows = wantsMore && length < this.#maxRows * 256;
    if (grows || this.#rows === blankRow) {
      const rows = new Int16Array(grows ? length + 256 : length);
      rows.set(this.#rows);
      this.#rows = rows;
    }
    if (wantsMore) return (this.#rows[cell] = grows ? -length / 256 : UNDECIDED);
    return (this.#rows[cell] = end < 0 ? NO_MATCH : end - start + MATCH);
  }
}
