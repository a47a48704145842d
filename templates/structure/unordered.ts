import { invariant } from "../../generator/analysis/alignment.js";
import type { ElementTerm, SequenceTerm } from "../../generator/terms/term.js";
import { isRepresented } from "../../generator/terms/traits.js";
import { code, Local, rt, type Code, type Operand } from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import type { Occurrences, Place } from "../context/place.js";
import { endsAt } from "../expressions/settings.js";
import { countSkipped, isWorthTrying } from "../fast-paths/first-initiator.js";
import { addsNothing, forgiveIfAbsent } from "../framing/absence.js";
import { attempt, checkpoint, uncertainty } from "../framing/backtracking.js";
import { noteEnding } from "../framing/dropped.js";
import { evaluateCount } from "../framing/lengths.js";
import { checkCount } from "../framing/limits.js";
import type { Membership } from "../framing/separators.js";
import { introduce } from "../framing/wording.js";
import { placeForMember, processMember } from "./members.js";
import { parseOccurrence } from "./parse-element.js";
import { isStopValue } from "./parse-occurrences.js";
import { recordLoopOf } from "./records.js";
import { followedBy } from "./sequel.js";

/* Unordered sequences and floating elements (sections 14.3 and 14.4). They unparse in order. */

interface Member {
  readonly element: ElementTerm;
  readonly index: number;
  readonly occurrences: Occurrences;
  /** For occursCountKind "stopValue": whether that has been found. */
  readonly isStopped: Local | undefined;
}

/** Where an ordered sequence has got to. Each turn tries that place, and then what floats. */
interface Order {
  readonly stage: Local;
  readonly isInPlace: Local;
  /** A required element was not found, so none after it can be in its place. */
  readonly isBlocked: Local;
}

/** How many occurrences an element must have, and can have. */
function boundsOf(place: Place, element: ElementTerm): { least: Operand; most: Operand } {
  const { occurs } = element;
  if (occurs.kind === "parsed" || occurs.kind === "stopValue") return { least: 0, most: Infinity };
  if (occurs.kind !== "expression") return { least: occurs.min, most: occurs.max };
  const count = evaluateCount(place.with({ term: element }), occurs.count, "occursCount");
  return { least: count, most: count };
}

function tryMember(
  outer: Place,
  { element, occurrences, isStopped }: Member,
  membership: Membership,
  found: () => void,
): void {
  const { out, state } = outer;
  const place = occurrences.next(placeForMember(outer, element));
  introduce(place, element);
  const { count } = occurrences;
  if (membership.separators) membership.separators.member = element;
  const saved = checkpoint(place, [element]);
  const point = uncertainty(place, [element], membership.initiatedIn !== undefined);
  point.open();
  attempt(place, "attempt", (trial) => {
    const isRequired = element.occurs.min > 0 && code`${count} < ${element.occurs.min}`;
    const onInitiated =
      membership.initiatedIn && (() => out.line(code`${rt.discriminate}(${state});`));
    // Any member may come next, so nothing is known against the rest.
    const inside = followedBy(trial, () => out.line(code`return ${rt.FITS};`));
    const { value } = parseOccurrence(inside, element, {
      isRequired,
      onInitiated,
      attach: occurrences.attach(trial),
    });
    const isOptional =
      !isStopped && (element.occurs.min === 0 || code`${count} >= ${element.occurs.min}`);
    trial
      .with({ term: element })
      .failIf(all(isOptional, addsNothing(trial, element, value, saved.start, true)), "content");
    membership.separators?.after(trial);
    point.close();
    out.if(isStopValue(trial, element, value), () => {
      trial.sink.pass(trial, "stopValue", element);
      membership.separators?.notePresent(trial);
      out.line(code`${isStopped} = true;`);
      found();
    });
    if (!occurrences.repeats) {
      place
        .with({ term: element })
        .refuseIf(code`${count} > 0`, "the element occurs more than once");
    } else if (occurrences.keepsAll) checkCount(place, element, code`${count} + 1`);
    const loop = recordLoopOf(place, element, occurrences, membership);
    loop?.confirm(place, value);
    membership.separators?.notePresent(trial);
    occurrences.append(trial, value);
    loop?.deliver(trial, value);
    found();
  });
  forgiveIfAbsent(place, element, true, saved.start);
  out.if(point.isFinal, () => occurrences.indexed(outer).exit());
  point.close();
  saved.restore();
  noteEnding(place, element, saved.start, element.isArray ? code`${count} + 1` : undefined);
}

