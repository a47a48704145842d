import { alignmentFillInBits } from "../../generator/analysis/alignment.js";
import { floatingElements } from "../../generator/terms/sequence.js";
import type { ElementTerm, Term } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import { hasOwnLength } from "../structure/complex.js";
import { Frame, type Place } from "../context/frame.js";
import { describeDelimiter } from "../framing/framing.js";
import { delimiterOf, isFixedByVariables } from "../expressions/settings.js";

/*
 * An optional element often starts with a child that has an initiator, as a group of segments does.
 * Looking for that first spares a missing occurrence its node and its call. Among many alternatives,
 * one look-up finds how many need not be tried.
 */

/** Whether nothing is read, tested or set for a term before its initiator or its first child. */
function startsPlainly({ residue }: Place, { framing, statements }: Term): boolean {
  const { tests, setVariables, newVariables } = statements;
  return (
    tests.length + setVariables.length + newVariables.length + framing.leadingSkipInBits === 0 &&
    alignmentFillInBits(residue, framing.alignmentInBits) === 0
  );
}

function firstChildOf(term: Term): Term | undefined {
  if (term.kind === "choice" || term.framing.terminator) return undefined;
  if (term.kind === "element") {
    const { content } = term;
    const isOpen = content.kind === "complex" && !hasOwnLength(content);
    return isOpen ? content.type.group : undefined;
  }
  if (term.separator || term.layer || term.unordered || floatingElements(term).length > 0)
    return undefined;
  const [first] = term.children;
  return first?.kind !== "element" || first.occurs.kind === "once" ? first : undefined;
}

/** The places from `outer`'s term down to the first with an initiator, if nothing comes before it. */
function pathToInitiator(outer: Place): Place[] | undefined {
  const { term, frame, target } = outer;
  if (!startsPlainly(outer, term)) return undefined;
  if (term.kind === "element") {
    const { content, nillable } = term;
    if (nillable || !("emptyPolicy" in content) || content.emptyPolicy) return undefined;
  }
  if (term.framing.initiator) return [outer];
  const child = firstChildOf(term);
  if (!child) return undefined;
  const instance = term.kind === "element" && frame.instance.children.get(term);
  const inner = instance ? new Frame(target, instance, { frame, holder: frame.holderOf() }) : frame;
  const rest = pathToInitiator(outer.with({ term: child, frame: inner }));
  return rest && [outer, ...rest];
}

function canLookAhead({ program, mode }: Place): boolean {
  return program.analysis.fastPaths && !program.analysis.mixesBitOrders && mode !== "resumable";
}

/** Fails as parsing the occurrence would, if the initiator that it starts with is not next. */
export function requireFirstInitiator(place: Place, element: ElementTerm): void {
  const { out, state, position } = place;
  if (!canLookAhead(place)) return;
  const [owner, ...enclosing] = pathToInitiator(place.with({ term: element }))?.reverse() ?? [];
  const initiator = owner?.term.framing.initiator;
  if (!initiator || enclosing.length === 0) return;
  if (![initiator.text, initiator.encoding.name].every((each) => isFixedByVariables(owner, each)))
    return;
  const fail = () => {
    let failure: Code = code`${state}.fail(${owner.site(describeDelimiter(initiator))}, ${position})`;
    for (const each of enclosing.filter(({ term }) => term.kind === "element")) {
      out.line(code`${failure};`);
      failure = code`${state}.within(${each.site()})`;
    }
    place.exit(failure);
  };
  out.if(code`${delimiterOf(owner, initiator)}.match(${state}, ${position}) < 0`, fail);
}

/** Fewer are tried as soon as they are looked up. */
const minSkipped = 5;
/** As many as a `MatchMemo` can count. */
const maxSkipped = 30_000;

function constantInitiatorOf(place: Place, term: Term): Operand | undefined {
  const owner = pathToInitiator(place.with({ term }))?.at(-1);
  const initiator = owner?.term.framing.initiator;
  const isConstant = typeof initiator?.text === "string" && initiator.encoding.charset;
  return isConstant ? delimiterOf(owner!, initiator) : undefined;
}

/**
 * For alternatives that are tried in order, each of which must occur: whether the one at an index
 * is worth trying. The last of those without their initiator is, so that its failure is on record.
 */
export function skippingByInitiators(
  place: Place,
  alternatives: readonly Term[],
): (index: number) => Operand {
  if (!canLookAhead(place) || alternatives.length < minSkipped) return () => true;
  const initiators: Operand[] = [];
  for (const term of alternatives.slice(0, maxSkipped)) {
    const initiator = constantInitiatorOf(place, term);
    if (!initiator) break;
    initiators.push(initiator);
  }
  if (initiators.length < minSkipped) return () => true;
  const { out, program, state, position } = place;
  const table = program.built("initiators", code`new ${rt.Initiators}(${joined(initiators)})`);
  const absent = out.constant("absent", code`${table}.countAbsent(${state}, ${position})`);
  return (index) => index + 1 >= initiators.length || code`${absent} <= ${index + 1}`;
}
