import type { DelimiterSetting, GroupTerm, SequenceTerm, Term } from "../../terms/term.js";
import { perTerm } from "../../terms/traits.js";
import { mayLackDelimiters } from "../constant-length.js";
import { isBox } from "../effects.js";
import { isInAnyOrder } from "../record-routes.js";
import { differs, eitherOf, isRequired, rulesOut, startsOf, type Starts } from "./starts.js";

/*
 * Where a failed check can be a part of parsing good data: it picks a branch or ends an array.
 * Anywhere else a check only refuses bad data, so a selection may leave it out. A point of
 * uncertainty does not count if framing alone refuses the attempt wherever the alternative applies.
 */

/** What holds where a term is parsed. */
export interface Trial {
  /** Whether a failure here can lead to another parse that succeeds. */
  readonly decides: boolean;
  /** The same after a discriminator. */
  readonly decidesIfResolved: boolean;
  /** What comes after the term. */
  readonly next: Starts;
  readonly scope: readonly DelimiterSetting[];
}

/** What is true of any place. */
export const anyTrial: Trial = {
  decides: true,
  decidesIfResolved: true,
  next: undefined,
  scope: [],
};

/** Another message may follow the root, unless it `isWholeInput`. */
export function trialOfRoot(isWholeInput: boolean): Trial {
  return {
    decides: false,
    decidesIfResolved: false,
    next: isWholeInput ? [] : undefined,
    scope: [],
  };
}

function attempted(outer: Trial, decides: boolean): Trial {
  return { ...outer, decides: outer.decides || decides, decidesIfResolved: outer.decides };
}

function resolved(trial: Trial): Trial {
  return { ...trial, decides: trial.decidesIfResolved };
}

/** Whether a term is sure to evaluate a discriminator of the point of uncertainty around it. */
const resolves: (term: Term) => boolean = perTerm((term) => {
  if (term.kind === "element" && term.occurs.kind !== "once") return false;
  if (term.statements.tests.some(({ kind }) => kind === "discriminator")) return true;
  if (term.kind === "sequence") return !isInAnyOrder(term) && term.children.some(resolves);
  if (term.kind === "choice") return !!term.dispatch && term.children.every(resolves);
  const { content, nillable } = term;
  const isNormal = content.kind === "complex" && !nillable && !content.emptyPolicy;
  return isNormal && !content.closesCycle && resolves(content.type.group);
});

/** Whether the number of a term's occurrences is found by trying. */
export function isCountTried(term: Term): boolean {
  if (term.kind !== "element") return false;
  const { kind, min, max } = term.occurs;
  return kind === "parsed" || (kind === "implicit" && min < max);
}

/** Between the delimiters of one occurrence. */
export function trialWithin(term: Term, outer: Trial): Trial {
  const { terminator, finalTerminatorCanBeMissing, trailingSkipInBits } = term.framing;
  const isResolved = term.statements.tests.some(
    ({ kind, condition }) => kind === "discriminator" && "pattern" in condition,
  );
  const trial = isResolved ? resolved(outer) : outer;
  // What is not the normal representation is tried as the empty one.
  if (term.kind === "element" && "emptyPolicy" in term.content && term.content.emptyPolicy)
    return anyTrial;
  if (isBox(term)) return { ...trial, next: undefined, scope: [] };
  const after = trailingSkipInBits > 0 ? undefined : trial.next;
  if (!terminator) return { ...trial, next: after };
  const mayLack = finalTerminatorCanBeMissing || mayLackDelimiters(term);
  const next = terminator.canBeEmpty ? undefined : eitherOf([terminator], mayLack ? after : []);
  return { ...trial, next, scope: [...trial.scope, terminator] };
}

/** For each child, what starts the first of the later ones that is there, or else is `last`. */
function startsAfterEach(children: readonly Term[], last: Starts): Starts[] {
  const all: Starts[] = [];
  let later = last;
  for (let at = children.length - 1; at >= 0; at--) {
    const child = children[at]!;
    all[at] = later;
    if (child.kind === "element" && child.content.kind === "calculated") continue;
    later = eitherOf(startsOf(child), isRequired(child) ? [] : later);
  }
  return all;
}

function trialsInSequence(sequence: SequenceTerm, outer: Trial, likeDaffodil: boolean): Trial[] {
  const { children, separator, initiatedContent } = sequence;
  const scope = separator ? [...outer.scope, separator.delimiter] : outer.scope;
  // An attempt starts after the separator, which may be where what follows the sequence starts.
  const mayTakeNext =
    separator && separator.position !== "postfix" && !differs(separator.delimiter, outer.next);
  const instead = startsAfterEach(children, mayTakeNext ? undefined : outer.next);
  const mayFailEmpty = separator && (separator.policy !== "anyEmpty" || likeDaffodil);
  let trial: Trial = { ...outer, scope };
  return children.map((child, at) => {
    const again = child.kind === "element" && child.isArray ? startsOf(child) : [];
    const next = separator
      ? eitherOf([separator.delimiter], outer.next)
      : eitherOf(again, instead[at]);
    const own = { ...trial, next };
    if (resolves(child)) trial = resolved(trial);
    if (!isCountTried(child)) return own;
    const starts = eitherOf(instead[at], mayFailEmpty ? scope : []);
    return attempted(own, !initiatedContent && !rulesOut(starts, child, scope));
  });
}

/** For an occurrence of each child. `inner` holds between the group's delimiters. */
export function trialsOfChildren(group: GroupTerm, inner: Trial, likeDaffodil: boolean): Trial[] {
  const { children } = group;
  if (isInAnyOrder(group)) return children.map(() => anyTrial);
  if (group.kind === "sequence") return trialsInSequence(group, inner, likeDaffodil);
  const startsOfBranches = children.map((each) => (isRequired(each) ? startsOf(each) : undefined));
  return children.map((branch, at) => {
    if (isCountTried(branch)) return anyTrial;
    const own = branch.kind === "element" && branch.isArray ? { ...inner, next: undefined } : inner;
    if (group.dispatch) return own;
    if (group.initiatedContent || at === children.length - 1) return attempted(own, false);
    const later = eitherOf(...startsOfBranches.slice(at + 1));
    return attempted(own, !rulesOut(later, branch, inner.scope));
  });
}
