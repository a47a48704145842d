import type { ElementTerm } from "../../generator/terms/term.js";
import { canBeZeroLength, canVanish } from "../../generator/terms/traits.js";
import { code, rt, type Code, type Operand } from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { requireFirstInitiator } from "../fast-paths/first-initiator.js";
import { takePlainItems } from "../fast-paths/plain-items.js";
import { addsNothing, forgiveIfAbsent } from "../framing/absence.js";
import { attempt, checkpoint, uncertainty } from "../framing/backtracking.js";
import { resolveIfNoneFollows } from "../framing/bad-values.js";
import { noteEnding } from "../framing/dropped.js";
import { checkCount, checkEmptyItem } from "../framing/limits.js";
import { daffodilRules, standardRules } from "../framing/occurrence-rules.js";
import type { Membership } from "../framing/separators.js";
import { parseOccurrence } from "./parse-element.js";
import { resolveChoice } from "./parse-occurrences.js";
import { groupIsMissing } from "./parts.js";
import { recordLoopOf } from "./records.js";
import { maxOccursOf } from "./shared.js";

/*
 * Occurrences that are found by trying (occursCountKind "implicit" and "parsed"). An optional one
 * is present; or absent, when it is zero-length but has its place between separators; or missing,
 * which ends the array (sections 9.2.4, 9.2.6 and 14.2.2).
 */

