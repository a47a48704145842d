import { alignmentFillInBits, type Residue } from "../alignment.js";
import type { Instance } from "../instances.js";
import type { Placed } from "../record-delimiters.js";
import { isInAnyOrder } from "../record-routes.js";
import type { DelimiterSetting, ElementTerm, Setting, Term } from "../../terms/term.js";
import { hasOwnLength } from "../../terms/traits.js";
import { isCached } from "./expressions.js";
import type { Facts } from "./facts.js";

/*
 * An optional element often starts with a child that has an initiator, as a group of segments does.
 * Looking for that first spares a missing occurrence its node and its call. Among many alternatives,
 * one look-up finds how many need not be tried.
 */

export interface InitiatorPath {
  readonly initiator: DelimiterSetting;
  readonly owner: Placed;
  /** The terms around the owner, from the innermost out. */
  readonly enclosing: readonly Placed[];
}

/** Whether nothing is read, tested or set for a term before its initiator or its first child. */
function startsPlainly(term: Term, residue: Residue): boolean {
  const { framing, statements } = term;
  const { tests, setVariables, newVariables } = statements;
  if (term.kind === "element") {
    const { content, nillable } = term;
    if (nillable || !("emptyPolicy" in content) || content.emptyPolicy) return false;
  }
  return (
    tests.length + setVariables.length + newVariables.length + framing.leadingSkipInBits === 0 &&
    alignmentFillInBits(residue, framing.alignmentInBits) === 0
  );
}

function firstChildOf(term: Term): Term | undefined {
  if (term.kind === "choice" || term.framing.terminator) return undefined;
  if (term.kind === "element") {
    const { content } = term;
    return content.kind === "complex" && !hasOwnLength(content) ? content.type.group : undefined;
  }
  if (term.separator || term.layer || isInAnyOrder(term)) return undefined;
  const [first] = term.children;
  return first?.kind !== "element" || first.occurs.kind === "once" ? first : undefined;
}

/** The way down to the first term with an initiator, if nothing comes before that. */
function pathToInitiator(start: Placed, residue: Residue): InitiatorPath | undefined {
  const enclosing: Placed[] = [];
  for (let owner = start; startsPlainly(owner.term, residue);) {
    const { instance, term } = owner;
    const { initiator } = term.framing;
    if (initiator) return { initiator, owner, enclosing };
    const child = firstChildOf(term);
    if (!child) break;
    enclosing.unshift(owner);
    owner = {
      instance: term.kind === "element" ? instance.children.get(term)! : instance,
      term: child,
    };
  }
  return undefined;
}

export function firstInitiatorOf(
  facts: Facts,
  instance: Instance,
  element: ElementTerm,
  residue: Residue,
): InitiatorPath | undefined {
  const path = pathToInitiator({ instance, term: element }, residue);
  if (facts.mixesBitOrders || !path || path.enclosing.length === 0) return undefined;
  const isKnown = (setting: Setting) =>
    typeof setting === "string" || isCached(facts, path.owner.instance, setting, "parse");
  return [path.initiator.text, path.initiator.encoding.name].every(isKnown) ? path : undefined;
}

/** Fewer are tried as soon as they are looked up. */
const minSkipped = 5;
/** As many as a `MatchMemo` can count. */
const maxSkipped = 30_000;

/** The constant initiators of the first alternatives, if there are enough to look up. */
export function leadingInitiatorsOf(
  { mixesBitOrders }: Facts,
  instance: Instance,
  alternatives: readonly Term[],
  residue: Residue,
): InitiatorPath[] {
  const paths: InitiatorPath[] = [];
  for (const term of mixesBitOrders ? [] : alternatives.slice(0, maxSkipped)) {
    const path = pathToInitiator({ instance, term }, residue);
    if (typeof path?.initiator.text !== "string" || !path.initiator.encoding.charset) break;
    paths.push(path);
  }
  return paths.length < minSkipped ? [] : paths;
}
