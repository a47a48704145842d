// A regular expression as a deterministic automaton. A state is the list of places that a
// backtracking matcher could be at, in the order in which it would try them. Those after a place
// that matches are dropped, so the last match to be met is the one that backtracking finds first.
import {
  AHEAD,
  COMPLETES,
  MATCHED,
  MOVE,
  STOPS,
  type AutomatonTables,
} from "../../runtime-min/parse/automaton.js";
import { contains, maxCodePoint, type CharacterSet } from "./regex-sets.js";
import { firstStepOf, holds, type Neighbours, type Step } from "./regex-steps.js";
import { descendants, type RegexNode } from "./regex-tree.js";

/** A larger automaton would add more to the output than it is worth. */
const maxMoves = 4000;

function setsIn(nodes: readonly RegexNode[]): CharacterSet[] {
  return nodes.flatMap(descendants).flatMap((node) => (node.kind === "set" ? node.set : []));
}

/** Alike for characters that none of the sets tells apart. */
function membership(sets: readonly CharacterSet[], character: number | undefined): string {
  return sets.map((set) => Number(character !== undefined && contains(set, character))).join("");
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
    const key = membership(sets, start);
    if (!numbers.has(key)) numbers.set(key, samples.push(start) - 1);
    return numbers.get(key)!;
  });
  return { starts, classes, samples };
}

/** Where `places` lead by the next character, and the match that ends before it. */
function advance(places: readonly Step[], neighbours: Neighbours) {
  const { after } = neighbours;
  const [seen, next] = [new Set<Step>(), new Set<Step>()];
  const pending = places.toReversed();
  for (let step; (step = pending.pop());) {
    if (seen.has(step)) continue;
    seen.add(step);
    if (step.kind === "match") return { next: [...next], match: step };
    if (step.kind === "fork") pending.push(...step.ways.toReversed());
    else if (step.kind === "peek") {
      if (holds(step.look, neighbours)) pending.push(step.next);
    } else if (after !== undefined && contains(step.set, after)) next.add(step.next);
  }
  return { next: [...next], match: undefined };
}

/** The first thing that a place tries. */
function firstTry(step: Step): Step {
  while (step.kind === "fork" && step.ways[0]) step = step.ways[0];
  return step;
}

/** Undefined if the expression needs a backtracking matcher, or too large an automaton. */
export function automatonOf(root: RegexNode): AutomatonTables | undefined {
  const first = firstStepOf(root);
  if (!first) return undefined;
  const { starts, classes, samples } = classify(setsIn([root]));
  const setsBehind = setsIn(
    descendants(root).filter((node) => node.kind === "look" && node.behind),
  );
  const width = samples.length + 1;
  const ids = new Map<Step, number>();
  const states: { places: Step[]; before: number | undefined }[] = [];
  const rows = new Map<string, number>();
  const rowOf = (places: Step[], before: number | undefined): number => {
    const numbers = places.map((step) => ids.get(step) ?? ids.set(step, ids.size).size - 1);
    const key = `${numbers.join()} ${membership(setsBehind, before)}`;
    if (!rows.has(key)) rows.set(key, (states.push({ places, before }) - 1) * width);
    return rows.get(key)!;
  };
  const moveOf = (places: Step[], neighbours: Neighbours): number => {
    const { next, match } = advance(places, neighbours);
    const tried = next[0] && firstTry(next[0]);
    if (tried?.kind === "match") return COMPLETES + tried.ahead * AHEAD;
    const onward = tried ? rowOf(next, neighbours.after) * MOVE : STOPS;
    return match ? onward + MATCHED + match.ahead * AHEAD : onward;
  };
  rowOf([first], undefined);
  const moves: number[] = [];
  for (const { places, before } of states) {
    if (states.length * width > maxMoves) return undefined;
    for (const after of [...samples, undefined]) moves.push(moveOf(places, { before, after }));
  }
  return { starts, classes, moves };
}
