// A regular expression as a deterministic automaton. A state is the list of places that a
// backtracking matcher could be at, in the order in which it would try them. Those after a place
// that matches are dropped, so the last match to be met is the one that backtracking finds first.
import {
  COMPLETES,
  MATCHED,
  MOVE,
  STOPS,
  type AutomatonTables,
} from "../../runtime-min/parse/automaton.js";
import { contains, maxCodePoint, type CharacterSet } from "./regex-sets.js";
import { canBeEmpty, descendants, type RegexNode, type Repeat } from "./regex-tree.js";

/** A larger automaton would add more to the output than it is worth. */
const maxMoves = 4000;
const maxSteps = 2000;

type Step =
  | { readonly kind: "take"; readonly set: CharacterSet; readonly next: Step }
  | {
      readonly kind: "peek";
      readonly set: CharacterSet;
      readonly negated: boolean;
      readonly next: Step;
    }
  | { readonly kind: "fork"; ways: readonly Step[] }
  | { readonly kind: "match" };

function withoutGroups(node: RegexNode): RegexNode {
  return node.kind === "group" ? withoutGroups(node.body) : node;
}

/** Whether the node itself needs no memory, no look further than a character, and no Unicode data. */
function isRegular(node: RegexNode): boolean {
  switch (node.kind) {
    case "set":
      return node.set.kind === "ranges";
    case "look":
      return !node.behind && withoutGroups(node.body).kind === "set";
    case "repeat":
      // Engines differ over a turn that is empty.
      return !canBeEmpty(node.body);
    case "atomic":
    case "reference":
      return false;
    default:
      return true;
  }
}

function countSteps(node: RegexNode): number {
  if (node.kind === "repeat") {
    return (countSteps(node.body) + 1) * (node.max === Infinity ? node.min + 1 : node.max);
  }
  if ("items" in node) return node.items.reduce((sum, item) => sum + countSteps(item), 1);
  return node.kind === "group" ? countSteps(node.body) : 1;
}

function stepsOfRepeat({ body, min, max, lazy }: Repeat, next: Step): Step {
  const ways = (again: Step) => (lazy ? [next, again] : [again, next]);
  let first = next;
  if (max === Infinity) {
    first = { kind: "fork", ways: [] };
    first.ways = ways(stepsOf(body, first));
  } else {
    for (let turn = min; turn < max; turn++)
      first = { kind: "fork", ways: ways(stepsOf(body, first)) };
  }
  for (let turn = 0; turn < min; turn++) first = stepsOf(body, first);
  return first;
}

/** The first step of a regular node that `next` follows. */
function stepsOf(node: RegexNode, next: Step): Step {
  switch (node.kind) {
    case "set":
      return { kind: "take", set: node.set, next };
    case "look": {
      const { set } = withoutGroups(node.body) as RegexNode & { kind: "set" };
      return { kind: "peek", set, negated: node.negated, next };
    }
    case "sequence":
      return node.items.reduceRight((rest, item) => stepsOf(item, rest), next);
    case "alternation":
      return { kind: "fork", ways: node.items.map((item) => stepsOf(item, next)) };
    case "repeat":
      return stepsOfRepeat(node, next);
    default:
      return stepsOf((node as RegexNode & { kind: "group" }).body, next);
  }
}

/** Cuts the characters into stretches, and gives those that no set tells apart one class. */
function classify(sets: readonly CharacterSet[]) {
  const edges = sets.flatMap((set) =>
    set.kind === "ranges" ? set.ranges.flatMap(([first, last]) => [first, last + 1]) : [],
  );
  const starts = [...new Set([0, ...edges])]
    .filter((edge) => edge <= maxCodePoint)
    .sort((a, b) => a - b);
  const numbers = new Map<string, number>();
  const samples: number[] = [];
  const classes = starts.map((start) => {
    const key = sets.map((set) => Number(contains(set, start))).join("");
    if (!numbers.has(key)) numbers.set(key, samples.push(start) - 1);
    return numbers.get(key)!;
  });
  return { starts, classes, samples };
}

/** Where `places` lead by a character, or at the end of the data. */
function advance(places: readonly Step[], character: number | undefined) {
  const isIn = (set: CharacterSet) => character !== undefined && contains(set, character);
  const [seen, next] = [new Set<Step>(), new Set<Step>()];
  const pending = places.toReversed();
  for (let step; (step = pending.pop());) {
    if (seen.has(step)) continue;
    seen.add(step);
    if (step.kind === "match") return { next: [...next], isMatch: true };
    if (step.kind === "fork") pending.push(...step.ways.toReversed());
    else if (step.kind === "take" && isIn(step.set)) next.add(step.next);
    else if (step.kind === "peek" && isIn(step.set) !== step.negated) pending.push(step.next);
  }
  return { next: [...next], isMatch: false };
}

/** Whether the first thing that a place tries is to be done. */
function isFinished(step: Step): boolean {
  while (step.kind === "fork" && step.ways[0]) step = step.ways[0];
  return step.kind === "match";
}

/** Undefined if the expression needs a backtracking matcher, or too large an automaton. */
export function automatonOf(root: RegexNode): AutomatonTables | undefined {
  const nodes = descendants(root);
  if (!nodes.every(isRegular) || !(countSteps(root) <= maxSteps)) return undefined;
  const { starts, classes, samples } = classify(
    nodes.flatMap((node) => (node.kind === "set" ? node.set : [])),
  );
  const width = samples.length + 1;
  const ids = new Map<Step, number>();
  const keyOf = (places: readonly Step[]) =>
    places.map((step) => ids.get(step) ?? ids.set(step, ids.size).size - 1).join();
  const states = [[stepsOf(root, { kind: "match" })]];
  const rows = new Map([[keyOf(states[0]!), 0]]);
  const moveTo = (places: Step[]): number => {
    if (places.length === 0) return STOPS;
    if (isFinished(places[0]!)) return COMPLETES;
    const key = keyOf(places);
    if (!rows.has(key)) rows.set(key, (states.push(places) - 1) * width);
    return rows.get(key)! * MOVE;
  };
  const moves: number[] = [];
  for (const places of states) {
    if (states.length * width > maxMoves) return undefined;
    for (const character of [...samples, undefined]) {
      const { next, isMatch } = advance(places, character);
      moves.push(moveTo(next) + (isMatch ? MATCHED : 0));
    }
  }
  return { starts, classes, moves };
}