export function parseSpeculatively(
  start: Place,
  element: ElementTerm,
  membership: Membership,
): void {
  const { out, state, position } = start;
  const { separators, initiatedIn } = membership;
  const { occurs } = element;
  const isParsed = occurs.kind === "parsed";
  const max = isParsed ? Infinity : occurs.max;
  const policy = isParsed ? "anyEmpty" : separators?.policy;
  const likeDaffodil = start.plan.tunables.daffodilCompatibility;
  const occurrences = start.sink.occurrences(start, element);
  const { count, repeats } = occurrences;
  const conclude = start.sink.announce(start, element);
  const isRequired =
    occurs.min > 0 && !(isParsed && likeDaffodil) && code`${count} < ${occurs.min}`;
  const isUncertain = isParsed || occurs.min === 0 || code`${count} >= ${occurs.min}`;
  // Where none can be absent, those seen are those counted.
  const areAllCounted =
    !separators &&
    !canBeZeroLength(element) &&
    !canVanish(element) &&
    !likeDaffodil &&
    !start.sink.leadsTo;
  const seen = areAllCounted ? count : out.variable("seen", 0);
  const rules = likeDaffodil
    ? daffodilRules(start, element, membership, seen)
    : standardRules(element, membership);
  const hasMore = max === Infinity || code`${seen} < ${maxOccursOf(start, element)}`;
  const loop = recordLoopOf(start, element, occurrences, membership);
  loop?.start({ hasMore, seen }, true);

  const one = (outer: Place, leave: Code, next: Code) => {
    const isMissing = outer.recall(groupIsMissing);
    if (isMissing) out.if(all(isMissing, not(isRequired)), () => out.line(leave));
    else
      takePlainItems(outer, element, membership, occurrences, { seen, max }, () => out.line(leave));
    const place = occurrences.next(outer);
    const failing = occurrences.indexed(outer);
    if (seen !== count) out.lineIfUsed(seen, code`${seen}++;`);
    const saved = checkpoint(place, [element]);
    const led = separators ? out.constant("isLed", separators.leads) : true;
    const isStuck =
      separators?.isStuck(place, saved.start, led) ?? code`${position} === ${saved.start}`;
    const point = uncertainty(place, [element], initiatedIn !== undefined);
    const hasLead = separators !== undefined && separators.leads !== false;
    const endOnFailure = () => {
      noteEnding(place, element, saved.start, element.isArray ? code`${count} + 1` : undefined);
      out.line(leave);
    };
    const missing = (failure?: Code) => {
      if (failure) out.line(code`${failure};`);
      out.if(any(rules.needsEveryPlace, code`${state}.aborted`, not(isUncertain)), () =>
        failing.exit(),
      );
      if (place.plan.mixesBitOrders) saved.restore();
      endOnFailure();
    };
    separators?.before(place.with({ exit: missing }));
    const contentStart = hasLead ? place.mark("contentStart") : saved.start;
    const refuseStuck = (condition: Operand) => {
      const message =
        "an occurrence takes no data, and Daffodil refuses an array that might not end";
      failing
        .with({ term: element })
        .refuseIf(all(likeDaffodil && max === Infinity, condition), message);
    };
    let canBeAbsent = rules.mayFailEmpty;
    out.labelled("absent", (toAbsent) => {
      point.open(isUncertain);
      const doubtAgain = resolveIfNoneFollows(place, element, saved.start, isUncertain);
      attempt(place, "attempt", (trial) => {
        const onInitiated = () => {
          out.if(isUncertain, () => out.line(code`${rt.discriminate}(${state});`));
          resolveChoice(trial, membership, code`${count} === 0`)?.();
        };
        const occasion = {
          isRequired,
          isUncertain,
          attach: occurrences.attach(trial),
          onInitiated: initiatedIn && onInitiated,
        };
        requireFirstInitiator(trial, element);
        const { after, value } = parseOccurrence(trial, element, occasion);
        // To Daffodil, delimiters around no value are a failure.
        out.if(all(likeDaffodil, canVanish(element), code`${value} === undefined`), () => {
          const stop = element.framing.initiator ? position : contentStart;
          trial.exit(
            code`${state}.fail(${trial.with({ term: element }).site()}, ${stop}, "a value")`,
          );
        });
        const isAbsent = all(
          isParsed ? not(isRequired) : isUncertain,
          addsNothing(
            trial,
            element,
            value,
            contentStart,
            !likeDaffodil &&
              (rules.mayFailEmpty ||
                (repeats && (!separators || (separators.position !== "postfix" && isStuck)))),
          ),
        );
        canBeAbsent ||= isAbsent !== false;
        out.if(isAbsent, () => {
          trial.sink.pass(trial, "absent", element);
          point.close();
          out.line(toAbsent);
        });
        if (isParsed && canVanish(element) && isRequired)
          trial.failIf(code`${value} === undefined`, "a value");
        const isEmpty = all(
          code`${position} === ${contentStart}`,
          !element.nillable || code`${value} !== null`,
        );
        const wasEmpty = out.constant("isEmpty", isEmpty);
        separators?.after(after);
        point.close();
        rules.noteEmpty(after, wasEmpty);
        refuseStuck(all(canBeZeroLength(element), isUncertain, isStuck));
        loop?.confirm(failing, value);
        separators?.notePresent(after);
        const whole = occurrences.indexed(start);
        if (repeats && (occurs.min > 1 || likeDaffodil))
          checkEmptyItem(whole, element, saved.start);
        if (repeats && occurrences.keepsAll && max > 1e6)
          checkCount(whole, element, code`${count} + 1`);
        // An optional occurrence that is kept though it is zero-length is nil, or has children.
        const canStick =
          !likeDaffodil &&
          repeats &&
          canBeZeroLength(element) &&
          (element.nillable || (isParsed && occurs.min > 0));
        const ends = canStick && out.constant("isStuck", all(isUncertain, isStuck));
        // Only an uncertain occurrence vanishes, which TypeScript cannot follow.
        occurrences.append(
          trial,
          isUncertain !== true && canVanish(element) ? code`${value}!` : value,
        );
        loop?.deliver(trial, value);
        out.if(ends, () => out.line(leave));
        out.line(next);
      });
      doubtAgain();
      forgiveIfAbsent(place, element, not(isRequired), contentStart);
      out.if(any(point.isFinal, not(isUncertain)), () => failing.exit());
      point.close();
      saved.restore();
      // Under anyEmpty, Daffodil leaves the separator to what follows, and real schemas rely on that.
      const isEmpty = rules.mayFailEmpty && rules.isFailureEmpty(place, contentStart);
      out.if(not(isEmpty), () => (rules.needsEveryPlace ? failing.exit() : endOnFailure()));
      if (hasLead) place.moveTo(contentStart);
    });
    if (!canBeAbsent) return;
    if (separators) {
      const giveBack = () => {
        place.moveTo(saved.start);
        out.line(leave);
      };
      if (separators.position === "postfix" && rules.needsEveryPlace) separators.after(failing);
      else if (separators.position === "postfix") {
        const end = separators.match(place, "afterPostfix");
        out.if(code`${end} < 0`, giveBack);
        place.moveTo(end);
      } else if (policy === "anyEmpty" && !likeDaffodil)
        out.if(separators.isOwed(place, membership), giveBack);
      rules.noteAbsent(place, separators, saved.start);
    }
    refuseStuck(isStuck);
    if (repeats) out.if(isStuck, () => out.line(leave));
    loop?.pause(place);
  };

  if (loop) loop.write({ hasMore, seen }, one);
  else if (repeats) out.loop("occurrences", hasMore, (leave) => one(start, leave, code`continue;`));
  else out.labelled("occurrence", (leave) => one(start, leave, leave));
  rules.finish(start);
  occurrences.finish(start);
  conclude(count);
}
