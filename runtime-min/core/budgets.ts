import { Fault } from "./errors.js";
import { defaultLimits } from "./options.js";
import type { ParseState } from "./parse-state.js";

/* Limits on work that is not in proportion to the input. None is checked for a short field. */

const freeRereadBytes = 0x4000000;
const freeFailures = 1e6;
const freeLayerBytes = 0x400000;

const tooManyRereads = "the parser read the data again more often than maxRereads allows";

function exceed(state: ParseState, position: number, message: string): never {
  state.failedAt = position;
  throw new Fault(message, "limit");
}

function isOverspent({ rereadBytes, limits, available }: ParseState): boolean {
  return (
    rereadBytes >= freeRereadBytes &&
    rereadBytes - freeRereadBytes > (limits.maxRereads * available) / 8
  );
}

/** Counts bytes from `start` to `end` that may be looked at again and again. */
export function countReread(state: ParseState, start: number, end: number): void {
  if (end <= start) return;
  state.rereadBytes += (end - start) >>> 3;
  if (isOverspent(state)) exceed(state, start, tooManyRereads);
}

/** A long value that an expression gives is as much work as reading it. */
export function countComputed(state: ParseState, lengthInBytes: number): void {
  state.rereadBytes += lengthInBytes;
  if (!isOverspent(state)) return;
  throw new Fault("the computed values are longer in all than maxRereads allows", "limit");
}

export function checkTextLength(state: ParseState, start: number, end: number): void {
  if (end - start > state.limits.maxTextBytes * 8) {
    exceed(state, start, "the text is longer than maxTextBytes allows");
  }
}

/** Notes a failure if an array is to have too many occurrences. */
export function exceedsOccurrences(
  state: ParseState,
  site: number,
  position: number,
  count: number,
): boolean {
  if (!(count > state.limits.maxOccurrences)) return false;
  state.failBecause(
    site,
    position,
    "there are more occurrences than maxOccurrences allows",
    "limit",
  );
  return true;
}

/** Counts an occurrence that took no data from `start` on, and notes a failure if it is one too many. */
export function exceedsEmptyOccurrences(
  state: ParseState,
  site: number,
  position: number,
  start: number,
  weight = 1,
): boolean {
  if (position !== start || (state.emptyOccurrences += weight) <= state.limits.maxEmptyOccurrences)
    return false;
  state.failBecause(
    site,
    position,
    "more occurrences take no data than maxEmptyOccurrences allows",
    "limit",
  );
  return true;
}

export function patternTooLong(): never {
  throw new Fault("the pattern needs more text than maxTextBytes allows", "limit");
}

/** The bytes that layers may still decode to, in proportion to the data at hand. */
export function layerAllowance({ limits, available, layerBytes }: ParseState): number {
  const { maxLayerRatio = defaultLimits.maxLayerRatio } = limits;
  return Math.floor(freeLayerBytes + (maxLayerRatio * available) / 8 - layerBytes);
}

/** What a byte of a record pays for, of its empty occurrences or of work too small to note. */
export const sharePerByte = 100;

export type Spent = Pick<ParseState, "failures" | "rereadBytes">;

/** What the records of a cursor have spent beyond their share. Later input pays it off. */
export class Debts {
  #rereadBytes = 0;
  #failures = 0;
  #paidBytes = 0;

  clear(): void {
    this.#rereadBytes = this.#failures = this.#paidBytes = 0;
  }

  /** Adds what the record that ends at `byteOffset` has spent. */
  add(state: ParseState, byteOffset: number, spent: Spent = state): void {
    const { maxRereads, maxFailuresPerByte } = state.limits;
    const bytes = byteOffset - this.#paidBytes;
    const heldBytes = state.available / 8;
    this.#paidBytes = byteOffset;
    this.#rereadBytes = Math.max(this.#rereadBytes + spent.rereadBytes - maxRereads * bytes, 0);
    this.#failures = Math.max(this.#failures + spent.failures - maxFailuresPerByte * bytes, 0);
    if (this.#rereadBytes > freeRereadBytes + maxRereads * heldBytes) {
      throw new Fault(tooManyRereads, "limit");
    }
    if (this.#failures > freeFailures + maxFailuresPerByte * heldBytes) {
      throw new Fault("the parser backtracked more than maxFailuresPerByte allows", "limit");
    }
  }
}
