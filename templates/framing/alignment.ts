import {
  afterAlignment,
  alignmentFillInBits,
  textAlignmentInBits,
} from "../../generator/analysis/alignment.js";
import type { Encoding, Framing } from "../../generator/terms/term.js";
import { code, joined, rt } from "../code/code.js";
import { all } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { fillByteFor } from "../expressions/settings.js";

/* Skips, alignment and bit order (section 12.1), in both directions. */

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
    place.require(code`${place.here} + ${lengthInBits}`, describeSkip(lengthInBits, what));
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
  const aligned = withinByte ? target : place.out.constant("aligned", target);
  place.require(aligned, "alignment fill");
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
  if (order === undefined || !place.plan.mixesBitOrders) return;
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
