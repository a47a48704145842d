import { plusBits } from "../../generator/analysis/alignment.js";
import { endOfParentElements } from "../../generator/terms/end-of-parent.js";
import type { Encoding, Expression, Framing, Length, Term } from "../../generator/terms/term.js";
import { code, joined, Local, rt, type Operand } from "../code/code.js";
import { endingInBox, watchingRest } from "./dropped.js";
import { evaluate, isPending, typedOf } from "../expressions/expressions.js";
import type { Place } from "../context/frame.js";
import { findMatchEnd } from "./length-pattern.js";
import { parsePrefix } from "../structure/length-prefixed.js";
import { charsetOf, fillByteFor, noDelimiters } from "../expressions/settings.js";
import { plus, times } from "../code/writer.js";

/* Content of specified length (section 12.3.7), in both directions. */

/** Data that is known to be there. It starts at `place`. */
export interface Extent {
  readonly place: Place;
  readonly lengthInBits: Operand;
  readonly end: Operand;
  /** Where the schema gives it so. */
  readonly lengthInBytes?: Operand;
}

export function extentTo(place: Place, end: Operand): Extent {
  return {
    place,
    end,
    lengthInBits: place.out.constant("length", code`${end} - ${place.position}`),
  };
}

/** The place after an extent. */
export function passExtent({ place, lengthInBits, end }: Extent): Place {
  if (typeof lengthInBits === "number") return place.advance(lengthInBits);
  place.moveTo(end);
  return place.with({ residue: undefined });
}

/** Evaluates dfdl:length or dfdl:occursCount. */
export function evaluateCount(place: Place, expression: Expression, hint: string): Operand {
  const { min } = typedOf(place, expression).type;
  const result = evaluate(place, expression, hint);
  // What follows takes a number for a length that the schema has been checked against.
  const count = typeof result === "number" ? place.out.variable(hint, result) : result;
  if (min !== undefined && min >= 0n) return count;
  const isNegative = isPending(place, expression) ? code`(${count} ?? 0) < 0` : code`${count} < 0`;
  place.refuseIf(isNegative, code`${`${expression.property} is negative: `} + ${count}`, "schema");
  return count;
}

function claimCharacters(place: Place, count: Operand, encoding: Encoding): Extent {
  const { state, position } = place;
  const call = code`${rt.skipCharacters}(${state}, ${charsetOf(place, encoding)}, ${position}, ${count})`;
  const end = place.decided("end", call);
  place.failIf(code`${end} < 0`, "character(s)", count);
  return extentTo(place, end);
}

export function describeBits(bits: number): string {
  return bits % 8 === 0 ? `${bits / 8} byte(s)` : `${bits} bit(s)`;
}

export function claimBits(place: Place, bits: Operand, unitInBits = 1): Extent {
  if (typeof bits === "number") {
    const end = plus(place.position, place.offsetInBits + bits);
    if (!place.run && bits > 0) place.require(end, place.site(describeBits(bits)));
    return { place, lengthInBits: bits, end };
  }
  const lengthInBits = bits instanceof Local ? bits : place.out.constant("lengthInBits", bits);
  const end = place.out.constant("end", code`${place.position} + ${lengthInBits}`);
  if (unitInBits % 8 === 0) place.require(end, place.site("byte(s)"), code`${lengthInBits} / 8`);
  else place.require(end, place.site("bit(s)"), lengthInBits);
  return { place, lengthInBits, end };
}

/**
 * Finds the content of an element whose length needs no scan for delimiters. `aligned` gives the
 * place where the content starts, after any prefix.
 */
export function findExtent(
  place: Place,
  length: Length,
  encoding: Encoding | undefined,
  aligned: (place: Place) => Place = (same) => same,
): Extent {
  const claim = (start: Place, count: Operand, unitInBits: number): Extent => {
    if (unitInBits === 0 && count !== 0) return claimCharacters(aligned(start), count, encoding!);
    const extent = claimBits(aligned(start), times(count, unitInBits), unitInBits);
    return unitInBits === 8 ? { ...extent, lengthInBytes: count } : extent;
  };
  switch (length.kind) {
    case "fixed":
      return claim(place, length.count, length.unitInBits);
    case "expression":
      return claim(place, evaluateCount(place, length.count, "length"), length.unitInBits);
    case "prefixed": {
      const { after, count } = parsePrefix(place, length);
      return claim(after, count, length.unitInBits);
    }
    case "pattern": {
      const start = aligned(place);
      return extentTo(start, findMatchEnd(start, length.pattern, encoding!).end);
    }
    default: {
      const start = aligned(place);
      const { state, out } = place;
      if (place.mode === "resumable") out.line(code`while (${state}.expectsMore) yield;`);
      else out.line(code`${state}.touchEnd();`);
      return extentTo(start, out.constant("end", code`${state}.limit`));
    }
  }
}

