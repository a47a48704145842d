import { invariant, withSeparator } from "../../generator/analysis/alignment.js";
import type { ElementTerm, Separator } from "../../generator/terms/term.js";
import { code, rt, type Code, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import type { OnInitiated } from "../framing/delimiters.js";
import { evaluateCount } from "../framing/lengths.js";
import { checkCount, checkEmptyItem } from "../framing/limits.js";
import { isStrictInDaffodil } from "../framing/occurrence-rules.js";
import type { Membership } from "../framing/separators.js";
import { isAmong } from "../values/nil.js";
import { noteStored } from "./assertions.js";
import { parseOccurrence } from "./parse-element.js";
import { recordLoopOf } from "./records.js";
import { followedBy } from "./sequel.js";
import { parseSpeculatively } from "./speculation.js";

/* Parsing all the occurrences of an element, with their separators (sections 14.2 and 16). */

/** What finding its initiator resolves for a term that is no point of uncertainty itself. */
export function resolveChoice(
  place: Place,
  { initiatedIn }: Membership,
  isFirst: Operand = true,
): OnInitiated {
  if (!initiatedIn) return undefined;
  const { out, state } = place;
  return () =>
    out.if(all(initiatedIn === "choice", isFirst), () =>
      out.line(code`${rt.discriminate}(${state});`),
    );
}

export function parseOnce(place: Place, element: ElementTerm, membership: Membership = {}): Place {
  const { separators } = membership;
  separators?.before(place);
  const attach =
    place.sink.leadsTo === element
      ? (value: Operand) => place.sink.store(place, element, value)
      : undefined;
  const occasion = { isRequired: true, onInitiated: resolveChoice(place, membership), attach };
  const inside = followedBy(place, (end) => separators?.after(end));
  const { after, value } = parseOccurrence(inside, element, occasion);
  separators?.after(after);
  place.sink.store(place, element, value);
  noteStored(place, element);
  separators?.afterCertain();
  return after;
}

/** Whether a parsed value ends its array. */
export function isStopValue(place: Place, element: ElementTerm, value: Operand): Operand {
  const { occurs, content, nillable } = element;
  if (occurs.kind !== "stopValue" || content.kind === "complex") return false;
  return all(
    !nillable || code`${value} !== null`,
    isAmong(place, value, content.type, occurs.values),
  );
}

/** occursCountKind "fixed", "expression" and "stopValue". */
function parseCounted(outer: Place, element: ElementTerm, membership: Membership): void {
  const { out } = outer;
  const { separators } = membership;
  const { occurs } = element;
  const own = outer.with({ term: element });
  const total =
    occurs.kind === "expression" ? evaluateCount(own, occurs.count, "occursCount") : occurs.max;
  const occurrences = outer.sink.occurrences(outer, element);
  const { count, repeats, keepsAll } = occurrences;
  const conclude = outer.sink.announce(outer, element);
  if (
    occurs.kind === "expression" &&
    repeats &&
    (keepsAll || outer.program.options.limitsRecordCount)
  ) {
    checkCount(outer, element, total);
  }
  const hasMore = occurs.kind === "stopValue" ? true : code`${occurrences.places} < ${total}`;
  const loop = recordLoopOf(outer, element, occurrences, membership);
  loop?.start({ hasMore }, occurs.kind !== "stopValue");
  const one = (turn: Place, leave: Code) => {
    const place = occurrences.indexed(turn);
    const start = place.mark("start");
    separators?.before(place);
    const { after, value } = parseOccurrence(place, element, {
      isRequired:
        occurs.kind === "expression" || occurs.kind === "stopValue"
          ? code`${count} < ${occurs.min}`
          : true,
      onInitiated: resolveChoice(place, membership, code`${count} === 0`),
      attach: occurrences.attach(place),
    });
    separators?.after(after);
    out.if(isStopValue(place, element, value), () => {
      separators?.notePresent(after);
      place.sink.pass(place, "stopValue", element);
      out.line(leave);
    });
    loop?.confirm(place, value);
    separators?.notePresent(after);
    // A limit on the array is no fault of one record.
    const whole = occurrences.indexed(outer);
    if (occurs.kind === "stopValue") {
      place.with({ term: element }).failIf(code`${place.position} === ${start}`, "a stop value");
      if (repeats && keepsAll) checkCount(whole, element, code`${count} + 1`);
    } else if (repeats) checkEmptyItem(whole, element, start);
    occurrences.append(place, value);
    loop?.deliver(place, value);
  };
  if (loop) loop.write({ hasMore }, one);
  else out.loop("occurrences", hasMore, (leave) => one(outer, leave));
  occurrences.finish(outer);
  conclude(count);
}

/** The place at the start of each occurrence. */
export function startOfEach(
  place: Place,
  element: ElementTerm,
  separator: Separator | undefined,
): Place {
  const isOnce = element.occurs.kind === "once";
  return place.with({
    residue: isOnce
      ? withSeparator(place.residue, separator)
      : invariant([element], place.residue, separator),
  });
}

export function parseOccurrences(
  outer: Place,
  element: ElementTerm,
  membership: Membership,
  separator?: Separator,
): void {
  const { occurs } = element;
  const { separators } = membership;
  const place = startOfEach(outer, element, separator);
  if (occurs.kind === "once") return void parseOnce(place, element, membership);
  separators?.beforeUncertain(place);
  const isSpeculative =
    occurs.kind === "parsed" ||
    (occurs.kind === "implicit" && occurs.min < occurs.max) ||
    (place.plan.tunables.daffodilCompatibility && isStrictInDaffodil(element, membership));
  (isSpeculative ? parseSpeculatively : parseCounted)(place, element, membership);
}
