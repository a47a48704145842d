import type { VariableInstance } from "../variables.js";
import { fillBox } from "./fill.js";
import type { UnparseState } from "./state.js";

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

/** The result of an expression, or undefined if it missed. */
export function tentatively<T>(state: UnparseState, evaluate: () => T): T | undefined {
  state.missed = false;
  try {
    const value = evaluate();
    if (!state.missed) return value;
  } catch (thrown) {
    // The stand-in for what was missed may be the cause.
    if (!state.missed) throw thrown;
  }
  state.misses += 1 + state.site;
  state.missedSite = state.site;
  return undefined;
}

/** The state at the start of an element that may need more than one pass. */
export class Passes {
  readonly position: number;
  readonly #state: UnparseState;
  readonly #variables: readonly VariableInstance[];
  readonly #leastSignificantBitFirst: boolean;
  readonly #misses: number;
  readonly #gaps: number;
  readonly #gapUnitInBits: number;
  #lastMisses = 0;

  constructor(state: UnparseState, position: number) {
    this.position = position;
    this.#state = state;
    this.#variables = state.variables;
    this.#leastSignificantBitFirst = state.leastSignificantBitFirst;
    this.#misses = state.misses;
    this.#gaps = state.gaps;
    this.#gapUnitInBits = state.gapUnitInBits;
  }

  /** Whether another pass can get further. If so, the state is made ready for it. */
  again(): boolean {
    const state = this.#state;
    if (state.misses === this.#misses || state.misses === this.#lastMisses) return false;
    this.#lastMisses = state.misses;
    state.variables = this.#variables;
    state.leastSignificantBitFirst = this.#leastSignificantBitFirst;
    state.misses = this.#misses;
    state.gaps = this.#gaps;
    state.gapUnitInBits = this.#gapUnitInBits;
    return true;
  }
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
