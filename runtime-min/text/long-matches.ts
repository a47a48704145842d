import { CODE_POINT, MALFORMED, WIDTH_SHIFT, type Charset } from "../charsets/charset.js";
import { NOTHING, type MaybePosition } from "../core/maybe.js";
import type { Stretch } from "../core/parse-state.js";
import { expectsMore } from "../core/progress.js";
import { isWhiteSpace } from "./literal.js";
import type { Scanned } from "./scanned.js";

/*
 * A delimiter is tried at one position after another, and again for each new chunk. Where a try
 * goes far, the data keeps what it showed, so that the next does not go over the same bytes.
 */

/** Less than this is read again. */
const minStretchBits = 64;

export function stretchOf(data: Scanned, key: object): Stretch {
  let stretch = (data.stretches ??= new Map<object, Stretch>()).get(key);
  if (!stretch) {
    stretch = { from: 0, reached: 0, lastStart: NOTHING, end: NOTHING, limit: 0, isOpen: false };
    data.stretches.set(key, stretch);
  }
  return stretch;
}

export function readCharacter(
  data: Scanned,
  charset: Charset,
  position: number,
  previous = 0,
): number {
  const { bytes, limit } = data;
  const read = charset.read(bytes, position, limit, previous);
  const isLast = position + (read >> WIDTH_SHIFT) === limit;
  // More data could lengthen a malformed last character, or bring the shift code that ends a run.
  if (read < 0 || (isLast && (read & MALFORMED || charset.shifts?.isInRun(bytes, limit, read)))) {
    data.touchEnd();
  }
  return read;
}

/** A %WSP*; with all that follows it in a delimiter. */
export class WhiteSpaceRun {
  readonly #charset: Charset;
  readonly #unitInBits: number;
  readonly #matchRest: (data: Scanned, position: number) => MaybePosition;

  constructor(charset: Charset, matchRest: (data: Scanned, position: number) => MaybePosition) {
    this.#charset = charset;
    this.#unitInBits = charset.measure(" ");
    this.#matchRest = matchRest;
  }

  #knownAt(data: Scanned, start: number): Stretch | undefined {
    const known = data.stretches?.get(this);
    if (!known || start < known.from || start > known.reached) return undefined;
    const holds = known.isOpen
      ? known.limit <= data.limit
      : known.limit === data.limit && !expectsMore(data);
    const isAtCharacter =
      (start - known.from) % this.#unitInBits === 0 &&
      isWhiteSpace(this.#charset.read(data.bytes, start, data.limit) & CODE_POINT);
    return holds && isAtCharacter ? known : undefined;
  }

  /** The end of the longest match. The later its rest starts, the later that ends. */
  match(data: Scanned, start: number, isWorthKeeping: boolean): MaybePosition {
    const known = this.#knownAt(data, start);
    let reached = known ? known.reached : start;
    let lastStart = known ? known.lastStart : NOTHING;
    let end = known ? known.end : NOTHING;
    for (;;) {
      const restEnd = this.#matchRest(data, reached);
      if (data.starved) break;
      if (restEnd >= 0) lastStart = reached;
      end = Math.max(end, restEnd);
      const read = readCharacter(data, this.#charset, reached);
      if (read < 0 || !isWhiteSpace(read & CODE_POINT)) break;
      if (this.#charset.shifts?.isShiftAt(data.bytes, reached)) break;
      reached += read >> WIDTH_SHIFT;
    }
    if (known || (isWorthKeeping && reached - start >= minStretchBits)) {
      const stretch = known ?? stretchOf(data, this);
      if (!known) stretch.from = start;
      stretch.reached = reached;
      stretch.lastStart = lastStart;
      stretch.end = end;
      stretch.limit = data.limit;
      stretch.isOpen = expectsMore(data);
    }
    return lastStart >= start ? end : NOTHING;
  }
}

/** Bytes to be found, whose start may repeat within them. */
export class LongSpelling {
  readonly #spelling: Uint8Array;
  /** For each offset, how many bytes from there on are also the first ones. */
  readonly #overlaps: Int32Array;

  constructor(spelling: Uint8Array) {
    this.#spelling = spelling;
    const overlaps = (this.#overlaps = new Int32Array(spelling.length));
    overlaps[0] = spelling.length;
    for (let at = 1, from = 0, reached = 0; at < spelling.length; at++) {
      let count = at < reached ? Math.min(overlaps[at - from]!, reached - at) : 0;
      while (spelling[at + count] === spelling[count]) count++;
      overlaps[at] = count;
      if (at + count > reached) [from, reached] = [at, at + count];
    }
  }

  match(data: Scanned, start: number): MaybePosition {
    const spelling = this.#spelling;
    const known = stretchOf(data, this);
    let count = 0;
    if (start >= known.from && start < known.reached && known.reached <= data.limit) {
      count = (known.reached - start) / 8;
      if (this.#overlaps[(start - known.from) / 8]! < count) return NOTHING;
    }
    const most = Math.min(spelling.length, Math.floor((data.limit - start) / 8));
    while (count < most && data.bytes[start / 8 + count] === spelling[count]) count++;
    known.from = start;
    known.reached = start + count * 8;
    if (count === spelling.length) return known.reached;
    if (count >= most) data.touchEnd();
    return NOTHING;
  }
}
