import { invariant, withSeparator } from "../../generator/analysis/alignment.js";
import type { ElementTerm, Occurs, Separator } from "../../generator/terms/term.js";
import { canBeZeroLength, canOverflow, isOmissible } from "../../generator/terms/traits.js";
import { isStrictInDaffodil } from "./occurrence-rules.js";
import { code, joined, Local, rt, type Code, type Operand } from "../code/code.js";
import { Collector, isOnRoute, isRecord, store } from "../sinks/collector.js";
import { parseOccurrence, unparseOccurrence } from "./element.js";
import { countMissing } from "./expansion.js";
import type { Place } from "../context/frame.js";
import type { OnInitiated } from "../framing/framing.js";
import { checkedInput } from "../expressions/inputs.js";
import { evaluateCount } from "../framing/lengths.js";
import { heldAs, literal } from "../code/literals.js";
import { withoutGaps } from "../framing/measures.js";
import { isAmong } from "../values/nil.js";
import { unparseArrivingItems, type ItemBounds } from "../streaming/record-output.js";
import { RouteLoop } from "../streaming/record-loops.js";
import { declareStep, deliver, startRecords } from "../streaming/records.js";
import type { Membership, Separators } from "../framing/separators.js";
import { followedBy } from "./sequel.js";
import { parseSpeculatively } from "./speculation.js";
import { inputOf, surplusOf } from "../sinks/storage.js";
import { suppressionOf } from "../framing/suppression.js";
import { tracePass } from "../sinks/trace.js";
import { all, not } from "../code/writer.js";

/* All the occurrences of an element, with their separators (sections 14.2 and 16). */

/** What finding its initiator resolves for a term that is no point of uncertainty itself. */
export function resolveChoice(
  place: Place,
  { initiatedIn }: Membership,
  isFirst: Operand = true,
): OnInitiated {
  if (!initiatedIn) return undefined;
  const { out, state } = place;
  return () =>
    out.if(all(initiatedIn === "choice", isFirst), () => out.line(code`${state}.discriminate();`));
}

export function parseOnce(place: Place, element: ElementTerm, membership: Membership = {}): Place {
  const { separators } = membership;
  separators?.before(place);
  const attach = isOnRoute(place, element)
    ? (value: Operand) => store(place, element, value)
    : undefined;
  const occasion = { isRequired: true, onInitiated: resolveChoice(place, membership), attach };
  const inside = followedBy(place, (end) => separators?.after(end));
  const { after, value } = parseOccurrence(inside, element, occasion);
  separators?.after(after);
  store(place, element, value);
  place.onStored?.(element);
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
  const own = outer.with({ term: element, self: undefined });
  const total =
    occurs.kind === "expression" ? evaluateCount(own, occurs.count, "occursCount") : occurs.max;
  const collector = new Collector(outer, element);
  const { count } = collector;
  if (occurs.kind === "expression")
    collector.checkCount(outer, total, outer.program.options.limitsRecordCount);
  const hasMore = occurs.kind === "stopValue" ? true : code`${collector.places} < ${total}`;
  const step =
    occurs.kind === "stopValue"
      ? undefined
      : declareStep(outer, element, collector, { separators, isFull: not(hasMore) });
  const loop = RouteLoop.of(outer, element, collector, membership);
  startRecords(outer, element, separators, [count]);
  const one = (turn: Place, leave: Code) => {
    const place = collector.indexed(turn);
    const start = place.mark("start");
    separators?.before(place);
    const { after, value } = parseOccurrence(place, element, {
      isRequired:
        occurs.kind === "expression" || occurs.kind === "stopValue"
          ? code`${count} < ${occurs.min}`
          : true,
      onInitiated: resolveChoice(place, membership, code`${count} === 0`),
      attach: collector.attach(place),
    });
    separators?.after(after);
    out.if(isStopValue(place, element, value), () => {
      separators?.notePresent(after);
      tracePass(place, "stopValue");
      out.line(leave);
    });
    loop?.confirm(place, value);
    separators?.notePresent(after);
    // A limit on the array is no fault of one record.
    const whole = collector.indexed(outer);
    if (occurs.kind === "stopValue") {
      place.with({ term: element }).failIf(code`${place.position} === ${start}`, "a stop value");
      collector.checkCount(whole, code`${count} + 1`);
    } else collector.checkEmpty(whole, start);
    collector.add(place, value);
    deliver(place, element, value, step);
  };
  if (loop) loop.write({ hasMore }, one);
  else {
    out.labelled("occurrences", (leave) =>
      out.block(hasMore === true ? code`for (;;)` : code`while (${hasMore})`, () =>
        one(outer, leave),
      ),
    );
  }
  collector.finish(outer);
}

