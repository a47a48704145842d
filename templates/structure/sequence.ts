import { afterTerm, withSeparator } from "../../generator/analysis/alignment.js";
import { runAt } from "../../generator/analysis/runs.js";
import { firstTrailingInDaffodil } from "../../generator/terms/daffodil-traits.js";
import { floatingElements } from "../../generator/terms/sequence.js";
import type { GroupTerm, Separator, SequenceTerm, Term } from "../../generator/terms/term.js";
import { canBeZeroLength, elementsOf, isRepresented } from "../../generator/terms/traits.js";
import { rewindingOnFailure } from "./occurrence-rules.js";
import { code, type Local, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { processGroup } from "./group.js";
import {
  parseOccurrences,
  resolveChoice,
  unparseOccurrences,
  unparseSuppressibly,
} from "./occurrences.js";
import { partsOf, processApart } from "./parts.js";
import { processRun } from "./runs.js";
import { Separators, type Membership } from "../framing/separators.js";
import { followedBy, sequelOf } from "./sequel.js";
import { clearTerm } from "../sinks/storage.js";
import { isSuppressedByDaffodil, isSuppressible } from "../framing/suppression.js";
import { parseInAnyOrder } from "./unordered.js";
import { any, not } from "../code/writer.js";

/* The children of a sequence, in order (section 14). */

function needsSeparator(term: Term, separator: Separator): boolean {
  if (term.kind !== "element") return !isSuppressible(term, separator);
  const { kind, min } = term.occurs;
  return (
    isRepresented(term) &&
    kind !== "parsed" &&
    (min > 0 || kind === "stopValue" || kind === "expression")
  );
}

/** A group without its separator is still parsed, as zero-length, for its statements' sake. */
function parseSuppressible(
  place: Place,
  group: GroupTerm,
  separators: Separators,
  membership: Membership,
): void {
  const { out, state, position } = place;
  const start = place.mark("start");
  const outerBox = out.constant("outerBox", code`${state}.box`);
  const isLed = separators.leads;
  const isMissing = isLed === false ? false : out.variable("isMissing", false, code`boolean`);
  out.if(isLed, () => {
    const end = separators.match(place);
    out.line(code`${isMissing} = ${end} < 0;`);
    out.if(
      isMissing,
      () => out.line(code`${state}.confine(${position});`),
      () => place.moveTo(end),
    );
  });
  const contentStart = place.mark("contentStart");
  const canAddEmpty = elementsOf(group).some(
    (each) => canBeZeroLength(each) && (each.nillable || each.content.kind === "complex"),
  );
  const inside = place.with({ isMissing: canAddEmpty && any(place.isMissing ?? false, isMissing) });
  const takeSeparator = (at: Place) => {
    const end = separators.match(at);
    out.if(code`${end} >= 0`, () => at.moveTo(end));
  };
  const sequel = (after: Place) => {
    out.if(isMissing, () => out.line(code`${state}.confine(${outerBox});`));
    if (separators.position === "postfix") return takeSeparator(after);
    if (separators.policy !== "anyEmpty") return;
    out.if(code`${position} === ${contentStart}`, () =>
      out.if(separators.isOwed(after, membership), () => after.moveTo(start)),
    );
  };
  processGroup(followedBy(inside, sequel), group, resolveChoice(place, membership));
  const present = () => {
    separators.after(place);
    separators.notePresent(place);
  };
  const absent = () => {
    let isKept: Operand = true;
    if (separators.position === "postfix") takeSeparator(place);
    else if (separators.policy === "anyEmpty") isKept = not(separators.isOwed(place, membership));
    out.if(
      isKept,
      () => separators.noteAbsent(place, code`${position} > ${start}`),
      () => place.moveTo(start),
    );
  };
  out.if(
    isMissing,
    () => out.line(code`${state}.confine(${outerBox});`),
    () => out.if(code`${position} === ${contentStart}`, absent, present),
  );
}

function processChildGroup(place: Place, group: GroupTerm, membership: Membership): void {
  const { separators } = membership;
  const inside = followedBy(place, (after) => separators?.after(after));
  const body = () => processGroup(inside, group, resolveChoice(place, membership));
  const isAlone =
    separators?.leads === false && separators.position === "infix" && membership.isLast;
  const likeDaffodil = place.unparses && place.program.analysis.tunables.daffodilCompatibility;
  const suppresses =
    separators &&
    (likeDaffodil ? isSuppressedByDaffodil(group, membership) : isSuppressible(group, separators));
  if (!suppresses || isAlone) {
    separators?.before(place);
    body();
    separators?.after(place);
    return separators?.afterCertain();
  }
  separators.beforeUncertain(place);
  if (place.unparses) unparseSuppressibly(place, separators, separators.policy, true, body);
  else parseSuppressible(place, group, separators, membership);
}

/** A child of a sequence, or a branch of a choice, with all its occurrences. */
export function processMember(
  outer: Place,
  term: Term,
  membership: Membership,
  separator?: Separator,
): void {
  if (membership.separators) membership.separators.member = term;
  const [next] = outer.route;
  const place = next && !elementsOf(term).includes(next) ? outer.with({ route: [] }) : outer;
  if (term.kind !== "element") {
    return processChildGroup(
      place.with({ residue: withSeparator(place.residue, separator) }),
      term,
      membership,
    );
  }
  (place.unparses ? unparseOccurrences : parseOccurrences)(place, term, membership, separator);
}

/** Clears what a rehearsal has left of the children after the one that holds a cursor's records. */
function forgetLater(place: Place, { children }: SequenceTerm, at: number): void {
  for (const later of children.slice(at + 1)) clearTerm(place, later);
}

/** Processes the children from `first` up to `end`. */
function processSpan(
  start: Place,
  sequence: SequenceTerm,
  separators: Separators | undefined,
  first: number,
  end: number,
): Place {
  const { children, separator } = sequence;
  const initiatedIn = sequence.initiatedContent ? "sequence" : undefined;
  const last = children.findLastIndex(isRepresented);
  const lastRequired = separator
    ? children.findLastIndex((each) => needsSeparator(each, separator))
    : -1;
  const firstTrailing = firstTrailingInDaffodil(children);
  const candidates = !separator && start.program.analysis.fastPaths ? children.slice(0, end) : [];
  let place = start;
  for (let at = first; at < end; at++) {
    const child = children[at]!;
    const run = runAt(candidates, at, place.residue);
    if (run) {
      place = processRun(place, run);
      at += run.fields.length - 1;
    } else if (isRepresented(child)) {
      const membership = {
        separators,
        initiatedIn,
        isLast: at === last,
        precedesRequired: at < lastRequired,
        isTrailing: at >= firstTrailing,
      } as const;
      const rest = (after: Place, started?: Local) => {
        forgetLater(after, sequence, at);
        processSpan(after, sequence, separators?.passTo(after, started), at + 1, end);
      };
      processMember(
        followedBy(rewindingOnFailure(place, membership), rest),
        child,
        membership,
        separator,
      );
      if (sequelOf(place) && elementsOf(child).includes(place.route[0]!)) {
        forgetLater(place, sequence, at);
      }
      place = place.with({ residue: afterTerm(child, place.residue, separator) });
    } else {
      processMember(place, child, {});
    }
  }
  return place;
}

export function processSequence(outer: Place, sequence: SequenceTerm): Place {
  const { children, separator } = sequence;
  const separators = separator && new Separators(outer, separator);
  let place = separators?.inside ?? outer;
  if (!place.unparses && (sequence.unordered || floatingElements(sequence).length > 0)) {
    const initiatedIn = sequence.initiatedContent ? "sequence" : undefined;
    parseInAnyOrder(place, sequence, { separators, initiatedIn });
    return outer.with({ residue: undefined });
  }
  for (const [first, end, isApart] of partsOf(place, children)) {
    const terms = children.slice(first, end);
    if (!isApart || (separators && !separators.canPassTo(place, terms))) {
      place = processSpan(place, sequence, separators, first, end);
      continue;
    }
    place = processApart(place, terms, (inside) =>
      processSpan(inside, sequence, separators?.passTo(inside), first, end),
    );
  }
  separators?.finish(place);
  return outer.with({ residue: place.residue });
}
