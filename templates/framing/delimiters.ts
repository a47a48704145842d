import { afterDelimiter, join } from "../../generator/analysis/alignment.js";
import type { DelimiterSetting, Framing } from "../../generator/terms/term.js";
import { code, joined, rt, verbatim, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { delimiterOf, fillByteFor, newLineFor, withDelimiter } from "../expressions/settings.js";
import { useBitOrder } from "./alignment.js";

/* Initiators and terminators (section 12.2), in both directions. */

/** A delimiter with its expressions evaluated. */
export interface ReadyDelimiter {
  readonly setting: DelimiterSetting;
  readonly delimiter: Operand;
}

/**
 * What a failure says was expected. A space at its end stands for the element's name. The words for
 * an expression's value are made with the delimiter, so that a failure costs no more.
 */
export function describeDelimiter(
  { setting: { role, text }, delimiter }: ReadyDelimiter,
  side?: "before" | "after",
): Operand {
  if (typeof text !== "string") return code`${delimiter}.${verbatim(side ?? "named")}`;
  const name = role === "ending" ? "terminator" : role;
  return `the ${name} ${JSON.stringify(text.trim())}${side ? ` ${side} ` : ""}`;
}

export function prepareDelimiter(
  place: Place,
  setting: DelimiterSetting | undefined,
): ReadyDelimiter | undefined {
  return setting && { setting, delimiter: delimiterOf(place, setting) };
}

export function writeDelimiter(
  place: Place,
  framing: Framing,
  { setting, delimiter }: ReadyDelimiter,
): Place {
  const operands = [
    place.state,
    place.position,
    delimiter,
    newLineFor(place, setting),
    fillByteFor(place, framing),
  ];
  place.moveTo(code`${rt.writeDelimiter}(${joined(operands)})`);
  return place.with({ residue: afterDelimiter(place.residue, setting) });
}

/** What dfdl:initiatedContent does once an initiator is found. */
export type OnInitiated = (() => void) | undefined;

function processInitiator(place: Place, framing: Framing, onInitiated: OnInitiated): Place {
  const ready = prepareDelimiter(place, framing.initiator);
  if (!ready) return place;
  if (place.unparses) return writeDelimiter(place, framing, ready);
  const { setting, delimiter } = ready;
  const end = place.decided(
    "afterInitiator",
    code`${delimiter}.match(${place.state}, ${place.position})`,
  );
  place.failIf(code`${end} < 0`, describeDelimiter(ready));
  const canStayPut = setting.canBeEmpty || typeof setting.text !== "string";
  if (onInitiated && canStayPut) {
    const message = "initiatedContent is yes, so the initiator must not match zero-length data";
    place.refuseIf(code`${end} === ${place.position}`, message, "schema");
  }
  place.moveTo(end);
  onInitiated?.();
  return place.with({ residue: afterDelimiter(place.residue, setting) });
}

/** `place` has the terminator as its innermost delimiter. */
function processTerminator(
  place: Place,
  framing: Framing,
  terminator: ReadyDelimiter | undefined,
): Place {
  if (!terminator) return place;
  useBitOrder(place, framing);
  if (place.unparses) return writeDelimiter(place, framing, terminator);
  const { state, position } = place;
  const match = code`${place.scope}.matchInnermost(${state}, ${position})`;
  const end = place.decided("afterTerminator", match);
  const after = afterDelimiter(place.residue, terminator.setting);
  if (!framing.finalTerminatorCanBeMissing) {
    place.failIf(code`${end} < 0`, describeDelimiter(terminator));
    place.moveTo(end);
    return place.with({ residue: after });
  }
  const isAtEnd = place.decided(
    "isAtEnd",
    code`${end} < 0 && ${rt.isAtEndOfData}(${state}, ${position})`,
    code`boolean`,
  );
  place.failIf(code`${end} < 0 && !${isAtEnd}`, describeDelimiter(terminator));
  place.out.if(code`!${isAtEnd}`, () => place.moveTo(end));
  return place.with({ residue: join(place.residue, after) });
}

/** Processes `body` between a term's initiator and its terminator. */
export function delimited(
  place: Place,
  framing: Framing,
  onInitiated: OnInitiated,
  body: (inside: Place) => Place,
): Place {
  const started = processInitiator(place, framing, onInitiated);
  const terminator = prepareDelimiter(started, framing.terminator);
  const inside = terminator ? withDelimiter(started, terminator.delimiter, "terminated") : started;
  const { residue, offsetInBits } = body(inside);
  return processTerminator(inside.with({ residue, offsetInBits }), framing, terminator).with({
    scope: place.scope,
  });
}
