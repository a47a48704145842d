import { hasRecursiveType } from "../terms/recursion.js";
import { floatingElements } from "../terms/sequence.js";
import type { ComplexType, Direction, ElementTerm, GroupTerm, Term } from "../terms/term.js";
import { canBeZeroLength, canOverflow, elementsOf, perTerm } from "../terms/traits.js";
import type { Analysis } from "./analyse.js";
import { holdsNullIfBad } from "./effects.js";
import { subexpressionsOf } from "./needs.js";

/* When going by the records of one array gives what the whole tree gives. */

/** The elements from below the root down to an array. */
export type RecordRoute = readonly ElementTerm[];

interface RouteStep {
  readonly parent: ElementTerm;
  readonly owner: ComplexType;
  readonly element: ElementTerm;
}

/** An array whose bound is lower is taken to be a part of a record or a header. */
const minLongArray = 100_000;

function stepsOf(root: ElementTerm, route: RecordRoute): RouteStep[] {
  return route.flatMap((element, at) => {
    const parent = route[at - 1] ?? root;
    const { content } = parent;
    return content.kind === "complex" ? [{ parent, owner: content.type, element }] : [];
  });
}

export function keysOfRoute(root: ElementTerm, route: RecordRoute): string[] {
  return stepsOf(root, route).map(({ owner, element }) => owner.members.get(element)!.key);
}

/** Each group around an element, with its child that leads there. */
export function groupsAround(group: GroupTerm, element: ElementTerm): [GroupTerm, Term][] {
  const child = group.children.find((each) => elementsOf(each).includes(element))!;
  return [[group, child], ...(child.kind === "element" ? [] : groupsAround(child, element))];
}

function groupsOnRoute(root: ElementTerm, route: RecordRoute): [GroupTerm, Term][] {
  return stepsOf(root, route).flatMap(({ owner, element }) => groupsAround(owner.group, element));
}

export function isInAnyOrder(group: Term): boolean {
  return group.kind === "sequence" && (group.unordered || floatingElements(group).length > 0);
}

/** Whether the parser may try an element again after it has found it, to look for another. */
export function isTriedAgain(owner: ComplexType, element: ElementTerm): boolean {
  if (element.isArray || !elementsOf(owner.group).includes(element)) return false;
  return isInAnyOrder(groupsAround(owner.group, element).at(-1)![0]);
}

/** Whether an element that comes before the records in the infoset can follow one in the data. */
export function isHeaderLate(root: ElementTerm, route: RecordRoute): boolean {
  return groupsOnRoute(root, route).some(
    ([group, child]) => isInAnyOrder(group) && group.children[0] !== child,
  );
}

/** Whether a failure after a record fails the whole parse, as no point of uncertainty holds them. */
export function isFailureFinal(root: ElementTerm, route: RecordRoute): boolean {
  const isCertain = ({ occurs, nillable, content }: ElementTerm) =>
    occurs.kind === "once" && !nillable && content.kind === "complex" && !content.emptyPolicy;
  return (
    stepsOf(root, route).every(({ parent }) => isCertain(parent)) &&
    groupsOnRoute(root, route).every(([group, child]) =>
      group.kind === "choice"
        ? group.dispatch !== undefined
        : child === route.at(-1) || !isInAnyOrder(group),
    )
  );
}

/** An optional element that is taken back for being empty, although it may hold a record. */
export function findVanishing(route: RecordRoute): ElementTerm | undefined {
  const record = route.at(-1)!;
  const { kind, min } = record.occurs;
  const keepsEmpty = min > 0 || record.nillable || (kind !== "implicit" && kind !== "parsed");
  if (!keepsEmpty || !canBeZeroLength(record)) return undefined;
  return route
    .slice(0, -1)
    .find((each) => each.occurs.min < each.occurs.max && canBeZeroLength(each));
}

/** Whether the records are one run, which names alone tell from all else in an infoset's text. */
export function isOneRun(root: ElementTerm, route: RecordRoute): boolean {
  return stepsOf(root, route).every(
    ({ parent, owner, element }) =>
      !parent.isArray &&
      !canOverflow(parent) &&
      [...owner.members.keys()].every(
        (each) => each === element || each.hidden || each.name !== element.name,
      ),
  );
}

/** Exponentially many paths may lead to arrays, so only the last few are tried. */
const maxCandidates = 16;

/** The routes to the long arrays that lie in no other array, from the last backwards. */
const longArraysIn: (term: Term) => readonly RecordRoute[] = perTerm((term) => {
  if (term.hidden) return [];
  if (term.kind !== "element")
    return [...term.children].reverse().flatMap(longArraysIn).slice(0, maxCandidates);
  if (term.isArray) return term.occurs.max >= minLongArray ? [[term]] : [];
  if (term.content.kind !== "complex" || hasRecursiveType(term)) return [];
  return longArraysIn(term.content.type.group).map((route) => [term, ...route]);
});

/** Whether an expression prints as it is evaluated, which shows how often data is read. */
function traces({ instances }: Analysis): boolean {
  return instances
    .flatMap(({ typed }) => [...typed.values()].flatMap(subexpressionsOf))
    .some((node) => node.kind === "call" && node.name === "traceValue");
}

function canParseBy({ document: { root }, needs }: Analysis, route: RecordRoute): boolean {
  const steps = stepsOf(root, route);
  const { owner, element } = steps.at(-1)!;
  // An element that is first tried as empty may be tried with empty records.
  const isTriedTwice = steps.some(
    ({ parent: { content } }) => content.kind === "complex" && content.emptyPolicy,
  );
  // A record resolves the points of uncertainty around it, and so may make more values null.
  if (holdsNullIfBad(root) && !isFailureFinal(root, route)) return false;
  return (
    !needs.parse.of(owner, element).has("read") &&
    !findVanishing(route) &&
    !(isTriedTwice && canBeZeroLength(element))
  );
}

/** Whether every document has a place for the records. */
export function isAlwaysThere(root: ElementTerm, route: RecordRoute): boolean {
  return (
    stepsOf(root, route).every(({ parent }) => parent.occurs.kind === "once" && !parent.nillable) &&
    groupsOnRoute(root, route).every(([group]) => group.kind === "sequence")
  );
}

/**
 * The array that is likely to hold the bulk of a document: the last long one that every document
 * has a place for, or else the only one. It is undefined if going by records could change a result
 * or would save nothing.
 */
export function findMainRecords(analysis: Analysis, direction: Direction): RecordRoute | undefined {
  if (direction === "parse" && traces(analysis)) return undefined;
  const { root } = analysis.document;
  if (hasRecursiveType(root)) return undefined;
  const all = root.content.kind === "complex" ? longArraysIn(root.content.type.group) : [];
  const usable = all.filter(
    (route) => isOneRun(root, route) && (direction === "unparse" || canParseBy(analysis, route)),
  );
  const certain = usable.filter((route) => isAlwaysThere(root, route));
  return (
    certain.find((route) => route.at(-1)!.occurs.max === Infinity) ??
    certain[0] ??
    (all.length === 1 ? usable[0] : undefined)
  );
}

/** Whether the records lie in blocks that repeat, and that show nothing else in the infoset. */
export function isBlocked(route: RecordRoute): boolean {
  const [block, record] = route.slice(-2);
  if (!record || !block!.isArray || block!.content.kind !== "complex") return false;
  const members = [...block!.content.type.members.keys()];
  return (
    members.every((each) => each === record || each.hidden) &&
    !route.slice(0, -2).some(({ isArray }) => isArray)
  );
}
