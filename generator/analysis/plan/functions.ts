import type { Instance } from "../instances.js";
import { isInAnyOrder } from "../record-routes.js";
import { lazy, perObject } from "../../terms/memo.js";
import { isRecursive } from "../../terms/recursion.js";
import type {
  ChoiceTerm,
  ComplexType,
  ElementTerm,
  GroupTerm,
  SequenceTerm,
  Term,
} from "../../terms/term.js";
import { elementsOf, perTerm } from "../../terms/traits.js";
import {
  linesOfCall,
  linesOfElement,
  linesOfFraming,
  linesPerChild,
  linesSpared,
} from "./code-size.js";
import { isLarge } from "./sharing.js";

/*
 * Where functions begin and end. A long one is hard to read, and V8 optimises it late or never.
 * Cuts go by the names of the elements, so that a new element moves few of them.
 */

const maxLines = 190;
/** The plain parser of a cursor is shorter than the estimate. */
const maxMergedLines = 200;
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
function cut(
  terms: readonly Term[],
  sizes: readonly number[],
  first: number,
  end: number,
  most: number,
): number[] {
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

function piecesApart(
  terms: readonly Term[],
  sizes: readonly number[],
  first: number,
  end: number,
): Piece[] {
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
  const bounds =
    withRecords === undefined ? [0, length] : [0, withRecords, withRecords + 1, length];
  return bounds
    .slice(1)
    .map((end, at) => ({ first: bounds[at]!, end, isApart: false }))
    .filter(({ first, end }) => first < end);
}

/** `isShared` tells the elements whose code is a call wherever they are. */
export function planFunctions(
  instances: readonly Instance[],
  isShared: (element: ElementTerm) => boolean,
) {
  const sizesOf = (group: GroupTerm) =>
    group.children.map((child) =>
      child.kind === "element" && isShared(child)
        ? linesOfCall + 2
        : linesOf(child) + linesPerChild(group),
    );

  /** The longest branches go first. */
  const branchesOf = perObject((choice: ChoiceTerm) => {
    const [sizes, apart] = [sizesOf(choice), new Set<number>()];
    let total = sum(sizes);
    for (const at of [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!)) {
      const saved = sizes[at]! - linesPerChild(choice) - linesOfCall;
      if (total <= maxLines || saved <= linesOfCall * 2) break;
      apart.add(at);
      sizes[at]! -= saved;
      total -= saved;
    }
    const split: Split = { apart, starts: cut(choice.children, sizes, 0, sizes.length, maxLines) };
    return { split, total };
  });

  /** What is left of a term in the function at hand, once it is split. */
  const linesOf: (term: Term) => number = perTerm((term) => {
    if (term.kind === "element") return linesOfElement(term);
    const framing = linesOfFraming(term);
    if (term.kind === "choice") return framing + 8 + Math.min(branchesOf(term).total, maxLines);
    const total = sum(sizesOf(term));
    const isSplit = total > maxLines && term.children.length > 1 && !isInAnyOrder(term);
    const calls = Math.min(Math.ceil((total / maxLines) * 1.5), maxCalls);
    return framing + (term.layer ? 24 : 0) + (isSplit ? calls * (linesOfCall + 2) : total);
  });

  const isWhole: (term: Term) => boolean = perTerm(
    (term) =>
      term.kind === "element" || (sum(sizesOf(term)) <= maxLines && term.children.every(isWhole)),
  );

  function pieces(sequence: SequenceTerm, withRecords?: number): Piece[] {
    const sizes = sizesOf(sequence);
    const most = withRecords === undefined ? maxLines : maxLinesBesideRecords;
    return unsplit(sequence, withRecords).flatMap((piece) => {
      const { first, end } = piece;
      const stays =
        first === withRecords || sizes.length === 1 || sum(sizes.slice(first, end)) <= most;
      return stays ? [piece] : piecesApart(sequence.children, sizes, first, end);
    });
  }

  const ownLines = ({ group, members }: ComplexType) =>
    isWhole(group) ? linesOf(group) - linesSpared(members.keys()) : Infinity;
  const merged = lazy(() => findMerged(isLarge(instances) ? [] : instances, ownLines));
  return {
    pieces,
    split: (choice: ChoiceTerm) => branchesOf(choice).split,
    isMerged: (owner: Instance, element: ElementTerm) => !!merged().get(owner)?.has(element),
  };
}

/**
 * V8 inlines only a few short calls, so in a small schema a cursor reads some children in their parent's
 * function.
 * Their types are used nowhere else or have one element, so the output hardly grows. `instances`
 * has each before those that contain it.
 */
function findMerged(
  instances: readonly Instance[],
  ownLines: (type: ComplexType) => number,
): ReadonlyMap<Instance, ReadonlySet<ElementTerm>> {
  const uses = new Map<Instance, number>();
  for (const { children } of instances) {
    for (const child of children.values()) uses.set(child, (uses.get(child) ?? 0) + 1);
  }
  const sizes = new Map<Instance, number>();
  const merged = new Map<Instance, Set<ElementTerm>>();
  for (const instance of instances) {
    const elements = new Set<ElementTerm>();
    let size = ownLines(instance.type);
    // An array would call its function once for each occurrence.
    const arraysFirst = [...instance.children].sort(([a], [b]) => +b.isArray - +a.isArray);
    for (const [element, child] of arraysFirst) {
      if (isRecursive(child.type)) continue;
      // There, a failure takes more lines than a return.
      const added = sizes.get(child)! * 1.2 + linesOfCall;
      const isSingle = child.type.members.size === 1 && child.children.size === 0;
      if ((uses.get(child)! > 1 && !isSingle) || size + added > maxMergedLines) continue;
      elements.add(element);
      size += added;
    }
    sizes.set(instance, size);
    merged.set(instance, elements);
  }
  return merged;
}
