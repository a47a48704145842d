// Backtracking takes exponential time when a loop can read one text along two paths and then fail.
// That is decided on the pattern's position automaton, by walking it along two paths at once.
import { overlap, type CharacterSet } from "./regex-sets.js";
import {
  canBeEmpty,
  children,
  descendants,
  maxLength,
  type RegexNode,
  type Repeat,
} from "./regex-tree.js";

const maxPositions = 400;
const maxSteps = 2_000_000;
/** Counts are cut down to this, which keeps the shape of a pattern. */
const maxUnrolled = 12;

interface Position {
  readonly index: number;
  /** Undefined for a look-around, reference or atomic group, taken to be unlike all else. */
  readonly set: CharacterSet | undefined;
  /** One entry for each way to get there. */
  readonly next: Position[];
}

interface Fragment {
  readonly first: readonly Position[];
  readonly last: readonly Position[];
  readonly optional: boolean;
}

const empty: Fragment = { first: [], last: [], optional: true };

function join(a: Fragment, b: Fragment): Fragment {
  for (const position of a.last) position.next.push(...b.first);
  return {
    first: a.optional ? [...a.first, ...b.first] : a.first,
    last: b.optional ? [...a.last, ...b.last] : b.last,
    optional: a.optional && b.optional,
  };
}

/** The positions after which the match can still fail; none if the pattern is too large. */
function falliblePositions(root: RegexNode): Set<Position> {
  const positions: Position[] = [];

  function unroll({ body, min, max }: Repeat): Fragment {
    let fragment = empty;
    if (max === Infinity) {
      const turn = build(body);
      join(turn, turn);
      fragment = { ...turn, optional: turn.optional || min === 0 };
    } else {
      for (let extra = Math.min(max - min, 2); extra > 0; extra--) {
        fragment = { ...join(build(body), fragment), optional: true };
      }
    }
    const required = Math.min(max === Infinity ? min - 1 : min, maxUnrolled);
    for (let count = 0; count < required; count++) fragment = join(build(body), fragment);
    return fragment;
  }

  function build(node: RegexNode): Fragment {
    if (positions.length > maxPositions) return empty;
    switch (node.kind) {
      case "sequence":
        return node.items.map(build).reduce(join, empty);
      case "alternation": {
        const branches = node.items.map(build);
        return {
          first: branches.flatMap(({ first }) => first),
          last: branches.flatMap(({ last }) => last),
          optional: branches.some(({ optional }) => optional),
        };
      }
      case "group":
        return build(node.body);
      case "repeat":
        return unroll(node);
      default: {
        const set = node.kind === "set" ? node.set : undefined;
        const position = { index: positions.length, set, next: [] };
        positions.push(position);
        return { first: [position], last: [position], optional: false };
      }
    }
  }

  const { last } = build(root);
  if (positions.length > maxPositions) return new Set();
  return new Set(positions.filter((position) => !last.includes(position)));
}

function hasAmbiguousLoop(root: RegexNode): boolean {
  const positions = falliblePositions(root);
  const overlaps = new Map<number, boolean>();
  const pairKey = (a: Position, b: Position) => a.index * (maxPositions + 1) + b.index;
  const alike = (a: Position, b: Position): boolean => {
    if (a === b || !a.set || !b.set) return a === b;
    if (!overlaps.has(pairKey(a, b))) overlaps.set(pairKey(a, b), overlap(a.set, b.set));
    return overlaps.get(pairKey(a, b))!;
  };

  let steps = 0;
  for (const start of positions) {
    const seen = new Set<number>();
    const pending: [Position, Position, parted: boolean][] = [[start, start, false]];
    for (const [left, right, wereParted] of pending) {
      for (const [leftWay, a] of left.next.entries()) {
        for (const [rightWay, b] of right.next.entries()) {
          if (++steps > maxSteps) return false;
          if (!positions.has(a) || !positions.has(b) || !alike(a, b)) continue;
          const parted = wereParted || leftWay !== rightWay;
          if (parted && a === start && b === start) return true;
          const key = pairKey(a, b) * 2 + Number(parted);
          if (!seen.has(key)) pending.push([a, b, parted]);
          seen.add(key);
        }
      }
    }
  }
  return false;
}

/** Whether some text makes a backtracking match take exponential time. It errs towards no. */
export function canTakeExponentialTime(root: RegexNode): boolean {
  const nodes = descendants(root);
  const loops = nodes.some((node) => node.kind === "repeat" && node.max === Infinity);
  const inner = nodes.flatMap((node) =>
    node.kind === "look" || node.kind === "atomic" ? [node.body] : [],
  );
  return loops && [root, ...inner].some(hasAmbiguousLoop);
}

/** Whether the node tries an empty match before some longer one. */
function triesEmptyEarly(node: RegexNode): boolean {
  if (node.kind === "look" || node.kind === "atomic" || !canBeEmpty(node)) return false;
  if (node.kind === "repeat" && node.lazy && node.min < node.max) return true;
  if (node.kind === "alternation") {
    const later = node.items.slice(node.items.findIndex(canBeEmpty) + 1);
    if (later.some((item) => maxLength(item) > 0)) return true;
  }
  return children(node).some(triesEmptyEarly);
}

/** After an empty turn Java leaves a loop, whereas ECMAScript first looks for a longer turn. */
export function dependsOnEmptyTurn(root: RegexNode): boolean {
  return descendants(root).some(
    (node) => node.kind === "repeat" && node.max > 1 && triesEmptyEarly(node.body),
  );
}