function isAlwaysThere(occurs: Occurs): boolean {
  return (
    occurs.kind === "stopValue" ||
    (occurs.kind !== "parsed" && occurs.kind !== "expression" && occurs.min > 0)
  );
}

/** The place at the start of each occurrence. */
function startOfEach(place: Place, element: ElementTerm, separator: Separator | undefined): Place {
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
    (place.program.analysis.tunables.daffodilCompatibility &&
      isStrictInDaffodil(element, membership));
  (isSpeculative ? parseSpeculatively : parseCounted)(place, element, membership);
}

/** Writes an occurrence with its separator, and takes both back where the policy says so. */
export function unparseSuppressibly(
  place: Place,
  separators: Separators | undefined,
  policy: Separator["policy"] | undefined,
  canSuppress: Operand,
  body: () => void,
): void {
  const { out, position } = place;
  if (!separators) return body();
  const start = out.constant("start", position);
  separators.before(place);
  const contentStart = out.constant("contentStart", position);
  const isKnown = withoutGaps(place);
  body();
  const isEmpty = all(
    policy !== "never",
    canSuppress,
    code`${position} === ${contentStart}`,
    isKnown,
  );
  const suppress = () => {
    if (policy === "anyEmpty") {
      // Daffodil puts an infix separator before the next occurrence all the same.
      if (place.program.analysis.tunables.daffodilCompatibility) separators.noteStarted(place);
      return place.moveTo(start);
    }
    separators.after(place);
    separators.noteAbsent(place, true);
  };
  out.if(isEmpty, suppress, () => {
    separators.after(place);
    separators.notePresent(place);
  });
}

/** The separators of the occurrences that a positional sequence lacks. */
function unparseMissing(place: Place, separators: Separators, count: Operand): void {
  const one = () => {
    separators.before(place);
    separators.after(place);
    separators.noteAbsent(place, true);
  };
  if (count === 1) return one();
  const left = new Local("missing");
  place.out.block(code`for (let ${left} = ${count}; ${left} > 0; ${left}--)`, one);
}

function boundsOfItems({ occurs, content, defaultValue }: ElementTerm): ItemBounds {
  const isBounded = occurs.kind === "fixed" || occurs.kind === "implicit";
  const isDefaulted =
    defaultValue !== undefined || (content.kind === "complex" && isOmissible(content.type.group));
  return {
    least: isBounded && !isDefaulted ? occurs.min : 0,
    most: isBounded ? occurs.max : Infinity,
    toppedUpTo: isBounded && isDefaulted ? occurs.min : 0,
  };
}

/** The loop over an array in the infoset. Returns the number of its items. */
function unparseItems(
  place: Place,
  element: ElementTerm,
  body: (slot: Local, item: Operand) => void,
): Operand {
  const { out, state } = place;
  const { least, most, toppedUpTo } = boundsOfItems(element);
  const bounds = most < Infinity ? [least, most] : least > 0 ? [least] : [];
  out.line(code`${state}.site = ${place.with({ term: element }).site()};`);
  const items = out.result(
    `${element.name}Items`,
    code`${rt.inputArray}(${joined([inputOf(place, element), ...bounds])})`,
  );
  const length =
    toppedUpTo > 0 ? code`Math.max(${items}.length, ${toppedUpTo})` : code`${items}.length`;
  const slot = new Local("slot");
  out.block(code`for (let ${slot} = 0; ${slot} < ${length}; ${slot}++)`, () =>
    body(slot, code`${items}[${slot}]`),
  );
  return length;
}

