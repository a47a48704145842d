import type { Value } from "../../runtime-min/core/simple-types.js";
import { heldType, type ValueType } from "../../generator/schema/value-type.js";
import type { DelimiterPolicy, Framing, Nil, SimpleContent } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import { heldAs, literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import {
  charsetOf,
  delimiterOf,
  fillByteFor,
  newLineFor,
  paddingOf,
} from "../expressions/settings.js";
import { fillRoom, type Room } from "../framing/lengths.js";
import { noteLength } from "../framing/measures.js";
import { writeTextField, type Field } from "./text.js";

/* Nil representations (sections 9.2.1 and 13.16). */

export type LiteralNil = Exclude<Nil, { kind: "logicalValue" }>;

export function literalNilOf({ nil }: { readonly nil: Nil | undefined }): LiteralNil | undefined {
  return nil?.kind === "logicalValue" ? undefined : nil;
}

/** The framing that a nil or empty element has. */
export function framingBy(framing: Framing, { initiator, terminator }: DelimiterPolicy): Framing {
  if (initiator === !!framing.initiator && terminator === !!framing.terminator) return framing;
  return {
    ...framing,
    initiator: initiator ? framing.initiator : undefined,
    terminator: terminator ? framing.terminator : undefined,
  };
}

/** Whether a parsed value, or a checked input, is one of a list. */
export function isAmong(
  place: Place,
  value: Operand,
  type: ValueType,
  values: readonly Value[],
): Operand {
  const isSpan = heldType(type) === "Uint8Array" && !place.unparses;
  const isPlain =
    heldType(type) !== "Uint8Array" && (heldType(type) !== "string" || type.primitive === "string");
  const tests = values.map((each) => {
    const other = literal(heldAs(each, type));
    if (Number.isNaN(each)) return code`Number.isNaN(${value})`;
    if (isPlain) return code`${value} === ${other}`;
    return code`${rt.compareValues}(${type.primitive}, ${isSpan ? place.sink.asBytes(value) : value}, ${other}) === 0`;
  });
  return any(...tests);
}

export function isLiteralNil(field: Field, nil: LiteralNil): Operand {
  const { place, end, valueStart, valueEnd } = field;
  const start = place.here;
  if (nil.kind === "literalCharacter") {
    const { literal: text, encoding, ignoreCase } = nil;
    const character = delimiterOf(place, {
      role: "literal",
      text,
      encoding,
      ignoreCase,
      newLine: "",
      canBeEmpty: false,
    });
    return code`${character}.fillsRange(${joined([place.bytes, start, end])})`;
  }
  const values = delimiterOf(place, nil.values);
  const matches = (from: Operand, to: Operand) =>
    code`${values}.matchesRange(${place.bytes}, ${from}, ${to})`;
  const { content } = place.term as { content: SimpleContent };
  const trims = content.representation.kind === "text" && content.representation.trims;
  return any(matches(valueStart, valueEnd), trims && matches(start, end));
}

export function writeLiteralNil(
  place: Place,
  content: SimpleContent,
  nil: LiteralNil,
  room: Room | undefined,
): void {
  const { state, position } = place;
  const { representation } = content;
  const { framing } = place.term;
  const start = place.out.constant("start", position);
  if (nil.kind === "literalCharacter") {
    const { literal: padCharacter, encoding } = nil;
    const pad = paddingOf(
      place,
      { padCharacter, encoding },
      charsetOf(place, encoding),
      "nilCharacter",
    );
    const operands = [state, position, "", pad, room!.length, room!.inCharacters, "left"];
    place.moveTo(code`${rt.writePadded}(${joined(operands)})`);
  } else {
    const [values, newLine] = [delimiterOf(place, nil.values), newLineFor(place, nil.values)];
    const hasRawBytes = typeof nil.values.text === "string" && nil.values.text.includes("%#r");
    if (representation.kind === "text" && !hasRawBytes) {
      const text = place.out.constant("nilText", code`${rt.literalOutput}(${values}, ${newLine})`);
      return writeTextField(place, representation, text, room, true);
    }
    const operands = [state, position, values, newLine, fillByteFor(place, framing)];
    place.moveTo(code`${rt.writeDelimiter}(${joined(operands)})`);
  }
  noteLength(place, "value", () => code`${position} - ${start}`);
  if (room) fillRoom(place, framing, start, room, content.encoding);
}
