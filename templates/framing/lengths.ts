import { describeBits } from "../../runtime-min/core/parse-state.js";
import type { Encoding, Expression, Framing, Length } from "../../generator/terms/term.js";
import { code, joined, Local, rt, type Operand } from "../code/code.js";
import { plus, times } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { isPending, typedOf } from "../expressions/context.js";
import { evaluate } from "../expressions/expressions.js";
import { charsetOf, fillByteFor } from "../expressions/settings.js";
import { findMatchEnd } from "./length-pattern.js";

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
    lengthInBits: place.out.constant("lengthInBits", code`${end} - ${place.position}`),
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

export function claimBits(place: Place, bits: Operand, unitInBits = 1): Extent {
  if (typeof bits === "number") {
    const end = plus(place.position, place.offsetInBits + bits);
    if (!place.run && bits > 0) place.require(end, describeBits(bits));
    return { place, lengthInBits: bits, end };
  }
  const lengthInBits = bits instanceof Local ? bits : place.out.constant("lengthInBits", bits);
  const end = place.out.constant("end", code`${place.position} + ${lengthInBits}`);
  if (unitInBits % 8 === 0) place.require(end, "byte(s)", code`${lengthInBits} / 8`);
  else place.require(end, "bit(s)", lengthInBits);
  return { place, lengthInBits, end };
}

/** A length, with what a prefix states in the place of the prefix. */
export type KnownLength =
  | Exclude<Length, { kind: "prefixed" }>
  | { readonly kind: "stated"; readonly unitInBits: number; readonly count: Operand };

/**
 * Finds the content of an element whose length needs no scan for delimiters. `aligned` gives the
 * place where the content starts.
 */
export function claimExtent(
  place: Place,
  length: KnownLength,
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
    case "stated":
      return claim(place, length.count, length.unitInBits);
    case "expression":
      return claim(place, evaluateCount(place, length.count, "length"), length.unitInBits);
    case "pattern": {
      const start = aligned(place);
      return extentTo(start, findMatchEnd(start, length.pattern, encoding!).end);
    }
    default: {
      const start = aligned(place);
      const { state, out } = place;
      if (place.waits) out.line(code`while (${rt.expectsMore}(${state})) yield;`);
      else out.line(code`${state}.touchEnd();`);
      return extentTo(start, out.constant("end", code`${state}.limit`));
    }
  }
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
  if (length.kind === "varint") return 8;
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
