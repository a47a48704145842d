import type { Decoder } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { Scanned } from "./scanned.js";

/* Entries of a table of first bytes. Zero starts no match. */
export const MAY_START = 1;
/** The byte is a match, but may start a longer one. */
const IS_WHOLE = 2;
export const IS_ONLY = 3;

export interface Matching {
  /** The end of the longest match at `position`, after the encoding's mandatory alignment. */
  match(data: Scanned, position: number): MaybePosition;
}

/** What a parser needs of a list of literals. */
export interface DelimiterMatcher extends Matching {
  /** It may be undefined if text in it can be searched by byte. */
  readonly charset: Decoder | undefined;
  readonly firstBytes: Uint8Array;
  /** Whether it can match without taking any data. */
  readonly canBeEmpty: boolean;
  /** Remembers what a scope makes of the same bytes, where matching costs more than that. */
  memoize?(match: Matching["match"]): Matching;
}

/** What a parser needs of dfdl:nilValue. */
export interface NilMatcher extends DelimiterMatcher {
  /** Whether one alternative is exactly the range. */
  matchesRange(bytes: Uint8Array, start: number, end: number): boolean;
}

/** Ways to write a delimiter in bytes, the longest first. */
export type Spellings = readonly (readonly number[] | Uint8Array)[];

export function markFirstBytes(table: Uint8Array, spellings: Spellings): void {
  for (const [first, second] of spellings) {
    if (first === undefined) continue;
    table[first] = second !== undefined ? MAY_START : table[first] ? IS_WHOLE : IS_ONLY;
  }
}

/** A delimiter whose few short spellings the generator has worked out. */
export class SpelledDelimiter implements DelimiterMatcher {
  readonly firstBytes = new Uint8Array(256);
  readonly charset: Decoder | undefined;
  readonly canBeEmpty: boolean;
  readonly #spellings: Spellings;

  constructor(spellings: Spellings, charset?: Decoder) {
    this.charset = charset;
    this.#spellings = spellings;
    this.canBeEmpty = spellings.at(-1)!.length === 0;
    markFirstBytes(this.firstBytes, spellings);
  }

  match(data: Scanned, position: number): MaybePosition {
    const { bytes, limit } = data;
    position += -position & 7;
    const at = position / 8;
    if (position + 8 <= limit) {
      const mark = this.firstBytes[bytes[at]!];
      if (mark === IS_ONLY) return position + 8;
      if (mark === 0) return this.canBeEmpty ? position : NOTHING;
    }
    const spellings = this.#spellings;
    next: for (let which = 0; which < spellings.length; which++) {
      const spelling = spellings[which]!;
      for (let index = 0; index < spelling.length; index++) {
        if (position + index * 8 + 8 > limit) {
          data.touchEnd();
          continue next;
        }
        if (bytes[at + index] !== spelling[index]) continue next;
      }
      return position + spelling.length * 8;
    }
    return NOTHING;
  }
}

export class SpelledNil extends SpelledDelimiter implements NilMatcher {
  readonly #spellings: Spellings;

  constructor(spellings: Spellings) {
    super(spellings);
    this.#spellings = spellings;
  }

  matchesRange(bytes: Uint8Array, start: number, end: number): boolean {
    if (start === end) return this.canBeEmpty;
    start += -start & 7;
    const at = start / 8;
    if (start < end && this.firstBytes[bytes[at]!] === 0) return false;
    const spellings = this.#spellings;
    for (let which = 0; which < spellings.length; which++) {
      const spelling = spellings[which]!;
      if (spelling.length * 8 !== end - start) continue;
      let index = 0;
      while (index < spelling.length && bytes[at + index] === spelling[index]) index++;
      if (index === spelling.length) return true;
    }
    return false;
  }
}
