import {
  afterAlignment,
  afterDelimiter,
  alignmentFillInBits,
  join,
  textAlignmentInBits,
} from "../../generator/analysis/alignment.js";
import type { DelimiterSetting, Encoding, Framing } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import { delimiterOf, fillByteFor, newLineFor, withDelimiter } from "../expressions/settings.js";
import { all } from "../code/writer.js";

/* Skips, alignment, initiators and terminators (sections 12.1 and 12.2), in both directions. */

/** The length of alignment fill is not always known beforehand, so it is never given. */
export function describeSkip(lengthInBits: number, what: string): string {
  return what === "alignment fill" ? what : `${lengthInBits} bit(s) of ${what}`;
}

/** Passes over bits, or fills them. */
export function skip(place: Place, framing: Framing, lengthInBits: number, what: string): Place {
  if (lengthInBits === 0) return place;
  if (place.unparses) {
    const operands = joined([place.state, place.here, lengthInBits, fillByteFor(place, framing)]);
    place.out.line(code`${rt.writeFill}(${operands});`);
  } else if (!place.run) {
    place.require(
      code`${place.here} + ${lengthInBits}`,
      place.site(describeSkip(lengthInBits, what)),
    );
  }
  return place.advance(lengthInBits);
}

function alignAtRunTime(place: Place, framing: Framing, alignmentInBits: number): void {
  const { state, position } = place;
  if (place.unparses) {
    const operands = joined([state, position, alignmentInBits, fillByteFor(place, framing)]);
    return place.moveTo(code`${rt.writeAlignment}(${operands})`);
  }
  const withinByte = 8 % alignmentInBits === 0;
  const target = withinByte
    ? code`${rt.alignUp}(${position}, ${alignmentInBits})`
    : code`${rt.alignUp}(${position} + ${state}.origin, ${alignmentInBits}) - ${state}.origin`;
  const aligned = place.out.constant("aligned", target);
  place.require(aligned, place.site("alignment fill"));
  place.moveTo(aligned);
}

export function align(place: Place, framing: Framing, alignmentInBits: number): Place {
  const fill = alignmentFillInBits(place.residue, alignmentInBits);
  if (fill !== undefined) return skip(place, framing, fill, "alignment fill");
  alignAtRunTime(place, framing, alignmentInBits);
  return place.with({ residue: afterAlignment(place.residue, alignmentInBits) });
}

/** The mandatory alignment of text (section 12.1.2). */
export function alignText(place: Place, framing: Framing, encoding: Encoding): Place {
  const alignmentInBits = textAlignmentInBits(encoding);
  if (framing.isManual && alignmentInBits > 1 && place.residue !== 0 && !place.run) {
    const message = "the text is not aligned as its encoding needs, and alignmentKind is manual";
    place.refuseIf(code`${place.position} % ${alignmentInBits} !== 0`, message);
  }
  return align(place, framing, alignmentInBits);
}

/** Tracks the bit order where it varies, for it may change only between bytes (section 11.4.2). */
export function useBitOrder(place: Place, { leastSignificantBitFirst: order }: Framing): void {
  if (order === undefined || !place.program.analysis.mixesBitOrders) return;
  const current = code`${place.state}.leastSignificantBitFirst`;
  if (place.residue !== 0) {
    const isSure = place.unparses ? code`${place.state}.gapUnitInBits % 8 === 0` : true;
    const changes = all(
      order ? code`!${current}` : current,
      code`(${place.here}) % 8 !== 0`,
      isSure,
    );
    place.refuseIf(changes, "bitOrder can change only on a byte boundary", "schema");
  }
  place.out.line(code`${current} = ${order};`);
}

/** What comes before a term's initiator. */
export function leadIn(place: Place, framing: Framing): Place {
  const aligned = align(
    skip(place, framing, framing.leadingSkipInBits, "leadingSkip"),
    framing,
    framing.alignmentInBits,
  );
  if (framing.initiator) useBitOrder(aligned, framing);
  return aligned;
}

export function leadOut(place: Place, framing: Framing): Place {
  return skip(place, framing, framing.trailingSkipInBits, "trailingSkip");
}

export function describeDelimiter({ role, text }: DelimiterSetting): string {
  const name = role === "ending" ? "terminator" : role;
  return `the ${name} ${typeof text === "string" ? JSON.stringify(text.trim()) : text.source.text.trim()}`;
}

/** A delimiter with its expressions evaluated. */
export interface ReadyDelimiter {
  readonly setting: DelimiterSetting;
  readonly delimiter: Operand;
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
  place.failIf(code`${end} < 0`, describeDelimiter(setting));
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
    place.failIf(code`${end} < 0`, describeDelimiter(terminator.setting));
    place.moveTo(end);
    return place.with({ residue: after });
  }
  const isAtEnd = place.decided(
    "isAtEnd",
    code`${end} < 0 && ${rt.isAtEndOfData}(${state}, ${position})`,
    code`boolean`,
  );
  place.failIf(code`${end} < 0 && !${isAtEnd}`, describeDelimiter(terminator.setting));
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
  const inside = terminator ? withDelimiter(started, terminator.delimiter) : started;
  const { residue, offsetInBits } = body(inside);
  return processTerminator(inside.with({ residue, offsetInBits }), framing, terminator).with({
    scope: place.scope,
  });
}
