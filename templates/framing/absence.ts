import { evaluatesAtStart } from "../../generator/analysis/plan/formats/backtracking.js";
import type { ElementTerm, Framing } from "../../generator/terms/term.js";
import { addsElement, canBeZeroLength, canVanish } from "../../generator/terms/traits.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import type { Place } from "../context/place.js";

/*
 * An optional occurrence with no data of its own is absent (section 9.2.4). The expressions inside
 * it are then about nothing, so they must neither raise an error nor have an effect.
 */

/** Whether an occurrence that began at `start` is absent if it has no content and this framing. */
export function isAbsentIfEmpty(
  place: Place,
  element: ElementTerm,
  { initiator, terminator, trailingSkipInBits }: Framing,
  isRequired: Operand,
  start: Operand,
): Operand {
  return all(
    element.occurs.kind === "implicit" || element.occurs.kind === "parsed",
    !initiator && !terminator && trailingSkipInBits === 0 && canBeZeroLength(element),
    not(isRequired),
    code`${place.position} === ${start}`,
  );
}

/** After a failed attempt at `start`: lets the parser backtrack from a schema error in no data. */
export function forgiveIfAbsent(
  place: Place,
  element: ElementTerm,
  isOptional: Operand,
  start: Operand,
): void {
  const { out, state, scope } = place;
  if (element.content.kind !== "complex" || !evaluatesAtStart(element.content.type.group)) return;
  const operands = joined([state, scope, start]);
  const forgive = place.waits
    ? code`yield* ${rt.awaitAbsence}(${operands})`
    : place.plan.formats.hasDelimiters()
      ? code`${rt.forgiveIfAbsent}(${operands})`
      : code`${rt.forgiveIfAtLimit}(${state}, ${start})`;
  out.if(all(isOptional, code`${state}.aborted`), () => out.line(code`${forgive};`));
}

function hasChildren({ program }: Place, { content }: ElementTerm, node: Operand): Operand {
  if (content.kind !== "complex") return false;
  if (program.plan.tunables.daffodilCompatibility)
    return any(!!content.type.hasUnselected, code`${rt.hasChildElements}(${node}!)`);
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
