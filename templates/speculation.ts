import type { ElementTerm } from "../generator/terms/term.js";
import { canBeZeroLength } from "../generator/terms/traits.js";
import { code, type Code, type Operand } from "./code.js";
import { Collector } from "./collector.js";
import { parseOccurrence } from "./element.js";
import type { Place } from "./frame.js";
import { resolveChoice } from "./occurrences.js";
import { declareStep, deliver } from "./records.js";
import type { Membership } from "./separators.js";
import { canVanish } from "./simple.js";
import { attempt, checkpoint, uncertainty } from "./uncertainty.js";
import { all, any, not } from "./writer.js";

/*
 * Occurrences that are found by trying (occursCountKind "implicit" and "parsed"). An optional one
 * is present; or absent, when it is zero-length but has its place between separators; or missing,
 * which ends the array (sections 9.2.4, 9.2.6 and 14.2.2).
 */

/** Whether a parsed optional occurrence that began at `start` adds nothing to the infoset. */
export function addsNothing(
  place: Place,
  element: ElementTerm,
  value: Operand,
  start: Operand,
): Operand {
  const isZeroLength = all(
    canBeZeroLength(element),
    code`${place.position} === ${start}`,
    !element.nillable || code`${value} !== null`,
  );
  return any(isZeroLength, canVanish(element) && code`${value} === undefined`);
}

export function parseSpeculatively(
  outer: Place,
  element: ElementTerm,
  membership: Membership,
): void {
  const { out, state, position } = outer;
  const { separators, initiatedIn } = membership;
  const { occurs, isArray } = element;
  const isParsed = occurs.kind === "parsed";
  const max = isParsed && isArray ? Infinity : occurs.max;
  const policy = isParsed ? "anyEmpty" : separators?.policy;
  const collector = new Collector(outer, element);
  const { count } = collector;
  const isRequired = occurs.min > 0 && code`${count} < ${occurs.min}`;
  const isUncertain = isParsed || occurs.min === 0 || code`${count} >= ${occurs.min}`;
  const seen = out.variable("seen", 0);
  const hasMore = max === Infinity || code`${seen} < ${max}`;
  const step = declareStep(outer, element, collector, { separators, isFull: not(hasMore), seen });

  const one = (leave: Code, next: Code) => {
    const place = collector.next(outer);
    const failing = collector.indexed(outer);
    out.lineIfUsed(seen, code`${seen}++;`);
    const saved = checkpoint(place, [element]);
    const led = separators ? out.constant("isLed", separators.leads) : true;
    const isStuck =
      separators?.isStuck(place, saved.start, led) ?? code`${position} === ${saved.start}`;
    const point = uncertainty(place, [element], initiatedIn !== undefined);
    const hasLead = separators !== undefined && separators.leads !== false;
    const contentStart = hasLead ? out.variable("contentStart", -1) : saved.start;
    let canBeAbsent = separators !== undefined;
    out.labelled("absent", (toAbsent) => {
      point.open(isUncertain);
      attempt(place, "attempt", (trial) => {
        separators?.before(trial);
        if (hasLead) out.line(code`${contentStart} = ${position};`);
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
        const { after, value } = parseOccurrence(trial, element, occasion);
        const isAbsent = all(
          isParsed ? not(isRequired) : isUncertain,
          addsNothing(trial, element, value, contentStart),
        );
        canBeAbsent ||= isAbsent !== false;
        out.if(isAbsent, () => {
          point.close();
          out.line(toAbsent);
        });
        if (isParsed && canVanish(element) && occurs.min > 0)
          trial.failIf(code`${value} === undefined`, "a value");
        separators?.after(after);
        point.close();
        separators?.notePresent(after);
        if (max === Infinity) collector.checkCount(failing, code`${count} + 1`);
        const ends = out.constant(
          "isStuck",
          all(isArray && canBeZeroLength(element), isUncertain, isStuck),
        );
        collector.add(trial, value);
        deliver(trial, element, value, step);
        if (isArray && canBeZeroLength(element)) out.if(ends, () => out.line(leave));
        out.line(next);
      });
      out.if(any(point.isFinal, not(isUncertain)), () => failing.exit());
      point.close();
      saved.restore();
      if (!separators) return out.line(leave);
      const missing = () => (policy === "never" ? failing.exit() : out.line(leave));
      if (hasLead) out.if(code`${contentStart} < 0`, missing);
      const isAtEnd = place.decided(
        "isAtEnd",
        code`${place.scope}.endsAt(${state}, ${contentStart})`,
        code`boolean`,
      );
      out.if(not(isAtEnd), missing);
      if (hasLead) place.moveTo(contentStart);
    });
    if (!canBeAbsent) return;
    if (separators) {
      const giveBack = () => {
        place.moveTo(saved.start);
        out.line(leave);
      };
      if (separators.position === "postfix" && policy === "never") separators.after(failing);
      else if (separators.position === "postfix") {
        const end = separators.match(place);
        out.if(code`${end} < 0`, giveBack);
        place.moveTo(end);
      } else if (policy === "anyEmpty") out.if(separators.isOwed(place, membership), giveBack);
      separators.noteAbsent(place, code`${position} > ${saved.start}`);
    }
    if (isArray) out.if(isStuck, () => out.line(leave));
  };

  out.labelled("occurrences", (leave) => {
    if (!isArray) return one(leave, leave);
    out.block(hasMore === true ? code`for (;;)` : code`while (${hasMore})`, () =>
      one(leave, code`continue;`),
    );
  });
  collector.finish(outer);
}
