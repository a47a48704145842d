// A regular expression as a graph of the places that a backtracking matcher can be at.
import { contains, type CharacterSet } from "./regex-sets.js";
import { canBeEmpty, maxLength, type Look, type RegexNode, type Repeat } from "./regex-tree.js";

export type Step =
  | { readonly kind: "take"; readonly set: CharacterSet; readonly next: Step }
  | { readonly kind: "peek"; readonly look: Look; readonly next: Step }
  | { readonly kind: "fork"; ways: readonly Step[] }
  /** The last `ahead` characters that were taken belong to a look-ahead, and not to the match. */
  | { readonly kind: "match"; readonly ahead: number };

/** The characters on either side of a place. Each is undefined at its end of the data. */
export interface Neighbours {
  readonly before: number | undefined;
  readonly after: number | undefined;
}

const maxSteps = 2000;

function itemsOf(node: RegexNode): readonly RegexNode[] {
  if (node.kind === "group") return itemsOf(node.body);
  return node.kind === "sequence" ? node.items : [node];
}

/** Whether a place's neighbours decide the look-around. */
function isNear({ body, behind }: Look): boolean {
  const items = itemsOf(body);
  if (behind) return items.length === 1 && items[0]!.kind === "set";
  return items.every((item, index) =>
    item.kind === "look" ? isNear(item) : item.kind === "set" && index === items.length - 1,
  );
}

export function holds({ body, behind, negated }: Look, neighbours: Neighbours): boolean {
  const character = behind ? neighbours.before : neighbours.after;
  const isFound = itemsOf(body).every((item) =>
    item.kind === "look"
      ? holds(item, neighbours)
      : item.kind === "set" && character !== undefined && contains(item.set, character),
  );
  return isFound !== negated;
}

/**
 * Whether the node needs no memory and no Unicode data. A look-ahead that goes further than one
 * character must end the pattern, since it is read as if it were part of the match.
 */
function isRegular(node: RegexNode, isLast: boolean): boolean {
  switch (node.kind) {
    case "set":
      return node.set.kind === "ranges";
    case "look": {
      const endsPattern = isLast && !node.behind && !node.negated;
      const fits = isNear(node) || (endsPattern && maxLength(node.body) < Infinity);
      return fits && isRegular(node.body, isLast);
    }
    case "repeat":
      // Engines differ over a turn that is empty.
      return !canBeEmpty(node.body) && isRegular(node.body, false);
    case "sequence":
      return node.items.every((item, at) =>
        isRegular(item, isLast && at === node.items.length - 1),
      );
    case "alternation":
      return node.items.every((item) => isRegular(item, isLast));
    case "group":
      return isRegular(node.body, isLast);
    case "atomic":
    case "reference":
      return false;
  }
}

function countSteps(node: RegexNode): number {
  if (node.kind === "repeat") {
    return (countSteps(node.body) + 1) * (node.max === Infinity ? node.min + 1 : node.max);
  }
  if ("items" in node) return node.items.reduce((sum, item) => sum + countSteps(item), 1);
  // Each step of a look-ahead may be met after any number of its characters.
  if (node.kind === "look") return countSteps(node.body) * Math.max(maxLength(node.body), 1);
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

/** A copy of steps without loops, in which each match knows how many characters led to it. */
function countingAhead(first: Step): Step {
  const copies = new Map<Step, Step[]>();
  function copyOf(step: Step, ahead: number): Step {
    if (!copies.has(step)) copies.set(step, []);
    return (copies.get(step)![ahead] ??=
      step.kind === "match"
        ? { kind: "match", ahead }
        : step.kind === "fork"
          ? { kind: "fork", ways: step.ways.map((way) => copyOf(way, ahead)) }
          : { ...step, next: copyOf(step.next, step.kind === "take" ? ahead + 1 : ahead) });
  }
  return copyOf(first, 0);
}

/** The first step of a regular node that `next` follows. */
function stepsOf(node: RegexNode, next: Step): Step {
  switch (node.kind) {
    case "set":
      return { kind: "take", set: node.set, next };
    case "look":
      return isNear(node)
        ? { kind: "peek", look: node, next }
        : countingAhead(stepsOf(node.body, next));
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

/** Undefined if the expression needs a backtracking matcher, or too many steps. */
export function firstStepOf(root: RegexNode): Step | undefined {
  if (!isRegular(root, true) || !(countSteps(root) <= maxSteps)) return undefined;
  return stepsOf(root, { kind: "match", ahead: 0 });
}
