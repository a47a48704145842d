import type { ElementTerm, Occurs, Separator } from "../../generator/terms/term.js";
import { canBeZeroLength, canOverflow, isOmissible } from "../../generator/terms/traits.js";
import { code, joined, Local, rt, type Operand } from "../code/code.js";
import { all } from "../code/conditions.js";
import { heldAs, literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { checkedInput } from "../expressions/inputs.js";
import { countMissing } from "../framing/limits.js";
import { withoutGaps } from "../framing/measures.js";
import type { Membership, Separators } from "../framing/separators.js";
import { suppressionOf } from "../framing/suppression.js";
import { isAmong } from "../values/nil.js";
import { startOfEach } from "./parse-occurrences.js";
import { unparseIfArriving, type ItemBounds } from "./records.js";
import { maxOccursOf } from "./shared.js";
import { unparseOccurrence } from "./unparse-element.js";

/* Unparsing all the occurrences of an element, with their separators (sections 14.2 and 16). */

function isAlwaysThere(occurs: Occurs): boolean {
  return (
    occurs.kind === "stopValue" ||
    (occurs.kind !== "parsed" && occurs.kind !== "expression" && occurs.min > 0)
  );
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
      if (place.plan.tunables.daffodilCompatibility) separators.noteStarted(place);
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
  const bounds = most < Infinity ? [least, maxOccursOf(place, element)] : least > 0 ? [least] : [];
  out.line(code`${state}.site = ${place.with({ term: element }).site()};`);
  const items = out.result(
    `${element.name}Items`,
    code`${rt.inputArray}(${joined([place.source.given(place, element), ...bounds])})`,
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
  const given = place.source.given(place, element);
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
    if (place.plan.tunables.daffodilCompatibility && separators.policy === "never")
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
      const at = place.with({ slot, occursIndex: code`${slot} + 1`, infoset: place.infoset.plain });
      refuseStopValue(at, element, item);
      one(
        at,
        item,
        occurs.kind === "parsed" || occurs.min === 0 || code`${slot} >= ${occurs.min}`,
        at.occursIndex,
      );
    };
    const length =
      unparseIfArriving(place.with({ term: element }), boundsOfItems(element), separators, each) ??
      unparseItems(place, element, each);
    pad(code`${maxOccursOf(place, element)} - ${length}`);
  } else {
    const value = out.constant(`given ${element.name}`, given);
    const present = () => {
      if (!canOverflow(element)) return one(place, value, true);
      const surplus = out.constant(
        "surplus",
        code`${rt.inputArray}(${place.source.surplus(place, element)})`,
      );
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
