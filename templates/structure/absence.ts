import type { ElementTerm, Framing } from "../../generator/terms/term.js";
import { anywhereWithin, canBeZeroLength } from "../../generator/terms/traits.js";
import { code, rt, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { all, not } from "../code/writer.js";

/*
 * An optional occurrence with no data of its own is absent (section 9.2.4). The expressions inside
 * it are then about nothing, so they must neither raise an error nor have an effect.
 */

const hasExpressions = anywhereWithin(({ expressions }) =>
  expressions.some(({ directions }) => directions.includes("parse")),
);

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
  if (element.content.kind !== "complex" || !hasExpressions(element.content.type.group)) return;
  out.if(
    all(isOptional, code`${state}.aborted`, code`${rt.isSchemaErrorAt}(${state}, ${start})`),
    () => {
      const isAtEnd = place.decided(
        "isAtEnd",
        code`${scope}.endsAt(${state}, ${start})`,
        code`boolean`,
      );
      out.if(isAtEnd, () => out.line(code`${rt.forgive}(${state});`));
    },
  );
}
