import type { ChoiceTerm, Term, Test } from "../../terms/term.js";
import { anywhereWithin, elementsOf } from "../../terms/traits.js";
import { mayLackDelimiters } from "../constant-length.js";
import type { Instance } from "../instances.js";
import { subexpressionsOf, waysOf } from "../needs.js";
import type { TypedExpression } from "../paths.js";
import type { Placed } from "../record-delimiters.js";
import { isInAnyOrder } from "../record-routes.js";
import { differs, isRequired, startsOf } from "../selection/starts.js";
import { variablesSetWithin } from "../variables.js";

/* A mark is the point in a branch of a choice at which the data shows that it is of that branch. */

export interface Mark {
  /** The terms from the branch down to the one that has the mark. */
  readonly way: readonly Term[];
  /**
   * "start" needs none of the term but its `test`, if it has one. "children" needs those that the
   * test reads, and "end" the whole term.
   */
  readonly at: "start" | "initiator" | "children" | "end";
  readonly test?: Test;
}

/** Says which tests and initiators are marks. */
interface Criteria {
  test(test: Test, instance: Instance): boolean;
  initiator(term: Term): boolean;
}

/** How much of its term a test needs. */
function reachOf({ instance, term }: Placed, { condition }: Test): Mark["at"] {
  if ("pattern" in condition) return "start";
  const own = elementsOf(term);
  const type = term.kind === "element" ? term.content.type : undefined;
  let at: Mark["at"] = "start";
  for (const node of subexpressionsOf(instance.typed.get(condition)!)) {
    if (["lookAhead", "position", "occursIndex"].includes(node.kind)) return "end";
    if (node.kind === "variable") {
      const isRenewed = term.statements.newVariables.length > 0;
      if (isRenewed || variablesSetWithin(term).has(node.variable)) return "end";
    }
    if (node.kind !== "query") continue;
    for (const { owner, elements } of waysOf(node.path).map(({ steps }) => steps[0]!)) {
      const isOwn = elements.some((each) => own.includes(each));
      if (isOwn && term.kind === "element") return "end";
      if (isOwn || owner === type) at = "children";
    }
  }
  return at;
}

/** The terms that are sure to be parsed, in order, once a term is. */
function requiredWithin({ instance, term }: Placed): Placed[] {
  if (term.kind === "element") {
    const { content, nillable } = term;
    if (content.kind !== "complex" || nillable || content.emptyPolicy) return [];
    return [{ instance: instance.children.get(term)!, term: content.type.group }];
  }
  if (term.kind === "choice" || term.layer || isInAnyOrder(term)) return [];
  return term.children.filter(isRequired).map((child) => ({ instance, term: child }));
}

/** `barren` gets the terms without a mark, since shared types would be searched once a path. */
function search(placed: Placed, criteria: Criteria, barren: Set<Term>): Mark | undefined {
  const { instance, term } = placed;
  if (barren.has(term)) return undefined;
  barren.add(term);
  const test = term.statements.tests.find((each) => criteria.test(each, instance));
  const own = test && { way: [term], at: reachOf(placed, test), test };
  if (own?.at === "start") return own;
  if (criteria.initiator(term)) return { way: [term], at: "initiator" };
  for (const inner of requiredWithin(placed)) {
    const mark = search(inner, criteria, barren);
    if (mark) return { ...mark, way: [term, ...mark.way] };
  }
  return own;
}

function namesValues(typed: TypedExpression): boolean {
  if (typed.kind === "query") return typed.query.kind === "checkConstraints";
  if (typed.kind !== "binary") return false;
  const sides = [typed.left, typed.right];
  if (typed.operator === "||") return sides.every(namesValues);
  if (typed.operator === "&&") return sides.some(namesValues);
  return typed.operator === "===" && sides.some(({ kind }) => kind === "literal");
}

/** What marks a branch though the schema would try the `rivals` after it, were it to fail. */
function likelyCriteria(branch: Term, rivals: readonly Term[]): Criteria {
  const starts = startsOf(branch);
  return {
    test({ condition, recoverable, text }, { typed }) {
      if (recoverable) return false;
      if ("source" in condition && !namesValues(typed.get(condition)!)) return false;
      return !rivals.some(
        anywhereWithin(({ statements }) => statements.tests.some((each) => each.text === text)),
      );
    },
    initiator({ framing: { initiator } }) {
      if (!initiator || !starts?.includes(initiator)) return false;
      return rivals.map(startsOf).every((other) => !other || differs(initiator, other));
    },
  };
}

export function isOneField(term: Term): boolean {
  return term.kind === "element" && term.content.kind !== "complex";
}

/** Undefined if only the whole of the branch tells. `rivals` are the later branches that stay. */
export function markOf(
  instance: Instance,
  choice: ChoiceTerm,
  branch: Term,
  rivals: readonly Term[],
): Mark | undefined {
  if (choice.dispatch) return { way: [branch], at: "start" };
  if (!isRequired(branch)) return undefined;
  const certain: Criteria = {
    test: ({ kind }) => kind === "discriminator",
    initiator: (term) => choice.initiatedContent && term === branch && !mayLackDelimiters(term),
  };
  const find = (criteria: Criteria) => search({ instance, term: branch }, criteria, new Set());
  // One field has little code to save, so it is not worth a guess.
  return find(certain) ?? (isOneField(branch) ? undefined : find(likelyCriteria(branch, rivals)));
}
