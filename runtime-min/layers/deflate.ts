/*
 * RFC 1951 leaves the choice of matches to the compressor. The thresholds here are zlib's, so that
 * unparsing gives the bytes that Daffodil and most other tools give.
 */
import { DeflateBlockWriter } from "./deflate-blocks.js";
import type { LayerOutput } from "./layer-output.js";

const MIN_MATCH = 3;
const MAX_MATCH = 258;
const WINDOW_BYTES = 0x8000;
const MAX_DISTANCE = WINDOW_BYTES - MAX_MATCH - MIN_MATCH - 1;
/** Beyond this, the shortest match takes more bits than its literals. */
const MAX_SHORT_MATCH_DISTANCE = 4096;
const FIRST_LAZY_LEVEL = 4;

type Effort = readonly [
  /** With a match this long in hand, only a quarter of the candidates are tried. */
  goodLength: number,
  /** A longer match is not improved on, or at a greedy level not indexed. */
  lazyLength: number,
  /** A match this long ends the search. */
  enoughLength: number,
  maxCandidates: number,
];

/** For levels 1 to 9. */
const efforts: readonly Effort[] = [
  [4, 4, 8, 4],
  [4, 5, 16, 8],
  [4, 6, 32, 32],
  [4, 4, 16, 16],
  [8, 16, 32, 32],
  [8, 16, 128, 128],
  [8, 32, 128, 256],
  [32, 128, 258, 1024],
  [32, 258, 258, 4096],
];

/** Chains of earlier offsets whose next three bytes have the same hash. Offset 0 ends a chain. */
class MatchFinder {
  /** Of the match that `longest` found last. */
  distance = 0;
  readonly #content: Uint8Array;
  readonly #effort: Effort;
  readonly #heads = new Uint32Array(0x8000);
  readonly #links = new Uint32Array(WINDOW_BYTES);

  constructor(content: Uint8Array, effort: Effort) {
    this.#content = content;
    this.#effort = effort;
  }

  /** Adds an offset to its chain, and returns the one before it. */
  index(at: number): number {
    const content = this.#content;
    if (at + MIN_MATCH > content.length) return 0;
    const hash = ((content[at]! << 10) ^ (content[at + 1]! << 5) ^ content[at + 2]!) & 0x7fff;
    const previous = (this.#links[at & (WINDOW_BYTES - 1)] = this.#heads[hash]!);
    this.#heads[hash] = at;
    return previous;
  }

  /** The length of the best match at `at` if it exceeds `lengthToBeat`, or else 0. */
  longest(at: number, candidate: number, lengthToBeat: number): number {
    if (candidate === 0 || at - candidate > MAX_DISTANCE) return 0;
    const content = this.#content;
    const [goodLength, , enoughLength, maxCandidates] = this.#effort;
    const maxLength = Math.min(MAX_MATCH, content.length - at);
    const lowest = Math.max(at - MAX_DISTANCE, 0);
    let tries = lengthToBeat >= goodLength ? maxCandidates >> 2 : maxCandidates;
    let best = lengthToBeat;
    while (best < maxLength) {
      if (content[candidate + best] === content[at + best]) {
        let length = 0;
        while (length < maxLength && content[candidate + length] === content[at + length]) length++;
        if (length > best) {
          best = length;
          this.distance = at - candidate;
          if (length >= enoughLength) break;
        }
      }
      candidate = this.#links[candidate & (WINDOW_BYTES - 1)]!;
      if (candidate <= lowest || --tries === 0) break;
    }
    return best > lengthToBeat ? best : 0;
  }
}

/** Takes each match as it is found. */
function matchGreedily(content: Uint8Array, effort: Effort, blocks: DeflateBlockWriter): void {
  const finder = new MatchFinder(content, effort);
  const [, lazyLength] = effort;
  for (let at = 0; at < content.length;) {
    const length = finder.longest(at, finder.index(at), MIN_MATCH - 1);
    if (length === 0) blocks.literal();
    else blocks.match(length, finder.distance);
    if (length <= lazyLength)
      for (let next = at + 1; next < at + length; next++) finder.index(next);
    at += length || 1;
  }
}

/** Holds each match back until the next byte has failed to start a longer one. */
function matchLazily(content: Uint8Array, effort: Effort, blocks: DeflateBlockWriter): void {
  const finder = new MatchFinder(content, effort);
  const [, lazyLength] = effort;
  let heldLength = 0;
  for (let at = 0; at < content.length; at++) {
    const heldDistance = finder.distance;
    const candidate = finder.index(at);
    let length =
      heldLength < lazyLength ? finder.longest(at, candidate, heldLength || MIN_MATCH - 1) : 0;
    if (length === MIN_MATCH && finder.distance > MAX_SHORT_MATCH_DISTANCE) length = 0;
    if (heldLength > 0 && length === 0) {
      blocks.match(heldLength, heldDistance);
      for (const last = at + heldLength - 2; at < last;) finder.index(++at);
    } else if (heldLength > 0 || length === 0) {
      blocks.literal();
    }
    heldLength = length;
  }
}

/** Compresses at a level from 0 (not at all) to 9. */
export function deflateInto(output: LayerOutput, content: Uint8Array, level: number): void {
  const blocks = new DeflateBlockWriter(output, content);
  const effort = efforts[level - 1];
  if (!effort) return blocks.store(content, true);
  (level < FIRST_LAZY_LEVEL ? matchGreedily : matchLazily)(content, effort, blocks);
  blocks.finish();
}
