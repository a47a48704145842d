import type { ChoiceInfo, ElementInfo, GroupInfo, TermInfo } from "./description.js";
import type { InfosetNode } from "./document.js";
import {
  type BranchInfo,
  elementsOfTerm,
  findBranchByPresence,
  findDefaultBranch,
  isEmptiableTerm,
} from "./terms.js";

export function isNodeOf(element: ElementInfo, node: InfosetNode | undefined): boolean {
  if (node?.name !== element.name) return false;
  return node.namespace === undefined || node.namespace === (element.namespace ?? "");
}

function canStartWith(term: TermInfo, node: InfosetNode): boolean {
  if (term.kind === "element") return isNodeOf(term, node);
  if (term.kind === "choice") return term.branches.some((each) => canStartWith(each.term, node));
  for (const item of term.items) {
    if (canStartWith(item, node)) return true;
    if (!isEmptiableTerm(item, true)) break;
  }
  return false;
}

/**
 * Section 15.1.3. An element that follows a required one in its branch selects the branch only
 * as a last resort, since it may belong after the choice.
 */
function selectBranch(choice: ChoiceInfo, next: InfosetNode | undefined): BranchInfo | undefined {
  const { branches } = choice;
  return (
    (next && branches.find(({ term }) => canStartWith(term, next))) ??
    findDefaultBranch(choice) ??
    branches.find(({ term }) => elementsOfTerm(term).some((each) => isNodeOf(each, next)))
  );
}

export function mostOccurrences(element: ElementInfo): number {
  return element.unboundedByFormat ? Infinity : (element.maxOccurs ?? 1);
}

/** Shares out the children of a complex element among its terms, in order and greedily. */
export class ChildMatch {
  readonly nodes: readonly InfosetNode[];
  /** In schema order: the branches taken, and their elements with the nodes that each gets. */
  readonly steps: (
    | { readonly element: ElementInfo; readonly start: number; readonly end: number }
    | { readonly caseKey: string; readonly caseName: string | undefined }
  )[] = [];
  /** How many of the nodes found a place. */
  matchedCount = 0;
  /** The choice at which matching stopped, as it had no branch for what came next. */
  failedChoice: ChoiceInfo | undefined;

  constructor(group: GroupInfo, nodes: readonly InfosetNode[]) {
    this.nodes = nodes;
    this.#match(group);
  }

  get isComplete(): boolean {
    return !this.failedChoice && this.matchedCount === this.nodes.length;
  }

  #match(term: TermInfo): void {
    if (this.failedChoice) return;
    const start = this.matchedCount;
    if (term.kind === "sequence") {
      for (const item of term.items) this.#match(item);
    } else if (term.kind === "element") {
      const limit = start + mostOccurrences(term);
      let end = start;
      while (end < limit && isNodeOf(term, this.nodes[end])) end++;
      this.steps.push({ element: term, start, end });
      this.matchedCount = end;
    } else {
      const branch = selectBranch(term, this.nodes[start]);
      if (branch) {
        this.steps.push({ caseKey: term.caseKey, caseName: branch.cases[0] });
        this.#match(branch.term);
      } else {
        this.failedChoice = term;
      }
    }
  }
}

/** Puts the members of a JSON object into schema order. Those that fit nowhere come last. */
export function sortChildren(group: GroupInfo, nodes: readonly InfosetNode[]): InfosetNode[] {
  // Each list is reversed, so that popping it gives document order.
  const unplaced = new Map<string, InfosetNode[]>();
  for (const node of [...nodes].reverse()) {
    const namesakes = unplaced.get(node.name);
    if (namesakes) namesakes.push(node);
    else unplaced.set(node.name, [node]);
  }
  const sorted: InfosetNode[] = [];
  const place = (term: TermInfo): void => {
    if (term.kind === "sequence") {
      term.items.forEach(place);
    } else if (term.kind === "choice") {
      const branch = findBranchByPresence(term, ({ name }) => Boolean(unplaced.get(name)?.length));
      if (branch) place(branch.term);
    } else {
      const namesakes = unplaced.get(term.name) ?? [];
      const count = Math.min(mostOccurrences(term), namesakes.length);
      for (let index = 0; index < count; index++) sorted.push(namesakes.pop()!);
    }
  };
  place(group);
  return sorted.concat([...unplaced.values()].flat());
}
