import { alignmentFillInBits } from "../generator/analysis/alignment.js";
import { floatingElements } from "../generator/terms/sequence.js";
import type { ElementTerm, Term } from "../generator/terms/term.js";
import { code, type Code } from "./code.js";
import { hasOwnLength } from "./complex.js";
import { Frame, type Place } from "./frame.js";
import { describeDelimiter } from "./framing.js";
import { delimiterOf, isFixedByVariables } from "./settings.js";

/*
 * An optional element often starts with a child that has an initiator, as a group of segments does.
 * Looking for that first spares a missing occurrence its node and its call.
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

/** Fails as parsing the occurrence would, if the initiator that it starts with is not next. */
export function requireFirstInitiator(place: Place, element: ElementTerm): void {
  const { out, state, position, program, mode } = place;
  if (!program.analysis.fastPaths || program.analysis.mixesBitOrders || mode === "resumable")
    return;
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
