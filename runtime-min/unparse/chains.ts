import type { UnparseState } from "../core/unparse-state.js";

/*
 * Where an occurrence asks for what is computed in another, and that for a third, each pass would
 * settle one link of the chain. So between two passes, the occurrences that missed are written on
 * their own, each after those that it asks for. Only the values and lengths that this records
 * count, since the next pass writes over the output. See forward.ts.
 */

type WriteOccurrence = (position: number) => number;

/** What an occurrence finds in the state when it starts. */
type Surroundings = Pick<
  UnparseState,
  | "variables"
  | "leastSignificantBitFirst"
  | "gaps"
  | "gapUnitInBits"
  | "origin"
  | "parentEnd"
  | "depth"
>;

interface Link {
  readonly write: WriteOccurrence;
  readonly position: number;
  readonly surroundings: Surroundings;
  readonly trail: readonly number[];
  /** What it last added to `state.misses`. */
  misses: number;
  isTaken: boolean;
  /** The links that it asked for and that may yet be taken. */
  readonly wanted: Link[];
  /** The links that asked for it after it was taken, as they do where a chain returns to it. */
  readonly waiting: Link[];
  isWoken: boolean;
  wakings: number;
}

/** A link that waits for more than so many steps of others is left to the next pass. */
const maxWakings = 64;

export class Chains {
  /** The occurrences that missed, in the passes that are under way. */
  readonly links: Link[] = [];
  /** The same, by the side and the key of their array, and by slot. */
  readonly #arrays = new WeakMap<object, Map<string, Link[]>>();
  #current: Link | undefined;
  #woken: Link[] = [];

  add(side: object, key: string, slot: number, link: Link): void {
    if (!this.#arrays.has(side)) this.#arrays.set(side, new Map());
    const arrays = this.#arrays.get(side)!;
    if (!arrays.has(key)) arrays.set(key, []);
    this.links.push((arrays.get(key)![slot] = link));
  }

  want(side: object, key: string, slot: number): void {
    const link = this.#arrays.get(side)?.get(key)?.[slot];
    const current = this.#current;
    if (!link || !current || link === current) return;
    if (link.isTaken) link.waiting.push(current);
    else current.wanted.push(link);
  }

  /** Settles what it can of the links from `first` on, and drops them. */
  settle(state: UnparseState, first: number): void {
    const { origin, parentEnd, depth } = state;
    const trail = state.trail.slice(0, depth);
    const [outer, outerWoken] = [this.#current, this.#woken];
    this.#woken = [];
    const links = this.links.splice(first);
    for (const link of links) if (!link.isTaken) this.#follow(state, link);
    for (let link; (link = this.#woken.pop());) {
      link.isWoken = false;
      if (link.misses > 0) this.#follow(state, link);
    }
    [this.#current, this.#woken] = [outer, outerWoken];
    this.links.length = first;
    Object.assign(state, { origin, parentEnd, depth });
    Object.assign(state.trail, trail);
  }

  /** A chain is as long as its array, so this keeps its own stack. */
  #follow(state: UnparseState, start: Link): void {
    start.isTaken = true;
    for (let stack = [start], link; (link = stack.at(-1));) {
      const wanted = link.wanted.pop();
      if (!wanted) {
        if (!this.#retry(state, link)) stack.pop();
      } else if (!wanted.isTaken) {
        wanted.isTaken = true;
        stack.push(wanted);
      }
    }
  }

  /** Whether a further try may get further. */
  #retry(state: UnparseState, link: Link): boolean {
    Object.assign(state, link.surroundings);
    Object.assign(state.trail, link.trail);
    state.misses = 0;
    this.#current = link;
    link.write(link.position);
    const hasProgressed = state.misses !== link.misses;
    link.misses = state.misses;
    for (const other of hasProgressed ? link.waiting.splice(0) : []) {
      if (other.isWoken || ++other.wakings > maxWakings) continue;
      other.isWoken = true;
      this.#woken.push(other);
    }
    return state.misses > 0 && (hasProgressed || link.wanted.length > 0);
  }
}

/** Writes an occurrence of an array in which chains can form. `side` is that of its parent. */
export function writeLink(
  state: UnparseState,
  position: number,
  side: object,
  key: string,
  slot: number,
  write: WriteOccurrence,
): number {
  const { variables, leastSignificantBitFirst, gaps, gapUnitInBits, origin, parentEnd } = state;
  const { depth, misses } = state;
  const end = write(position);
  if (state.misses === misses) return end;
  ((state.chains ??= new Chains()) as Chains).add(side, key, slot, {
    write,
    position,
    surroundings: {
      variables,
      leastSignificantBitFirst,
      gaps,
      gapUnitInBits,
      origin,
      parentEnd,
      depth,
    },
    trail: state.trail.slice(0, depth),
    misses: state.misses - misses,
    isTaken: false,
    wanted: [],
    waiting: [],
    isWoken: false,
    wakings: 0,
  });
  return end;
}

/** Notes which occurrence has not yet recorded what an expression asks for. */
export function wantLink(
  state: UnparseState,
  side: object | undefined,
  key: string,
  slot: number,
): undefined {
  if (side) (state.chains as Chains | undefined)?.want(side, key, slot);
}
