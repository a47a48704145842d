import { latin1Charset } from "../../runtime-min/charsets/index.js";
import type { Value } from "../../runtime-min/core/simple-types.js";
import { endOfParentElements } from "../../generator/terms/end-of-parent.js";
import { fixedLengthInBits } from "../../generator/terms/length.js";
import type { ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { canBeNull, canVanish, isPassedOver } from "../../generator/terms/traits.js";
import { code, type Operand } from "../code/code.js";
import { all, any, not } from "../code/conditions.js";
import { heldAs, literal } from "../code/literals.js";
import { takenRaw } from "../context/infoset.js";
import type { Place } from "../context/place.js";
import { charsetOf } from "../expressions/settings.js";
import { readQuickly } from "../fast-paths/quick-values.js";
import { offerRaw } from "../fast-paths/raw-values.js";
import { align, alignText, useBitOrder } from "../framing/alignment.js";
import { nullIfBad } from "../framing/bad-values.js";
import {
  extentTo,
  gapUnitOf,
  passExtent,
  planRoom,
  type PlannedRoom,
  type Room,
} from "../framing/lengths.js";
import { measuring } from "../framing/measures.js";
import { noteSlack } from "../framing/slack.js";
import { isAmong, isLiteralNil, type LiteralNil } from "../values/nil.js";
import { findText, measureField, scanCall, type Field } from "../values/text.js";
import { readValue } from "../values/values.js";
import { findVarint } from "../values/varint.js";
import { findExtent, unparsePrefixed } from "./length-prefixed.js";
import type { Occasion } from "./parse-element.js";

/* The content of a simple element, between its initiator and its terminator. */

export interface Parsed {
  readonly after: Place;
  /** Null is nil. Undefined is an empty representation that adds nothing to the infoset. */
  readonly value: Operand;
  /** Whether a complex element turned out absent, and so was left without its children. */
  readonly isAbsent?: Operand;
}

function findBinary(place: Place, { length, encoding }: SimpleContent): Field {
  // Binary data is no text in any encoding, so a delimiter may start at each of its bytes.
  const byBytes = { encoding: { ...encoding!, charset: latin1Charset } };
  const scan = () => scanCall(place, byBytes, charsetOf(place, byBytes.encoding), place.position);
  const extent =
    length.kind === "delimited"
      ? extentTo(place, place.decided("end", scan()))
      : length.kind === "varint"
        ? findVarint(place, length)
        : findExtent(place, length, encoding);
  return { ...extent, valueStart: extent.place.here, valueEnd: extent.end };
}

export function findField(place: Place, content: SimpleContent): Field {
  const { representation: text, length } = content;
  useBitOrder(place, place.term.framing);
  const field =
    text.kind === "text"
      ? findText(place, content, text, (aligned) =>
          findExtent(place, length, text.encoding, aligned),
        )
      : findBinary(place, content);
  place.sink.spans(field.place, field.end);
  return field;
}

export function isEmptyField({ place, lengthInBits, end }: Field): Operand {
  return typeof lengthInBits === "number" ? lengthInBits === 0 : code`${end} === ${place.position}`;
}

/** A value from the schema, as the infoset holds it. */
export function constantValue(
  place: Place,
  element: ElementTerm,
  content: SimpleContent,
  value: Value | null,
): Operand {
  const printed = literal(value === null ? null : heldAs(value, content.type));
  return value instanceof Uint8Array ? place.sink.holdBytes(place, element, printed) : printed;
}

export function valueTypeFor(place: Place, element: ElementTerm, occasion: Occasion): Operand {
  if (isPassedOver(element)) return code`unknown`;
  const type = place.sink.valueType(element);
  const vanishes = occasion.isUncertain && canVanish(element);
  return code`${type}${canBeNull(element) ? code` | null` : undefined}${vanishes ? code` | undefined` : undefined}`;
}

/** What an empty representation gives instead of a value, each with its condition. */
export function emptyOutcomes(
  place: Place,
  element: ElementTerm,
  content: SimpleContent,
  occasion: Occasion,
) {
  const { defaultValue } = element;
  const outcomes: [Operand, () => Operand][] = [];
  if (defaultValue !== undefined) {
    outcomes.push([
      occasion.isRequired,
      () => constantValue(place, element, content, defaultValue),
    ]);
  }
  if (canVanish(element)) outcomes.push([occasion.isUncertain ?? false, () => code`undefined`]);
  return outcomes;
}

/** `nil` is given if a nil has the same delimiters as any other value. */
export function parseSimple(
  outer: Place,
  element: ElementTerm,
  content: SimpleContent,
  occasion: Occasion,
  nil: LiteralNil | undefined,
): Parsed {
  const { out } = outer;
  const field = findField(outer, content);
  const { place } = field;
  measureField(field, content);
  noteSlack(place, field.end);
  const isEmpty = content.emptyPolicy ? false : isEmptyField(field);
  const outcomes: [Operand, () => Operand][] = emptyOutcomes(place, element, content, occasion).map(
    ([condition, value]) => [all(isEmpty, condition), value],
  );
  if (nil) outcomes.unshift([isLiteralNil(field, nil), () => code`null`]);
  const convert = (at: Place): Operand => {
    if (content.passedOver) {
      at.failIf(content.passedOver === "unlessEmpty" && isEmptyField(field), "content");
      return 0;
    }
    const own = { ...field, place: at };
    if (offerRaw(own, element, content)) return takenRaw;
    const value = readQuickly(own, element, content) ?? readValue(own, element, content);
    if (content.nil?.kind !== "logicalValue") return value;
    return out.constant(
      element.name,
      code`${isAmong(place, value, content.type, content.nil.values)} ? null : ${value}`,
    );
  };
  // An empty field is tried as the empty representation next, if that has other delimiters.
  const mayBeNull = !content.emptyPolicy || not(isEmptyField(field));
  const read = () =>
    nullIfBad(place, element, { start: place.here, end: field.end, mayBeNull }, convert);
  if (any(...outcomes.map(([condition]) => condition)) === false) {
    const value = read();
    return { value, after: passExtent(field) };
  }
  const value = out.variable(element.name, undefined, valueTypeFor(place, element, occasion));
  const choose = ([first, ...rest]: typeof outcomes): void => {
    if (!first) return out.assign(value, read());
    out.if(
      first[0],
      () => out.assign(value, first[1]()),
      () => choose(rest),
    );
  };
  choose(outcomes);
  return { value, after: passExtent(field) };
}

/** Gets the place where the value starts, and returns what writes it there. */
export type FieldWriter = (place: Place) => (room: Room | undefined) => void;

function roomOf(
  place: Place,
  element: ElementTerm,
  content: SimpleContent,
): PlannedRoom | undefined {
  const { representation } = content;
  const isFilled = representation.kind === "text" || representation.kind === "bytes";
  if (endOfParentElements(element).length === 0 || !isFilled)
    return planRoom(place, content.length);
  const end = code`${place.state}.parentEnd`;
  return {
    length: code`${end} - ${place.position}`,
    inCharacters: false,
    isKnown: code`${end} > 0`,
  };
}

/** While `isPending` holds there is no value to write, and only its room is kept. */
export function unparseSimple(
  outer: Place,
  element: ElementTerm,
  content: SimpleContent,
  writer: FieldWriter,
  isPending: Operand = false,
): Place {
  const { out, state, position } = outer;
  const { representation, length, encoding } = content;
  const isNumeric = representation.kind !== "text" && representation.kind !== "bytes";
  const fixedBits = fixedLengthInBits(length);
  const gap = () => out.line(code`${state}.leaveGap(${gapUnitOf(length, encoding)});`);
  const body = (start: Place): Place => {
    const place =
      representation.kind === "text"
        ? alignText(start, element.framing, representation.encoding)
        : align(start, element.framing, representation.kind === "varint" ? 8 : 1);
    const room = roomOf(place, element, content);
    const write = () => {
      const writeIn = writer(place);
      out.if(
        room?.isKnown ?? false,
        () => writeIn(room),
        () => {
          // The length of what is cut to fit depends on the room.
          const needsRoom =
            isNumeric || (representation.kind === "text" && representation.truncates);
          if (length.kind !== "expression" || !needsRoom) writeIn(undefined);
          if (length.kind === "expression") gap();
        },
      );
    };
    const keepRoom = () =>
      out.if(
        room && !room.inCharacters ? room.isKnown : false,
        () => {
          place.reserve(room!.length);
          if (!place.run) out.line(code`${position} += ${room!.length};`);
        },
        gap,
      );
    const whole = () => {
      out.if(isPending, keepRoom, write);
      return place.run ? place.advance(fixedBits!) : place.with({ residue: undefined });
    };
    return measuring(
      place,
      "content",
      encoding,
      isNumeric ? () => measuring(place, "value", encoding, whole) : whole,
    );
  };
  useBitOrder(outer, element.framing);
  if (length.kind !== "prefixed") return body(outer);
  unparsePrefixed(outer, length, encoding, body);
  return outer.with({ residue: undefined });
}