export function unparseOccurrences(
  outer: Place,
  element: ElementTerm,
  membership: Membership,
  separator?: Separator,
): void {
  const { occurs, content } = element;
  const { separators } = membership;
  const place = startOfEach(outer, element, separator);
  const { out } = place;
  const given = inputOf(place, element);
  if (occurs.kind === "once") {
    unparseSuppressibly(place, separators, "never", false, () =>
      unparseOccurrence(place, element, given),
    );
    return separators?.afterCertain();
  }
  if (element.hidden && !isAlwaysThere(occurs) && !separators) return;
  separators?.beforeUncertain(place);
  const { policy, coversRequired, isPadded } = suppressionOf(place, element, membership);
  const pad = (count: Operand) => {
    if (!separators || !isPadded) return;
    countMissing(place, element, count);
    const write = () => unparseMissing(place, separators, count);
    // Under never, Daffodil leaves out the infix separator after occurrences that are all missing.
    if (place.program.analysis.tunables.daffodilCompatibility && separators.policy === "never")
      separators.uncounted(place, write);
    else write();
  };
  const canVanish = canBeZeroLength(element) && !element.keepsEmpty;
  const one = (at: Place, value: Operand, isOptional: Operand, index?: Operand) =>
    unparseSuppressibly(at, separators, policy, all(canVanish, coversRequired || isOptional), () =>
      unparseOccurrence(at, element, value, index),
    );
  if (element.isArray) {
    const each = (slot: Local, item: Operand) => {
      const at = place.with({ slot, occursIndex: code`${slot} + 1`, route: [] });
      refuseStopValue(at, element, item);
      one(
        at,
        item,
        occurs.kind === "parsed" || occurs.min === 0 || code`${slot} >= ${occurs.min}`,
        at.occursIndex,
      );
    };
    const length = isRecord(place, element)
      ? unparseArrivingItems(
          place.with({ term: element }),
          boundsOfItems(element),
          separators,
          each,
        )
      : unparseItems(place, element, each);
    pad(code`${occurs.max} - ${length}`);
  } else {
    const value = out.constant(element.name, given);
    const present = () => {
      if (!canOverflow(element)) return one(place, value, true);
      const surplus = out.constant("surplus", code`${rt.inputArray}(${surplusOf(place, element)})`);
      const slot = new Local("slot");
      out.block(code`for (let ${slot} = 0; ${slot} <= ${surplus}.length; ${slot}++)`, () => {
        const item = out.constant("item", code`${slot} === 0 ? ${value} : ${surplus}[${slot} - 1]`);
        refuseStopValue(place, element, item);
        one(place.with({ slot }), item, true);
      });
    };
    out.if(
      !element.hidden && code`${value} !== undefined`,
      present,
      separators && isPadded ? () => pad(1) : undefined,
    );
  }
  if (occurs.kind === "stopValue" && content.kind !== "complex") {
    one(place.with({ slot: 0 }), literal(heldAs(occurs.values[0]!, content.type)), false);
  }
}

function refuseStopValue(
  place: Place,
  { occurs, content, nillable }: ElementTerm,
  given: Operand,
): void {
  if (occurs.kind !== "stopValue" || content.kind === "complex") return;
  const isStop = isAmong(place, checkedInput(given, content.type), content.type, occurs.values);
  place.refuseIf(
    all(!nillable || code`${given} !== null`, isStop),
    "an occurrence has the stop value",
  );
}
