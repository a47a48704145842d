import type { Instance } from "../instances.js";
import { isInAnyOrder } from "../record-routes.js";
import { lazy } from "../../terms/memo.js";
import type { ChoiceTerm, ElementTerm, SequenceTerm, Term } from "../../terms/term.js";
import { elementsOf, perTerm } from "../../terms/traits.js";
import { linesOfCall, linesOfElement, linesOfFraming, linesPerChild } from "./code-size.js";

/*
 * Where functions begin and end. A long one is hard to read, and V8 optimises it late or never.
 * Cuts go by the names of the elements, so that a new element moves few of them.
 */

const maxLines = 170;
/** The plain parser of a cursor is shorter than the estimate. */
const maxMergedLines = 270;
/** What the loop over a cursor's records leaves for the header, and again for the trailer. */
const maxLinesBesideRecords = 20;
const maxCalls = 24;

/** The children of a sequence from `first` up to `end`. */
export interface Piece {
  readonly first: number;
  readonly end: number;
  /** It gets a function of its own. */
  readonly isApart: boolean;
  /** Where it is too long even for that. */
  readonly pieces?: readonly Piece[];
}

/** Which branches of a choice get a function, and where each function that tries some begins. */
export interface Split {
  readonly apart: ReadonlySet<number>;
  readonly starts: readonly number[];
}

function sum(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 0);
}

/** FNV-1a of the first element's name. */
function rankOf(term: Term): number {
  let hash = 0x811c9dc5;
  for (const character of elementsOf(term)[0]?.name ?? "") {
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x1000193);
  }
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0;
}

/** Where ranges of at most `most` lines start, from `first` up to `end`. */
function cut(terms: readonly Term[], sizes: readonly number[], first: number, end: number, most: number): number[] {
  const total = sum(sizes.slice(first, end));
  if (total <= most || end - first === 1) return [first];
  let [best, bestCost] = [first + 1, Infinity];
  for (let at = first + 1, before = sizes[first]!; at < end; before += sizes[at++]!) {
    // Any place in the middle half is as good as another.
    const excess = Math.max(Math.abs(before / total - 0.5) - 0.25, 0);
    const cost = excess > 0 ? 2 ** 32 * (1 + excess) : rankOf(terms[at]!);
    if (cost < bestCost) [best, bestCost] = [at, cost];
  }
  return [...cut(terms, sizes, first, best, most), ...cut(terms, sizes, best, end, most)];
}

function sizesOf(sequence: SequenceTerm): number[] {
  const added = linesPerChild(sequence);
  return sequence.children.map((child) => linesOf(child) + added);
}

function piecesApart(terms: readonly Term[], sizes: readonly number[], first: number, end: number): Piece[] {
  let most = maxLines;
  while (sum(sizes.slice(first, end)) > most * maxCalls) most *= maxCalls / 2;
  return cut(terms, sizes, first, end, most).map((start, at, starts) => {
    const piece = { first: start, end: starts[at + 1] ?? end, isApart: true };
    const isLong = piece.end - start > 1 && sum(sizes.slice(start, piece.end)) > maxLines;
    return isLong ? { ...piece, pieces: piecesApart(terms, sizes, start, piece.end) } : piece;
  });
}

/** All in the function at hand. The child that holds records, if one does, is a piece by itself. */
export function unsplit({ children: { length } }: SequenceTerm, withRecords?: number): Piece[] {
  const bounds = withRecords === undefined ? [0, length] : [0, withRecords, withRecords + 1, length];
  return bounds
    .slice(1)
    .map((end, at) => ({ first: bounds[at]!, end, isApart: false }))
    .filter(({ first, end }) => first < end);
}

export function piecesOf(sequence: SequenceTerm, withRecords?: number): Piece[] {
  const sizes = sizesOf(sequence);
  const most = withRecords === undefined ? maxLines : maxLinesBesideRecords;
  return unsplit(sequence, withRecords).flatMap((piece) => {
    const { first, end } = piece;
    const stays = first === withRecords || sizes.length === 1 || sum(sizes.slice(first, end)) <= most;
    return stays ? [piece] : piecesApart(sequence.children, sizes, first, end);
  });
}

/** The longest branches go first. */
function sizesOfBranches(choice: ChoiceTerm): { apart: Set<number>; sizes: number[] } {
  const added = linesPerChild(choice);
  const sizes = choice.children.map((branch) => linesOf(branch) + added);
  const apart = new Set<number>();
  let total = sum(sizes);
  for (const at of [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!)) {
    const saved = sizes[at]! - added - linesOfCall;
    if (total <= maxLines || saved <= linesOfCall * 2) break;
    apart.add(at);
    sizes[at]! -= saved;
    total -= saved;
  }
  return { apart, sizes };
}

export function splitOf(choice: ChoiceTerm): Split {
  const { apart, sizes } = sizesOfBranches(choice);
  return { apart, starts: cut(choice.children, sizes, 0, sizes.length, maxLines) };
}

/** What is left of a term in the function at hand, once it is split. */
export const linesOf: (term: Term) => number = perTerm((term) => {
  if (term.kind === "element") return linesOfElement(term);
  const framing = linesOfFraming(term);
  if (term.kind === "choice") {
    return framing + 8 + Math.min(sum(sizesOfBranches(term).sizes), maxLines);
  }
  const total = sum(sizesOf(term));
  const isSplit = total > maxLines && term.children.length > 1 && !isInAnyOrder(term);
  const calls = Math.min(Math.ceil((total / maxLines) * 1.5), maxCalls);
  return framing + (term.layer ? 24 : 0) + (isSplit ? calls * (linesOfCall + 2) : total);
});

const isWhole: (term: Term) => boolean = perTerm((term) => {
  if (term.kind === "element") return true;
  const sizes = term.children.map((child) => linesOf(child) + linesPerChild(term));
  return sum(sizes) <= maxLines && term.children.every(isWhole);
});

/**
 * V8 inlines only a few short calls, so a cursor reads some children in their parent's function.
 * Their types are used nowhere else or have one element, so the output hardly grows. `instances`
 * has each before those that contain it.
 */
export function findMerged(
  instances: readonly Instance[],
): (owner: Instance, element: ElementTerm) => boolean {
  const merged = lazy(() => {
    const uses = new Map<Instance, number>();
    for (const { children } of instances) {
      for (const child of children.values()) uses.set(child, (uses.get(child) ?? 0) + 1);
    }
    const sizes = new Map<Instance, number>();
    const found = new Map<Instance, Set<ElementTerm>>();
    for (const instance of instances) {
      const { group } = instance.type;
      const elements = new Set<ElementTerm>();
      let size = isWhole(group) ? linesOf(group) : Infinity;
      for (const [element, child] of instance.children) {
        const added = sizes.get(child)! + linesOfCall;
        const isSingle = child.type.members.size === 1 && child.children.size === 0;
        if ((uses.get(child)! > 1 && !isSingle) || size + added > maxMergedLines) continue;
        elements.add(element);
        size += added;
      }
      sizes.set(instance, size);
      found.set(instance, elements);
    }
    return found;
  });
  return (owner, element) => merged().get(owner)!.has(element);
}
