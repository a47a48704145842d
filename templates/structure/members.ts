import { withSeparator } from "../../generator/analysis/alignment.js";
import type { ElementTerm, GroupTerm, Separator, Term } from "../../generator/terms/term.js";
import { canBeZeroLength, elementsOf } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import { any, not } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import type { Membership, Separators } from "../framing/separators.js";
import { isSuppressedByDaffodil, isSuppressible } from "../framing/suppression.js";
import { introduce } from "../framing/wording.js";
import { isTiedHere } from "./assertions.js";
import { processGroup } from "./group.js";
import { parseOccurrences, resolveChoice } from "./parse-occurrences.js";
import { groupIsMissing } from "./parts.js";
import { followedBy } from "./sequel.js";
import { processShared } from "./shared.js";
import { unparseOccurrences, unparseSuppressibly } from "./unparse-occurrences.js";

/* A child of a sequence, or a branch of a choice, with its separators (section 14.2). */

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
  const inside = place.knowing(
    groupIsMissing,
    canAddEmpty && any(place.recall(groupIsMissing) ?? false, isMissing),
  );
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
  const likeDaffodil = place.unparses && place.plan.tunables.daffodilCompatibility;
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

/** Only the term that holds records is parsed or unparsed by them. */
export function placeForMember(place: Place, term: Term): Place {
  const { leadsTo, plain } = place.infoset;
  return leadsTo && !elementsOf(term).includes(leadsTo) ? place.with({ infoset: plain }) : place;
}

/** Whether an element leaves any code. */
function isProcessed({ unparses }: Place, { content, statements }: ElementTerm): boolean {
  return !unparses || content.kind !== "calculated" || statements.setVariables.length > 0;
}

/** With all its occurrences. */
export function processMember(
  outer: Place,
  term: Term,
  membership: Membership,
  separator?: Separator,
): void {
  if (membership.separators) membership.separators.member = term;
  const place = placeForMember(outer, term);
  if (term.kind !== "element") {
    return processChildGroup(
      place.with({ residue: withSeparator(place.residue, separator) }),
      term,
      membership,
    );
  }
  if (!isProcessed(place, term)) return;
  introduce(place, term);
  const process = (start: Place, own: Membership) =>
    (start.unparses ? unparseOccurrences : parseOccurrences)(start, term, own, separator);
  const shared = place.plan.fast.sharedAs(place.frame.instance, term);
  if (shared === undefined || !place.infoset.sharesFunctions || isTiedHere(place, term))
    process(place, membership);
  else processShared(place, term, shared, membership, process);
}
