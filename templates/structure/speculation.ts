import type { ElementTerm } from "../../generator/terms/term.js";
import { addsElement, canBeZeroLength } from "../../generator/terms/traits.js";
import { forgiveIfAbsent } from "./absence.js";
import { daffodilRules, standardRules } from "./occurrence-rules.js";
import { code, rt, type Code, type Operand } from "../code/code.js";
import { Collector } from "../sinks/collector.js";
import { noteEnding } from "../framing/dropped.js";
import { parseOccurrence } from "./element.js";
import { requireFirstInitiator } from "../fast-paths/first-initiator.js";
import type { Place } from "../context/frame.js";
import { resolveChoice } from "./occurrences.js";
import { takePlainItems } from "../fast-paths/plain-items.js";
import { RouteLoop } from "../streaming/record-loops.js";
import { declareStep, deliver, pauseAtBoundary, startRecords } from "../streaming/records.js";
import type { Membership } from "../framing/separators.js";
import { canVanish } from "./simple.js";
import { tracePass } from "../sinks/trace.js";
import { attempt, checkpoint, uncertainty } from "../framing/uncertainty.js";
import { all, any, not } from "../code/writer.js";

/*
 * Occurrences that are found by trying (occursCountKind "implicit" and "parsed"). An optional one
 * is present; or absent, when it is zero-length but has its place between separators; or missing,
 * which ends the array (sections 9.2.4, 9.2.6 and 14.2.2).
 */

function hasChildren({ program }: Place, { content }: ElementTerm, node: Operand): Operand {
  if (content.kind !== "complex") return false;
  if (program.analysis.tunables.daffodilCompatibility)
    return code`${rt.hasChildElements}(${node}!)`;
  return !content.emptyIsAbsent && !content.emptyPolicy && addsElement(content.type.group);
}

/**
 * Whether a parsed optional occurrence that began at `start` adds nothing to the infoset. Unless
 * `isStrict` holds, a zero-length one is kept for the sake of its children, as in Daffodil.
 */
export function addsNothing(
  place: Place,
  element: ElementTerm,
  value: Operand,
  start: Operand,
  isStrict: Operand,
): Operand {
  const { nillable } = element;
  const isZeroLength = all(
    canBeZeroLength(element),
    code`${place.position} === ${start}`,
    !nillable || code`${value} !== null`,
    any(isStrict, not(hasChildren(place, element, value))),
  );
  return any(isZeroLength, canVanish(element) && code`${value} === undefined`);
}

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
  const likeDaffodil = start.program.analysis.tunables.daffodilCompatibility;
  const collector = new Collector(start, element);
  const { count, repeats } = collector;
  const isRequired =
    occurs.min > 0 && !(isParsed && likeDaffodil) && code`${count} < ${occurs.min}`;
  const isUncertain = isParsed || occurs.min === 0 || code`${count} >= ${occurs.min}`;
  const seen = out.variable("seen", 0);
  const rules = likeDaffodil
    ? daffodilRules(start, element, membership, seen)
    : standardRules(element, membership);
  const hasMore = max === Infinity || code`${seen} < ${max}`;
  const step = declareStep(start, element, collector, { separators, isFull: not(hasMore), seen });
  const loop = RouteLoop.of(start, element, collector, membership);
  startRecords(start, element, separators, [count, seen]);

  const one = (outer: Place, leave: Code, next: Code) => {
    out.if(all(outer.isMissing ?? false, not(isRequired)), () => out.line(leave));
    takePlainItems(outer, element, membership, collector, { seen, max }, () => out.line(leave));
    const place = collector.next(outer);
    const failing = collector.indexed(outer);
    out.lineIfUsed(seen, code`${seen}++;`);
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
      if (place.program.analysis.mixesBitOrders) saved.restore();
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
      attempt(place, "attempt", (trial) => {
        const onInitiated = () => {
          out.if(isUncertain, () => out.line(code`${state}.discriminate();`));
          resolveChoice(trial, membership, code`${count} === 0`)?.();
        };
        const occasion = {
          isRequired,
          isUncertain,
          attach: collector.attach(trial),
          onInitiated: initiatedIn && onInitiated,
        };
        requireFirstInitiator(trial, element);
        const { after, value } = parseOccurrence(trial, element, occasion);
        // To Daffodil, delimiters around no value are a failure.
        out.if(all(likeDaffodil, canVanish(element), code`${value} === undefined`), () => {
          const stop = element.framing.initiator ? position : contentStart;
          trial.exit(
            code`${state}.fail(${trial.with({ term: element }).site("a value")}, ${stop})`,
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
          tracePass(trial, "absent");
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
        if (occurs.min > 1 || likeDaffodil)
          collector.checkEmpty(collector.indexed(start), saved.start);
        if (max > 1e6) collector.checkCount(collector.indexed(start), code`${count} + 1`);
        // An optional occurrence that is kept though it is zero-length is nil, or has children.
        const canStick =
          !likeDaffodil &&
          repeats &&
          canBeZeroLength(element) &&
          (element.nillable || (isParsed && occurs.min > 0));
        const ends = canStick && out.constant("isStuck", all(isUncertain, isStuck));
        // Only an uncertain occurrence vanishes, which TypeScript cannot follow.
        collector.add(trial, isUncertain !== true && canVanish(element) ? code`${value}!` : value);
        deliver(trial, element, value, step);
        out.if(ends, () => out.line(leave));
        out.line(next);
      });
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
        const end = separators.match(place);
        out.if(code`${end} < 0`, giveBack);
        place.moveTo(end);
      } else if (policy === "anyEmpty" && !likeDaffodil)
        out.if(separators.isOwed(place, membership), giveBack);
      rules.noteAbsent(place, separators, saved.start);
    }
    refuseStuck(isStuck);
    if (repeats) out.if(isStuck, () => out.line(leave));
    pauseAtBoundary(place, element);
  };

  if (loop) loop.write({ hasMore, seen }, one);
  else {
    out.labelled("occurrences", (leave) => {
      if (!repeats) return one(start, leave, leave);
      out.block(hasMore === true ? code`for (;;)` : code`while (${hasMore})`, () =>
        one(start, leave, code`continue;`),
      );
    });
  }
  rules.finish(start);
  collector.finish(start);
}
