import { Fault } from "../core/errors.js";
import { fillBox } from "../core/fill.js";
import type { UnparseState } from "../core/unparse-state.js";
import type { VariableInstance } from "../core/variables.js";
import type { Chains } from "./chains.js";

/*
 * Forward references (section 17). An expression that needs something not yet written "misses".
 * Its element is left out, as a "gap" if its length is unknown too, and a length is recorded only
 * if it spans no gap. The innermost element that holds both ends of the reference is written
 * again for as long as that changes what misses. The last pass is an ordinary unparse.
 */

/** A value that an earlier element or pass has recorded, or else a miss and the stand-in. */
export function recorded<T>(state: UnparseState, value: T | undefined, standIn: T): T {
  if (value !== undefined) return value;
  state.missed = true;
  return standIn;
}

/** Notes that an expression missed, and gives the value that stands for that. */
export function noteMiss(state: UnparseState): undefined {
  state.misses += 1 + state.site;
  state.missedSite = state.site;
}

/** Leaves out a term whose properties are not yet known. `depth` is the trail's at its start. */
export function skipTerm(state: UnparseState, depth: number): void {
  state.depth = depth;
  state.leaveGap(1);
}

/** What the passes over one element may cost before maxRereads counts: bytes, and misses. */
const freeWork = 0x1000000;
const freePasses = 10;

/** The state at the start of an element that may need more than one pass. */
export class Passes {
  position = 0;
  #variables: readonly VariableInstance[] = [];
  #leastSignificantBitFirst = false;
  #misses = 0;
  #gaps = 0;
  #gapUnitInBits = 0;
  #lastMisses = 0;
  #firstLink = 0;
  #count = 0;
  #work = 0;

  start(state: UnparseState, position: number): this {
    this.position = position;
    this.#variables = state.variables;
    this.#leastSignificantBitFirst = state.leastSignificantBitFirst;
    this.#misses = state.misses;
    this.#gaps = state.gaps;
    this.#gapUnitInBits = state.gapUnitInBits;
    this.#lastMisses = this.#count = this.#work = 0;
    this.#firstLink = (state.chains as Chains | undefined)?.links.length ?? 0;
    return this;
  }

  /** Whether another pass can get further. If so, the state is made ready for it. */
  again(state: UnparseState): boolean {
    if (state.misses === this.#misses || state.misses === this.#lastMisses) return false;
    this.#lastMisses = state.misses;
    this.#work += state.misses - this.#misses + Math.max(state.position - this.position, 0) / 8;
    if (++this.#count > Math.max(state.limits.maxRereads, freePasses) && this.#work > freeWork) {
      state.site = state.missedSite;
      throw new Fault("the forward references need more passes than maxRereads allows", "limit");
    }
    (state.chains as Chains | undefined)?.settle(state, this.#firstLink);
    state.variables = this.#variables;
    state.leastSignificantBitFirst = this.#leastSignificantBitFirst;
    state.misses = this.#misses;
    state.gaps = this.#gaps;
    state.gapUnitInBits = this.#gapUnitInBits;
    return true;
  }
}

/** One element is open at each depth, so each depth has one object to reuse. */
export function startPasses(state: UnparseState, position: number): Passes {
  return ((state.passes[state.depth >> 1] ??= new Passes()) as Passes).start(state, position);
}

/** Like `fillBox`, for content that may have gaps. A known length makes them harmless. */
export function closeBox(
  state: UnparseState,
  position: number,
  start: number,
  lengthInBits: number,
  fillByte: number,
  gapsAtStart: number,
): number {
  if (state.gaps === gapsAtStart) return fillBox(state, position, start, lengthInBits, fillByte);
  state.gaps = gapsAtStart;
  if (gapsAtStart === 0) state.gapUnitInBits = 0;
  return start + lengthInBits;
}