function tryInOrder(
  place: Place,
  members: readonly Member[],
  member: Member,
  order: Order,
  membership: Membership,
  next: Code,
): void {
  const { out } = place;
  const { element, index, occurrences, isStopped } = member;
  const { stage, isInPlace, isBlocked } = order;
  const isReached = code`${isInPlace} && !${isBlocked} && ${stage} <= ${index}`;
  out.if(element.floating ? code`!${isInPlace} || (${isReached})` : isReached, () => {
    const { least, most } = boundsOf(place, element);
    const hasRoom = any(
      most === Infinity,
      code`${occurrences.count} < ${most}`,
      element.floating && code`!${isInPlace}`,
    );
    const found = () => {
      out.if(
        element.floating ? isInPlace : true,
        () => out.line(code`${stage} = ${index};`),
        () => {
          // The occurrences of an element that does not float are all together.
          const begun = members.filter(
            (each) => !each.element.floating && (each.element.isArray || each.isStopped),
          );
          for (const each of begun) {
            out.if(code`${stage} === ${each.index} && ${each.occurrences.count} > 0`, () =>
              out.line(code`${stage}++;`),
            );
          }
        },
      );
      out.line(next);
    };
    out.if(isStopped ? not(isStopped) : hasRoom, () => tryMember(place, member, membership, found));
    if (isStopped) out.line(code`${isBlocked} = !${isStopped};`);
    else if (!element.floating && least !== 0)
      out.line(code`${isBlocked} = ${occurrences.count} < ${least};`);
  });
}

export function parseInAnyOrder(
  outer: Place,
  sequence: SequenceTerm,
  membership: Membership,
): void {
  const { out, position } = outer;
  const { separators } = membership;
  const elements = sequence.children as readonly ElementTerm[];
  const represented = elements.filter(isRepresented);
  const place = outer.with({ residue: invariant(represented, outer.residue, sequence.separator) });
  const members = represented.map((element, index) => ({
    element,
    index,
    occurrences: place.sink.occurrences(place, element, true),
    isStopped:
      element.occurs.kind === "stopValue"
        ? out.variable("isStopped", false, code`boolean`)
        : undefined,
  }));
  const stage = out.variable("stage", 0);
  separators?.beforeUncertain(place);
  const turn = (leave: Code) => {
    const start = place.mark("start");
    const led = separators ? out.constant("isLed", separators.leads) : true;
    const giveBack = () => {
      place.moveTo(start);
      out.line(leave);
    };
    out.if(separators?.leads ?? false, () => {
      const end = separators!.match(place);
      out.if(code`${end} < 0`, () => out.line(leave));
      place.moveTo(end);
    });
    out.labelled("found", (next) => {
      if (sequence.unordered) {
        const skipped = countSkipped(place, represented);
        for (const member of members) {
          out.if(isWorthTrying(skipped, member.index), () =>
            tryMember(place, member, membership, () => out.line(next)),
          );
        }
      } else {
        const order = {
          stage,
          isInPlace: new Local("isInPlace"),
          isBlocked: out.variable("isBlocked", false, code`boolean`),
        };
        out.block(code`for (const ${order.isInPlace} of ${rt.inPlaceThenFloating})`, () => {
          for (const member of members) tryInOrder(place, members, member, order, membership, next);
        });
      }
      if (!separators) return giveBack();
      // No member is here. If a separator is, the occurrence is absent.
      const end = separators.match(place);
      if (separators.position === "postfix") {
        out.if(code`${end} < 0`, giveBack);
        place.moveTo(end);
      } else {
        const isAtEnd = place.decided(
          "isAtEnd",
          code`${end} >= 0 || ${endsAt(place, position)}`,
          code`boolean`,
        );
        out.if(code`!${isAtEnd}`, giveBack);
      }
      separators.noteStarted(place);
    });
    out.if(separators?.isStuck(place, start, led) ?? code`${position} === ${start}`, () =>
      out.line(leave),
    );
  };
  out.loop("members", true, turn);
  for (const { element, occurrences, isStopped } of members) {
    if (isStopped) place.with({ term: element }).failIf(not(isStopped), "a stop value");
    const { least } = boundsOf(place, element);
    place
      .with({ term: element })
      .failIf(
        least !== 0 && code`${occurrences.count} < ${least}`,
        `the required element ${element.name}`,
      );
    occurrences.finish(place);
  }
  for (const element of elements) if (!isRepresented(element)) processMember(place, element, {});
}