/** Parses what an extent holds, and passes over what is left. After a failure the box stays. */
export function parseInBox(extent: Extent, body: (inside: Place) => void): Place {
  const { place, end, lengthInBits } = extent;
  const { out, state } = place;
  const outer = out.result("outerBox", code`${state}.confine(${end})`);
  watchingRest(place, () => body(endingInBox(place.with({ scope: noDelimiters(place) }))));
  place.moveTo(code`${state}.limit`);
  out.line(code`${state}.confine(${outer});`);
  const isFixed = typeof lengthInBits === "number";
  return place.with({ residue: isFixed ? plusBits(place.residue, lengthInBits) : undefined });
}

/** The length that content is unparsed to. */
export interface Room {
  /** In bits, unless it is in characters whose width varies. */
  readonly length: Operand;
  readonly inCharacters: boolean;
}

/** A room that is there only if `isKnown` holds. */
export interface PlannedRoom extends Room {
  readonly isKnown: Operand;
}

/** Undefined if the content decides the length. */
export function planRoom(place: Place, length: Length): PlannedRoom | undefined {
  if (length.kind !== "fixed" && length.kind !== "expression") return undefined;
  const inCharacters = length.unitInBits === 0;
  const count =
    length.kind === "fixed" ? length.count : evaluateCount(place, length.count, "length");
  const mayWait = length.kind === "expression" && isPending(place, length.count);
  const isKnown = mayWait ? code`${count} !== undefined` : true;
  return { length: times(count, length.unitInBits || 1), inCharacters, isKnown };
}

/** What an unknown length is surely a multiple of. */
export function gapUnitOf(length: Length, encoding: Encoding | undefined): number {
  const unit = "unitInBits" in length ? length.unitInBits : 0;
  return (unit || encoding?.charset?.alignmentInBits || 1) % 8 === 0 ? 8 : 1;
}

/** Fills what is left of a room that began at `start`. */
export function fillRoom(
  place: Place,
  framing: Framing,
  start: Operand,
  { length, inCharacters }: Room,
  encoding: Encoding | undefined,
): void {
  const { state, position } = place;
  const fillByte = fillByteFor(place, framing);
  if (!inCharacters) {
    return place.moveTo(code`${rt.fillBox}(${joined([state, position, start, length, fillByte])})`);
  }
  const charset = charsetOf(place, encoding!);
  const used = code`${rt.countCharacters}(${joined([place.bytes, charset, start, position])})`;
  place.moveTo(
    code`${rt.fillCharacters}(${joined([state, position, charset, used, length, fillByte])})`,
  );
}

/** Unparses `content` and fills the rest of the room, if there is one. */
export function unparseInBox(
  place: Place,
  content: Term,
  room: PlannedRoom | undefined,
  box: { readonly encoding: Encoding | undefined; readonly gapUnitInBits: number },
  body: (inside: Place) => void,
): void {
  const { out, state, position } = place;
  const { framing } = place.term;
  const start = out.constant("start", position);
  const gaps = out.constant("gaps", code`${state}.gaps`);
  if (endOfParentElements(content).length > 0) {
    const isConstant = typeof room?.length === "number" && !room.inCharacters;
    out.line(code`${state}.parentEnd = ${isConstant ? plus(position, room.length) : 0};`);
  }
  body(place.with({ scope: noDelimiters(place) }));
  if (!room) return;
  const close = () => {
    out.line(code`${state}.site = ${place.site()};`);
    if (place.program.analysis.pending.size === 0 || room.inCharacters) {
      return fillRoom(place, framing, start, room, box.encoding);
    }
    const operands = [state, position, start, room.length, fillByteFor(place, framing), gaps];
    place.moveTo(code`${rt.closeBox}(${joined(operands)})`);
  };
  out.if(room.isKnown, close, () => out.line(code`${state}.leaveGap(${box.gapUnitInBits});`));
}
