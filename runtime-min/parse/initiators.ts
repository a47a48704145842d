import type { DelimiterMatcher } from "../text/delimiter-matcher.js";
import { MatchMemo } from "../text/match-memo.js";
import type { Scanned } from "../text/scanned.js";

/** Initiators mostly differ within a few bytes. */
const rowsPerInitiator = 4;
const maxRows = 1024;

/** The initiators of alternatives that are tried in order. */
export class Initiators {
  readonly #memo: MatchMemo;

  constructor(...initiators: DelimiterMatcher[]) {
    // The memo takes an index for the length of a match.
    const matcher = (data: Scanned, position: number) => {
      const index = initiators.findIndex((each) => each.match(data, position) >= 0);
      return position + (index < 0 ? initiators.length : index);
    };
    this.#memo = new MatchMemo(matcher, Math.min(initiators.length * rowsPerInitiator, maxRows));
  }

  /** How many come before the first that is at `position`. */
  countAbsent(data: Scanned, position: number): number {
    return this.#memo.match(data, position) - position;
  }
}
