import type { Charset } from "../../runtime-min/charsets/charset.js";
import { isTrimmed } from "../../generator/analysis/plan/values.js";
import type { Codec, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { code, Declaration, joined, Local, rt, type Code, type Operand } from "../code/code.js";
import { decoderOf } from "../expressions/plain-text.js";
import { codecOf, isQuick } from "../expressions/settings.js";
import { readInteger } from "../values/binary-integer.js";
import { readShortPacked } from "../values/packed.js";
import type { Field } from "../values/text.js";
import { readByCodec, scaled } from "../values/values.js";
import { readRepeated } from "./repeated-strings.js";

/* Values that are made straight from their bytes, with no text or bigint between. */

/** The indexes of the first byte of a field's text and of the one after it. */
export function byteRangeOf(
  { place, lengthInBits, valueStart, valueEnd }: Field,
  content: SimpleContent,
): [Operand, Operand] {
  if (place.residue === 0 && typeof lengthInBits === "number" && !isTrimmed(content)) {
    return [place.byteIndex(), place.byteIndex(lengthInBits / 8)];
  }
  const inBytes = (position: Operand) =>
    position instanceof Local ? code`${position} / 8` : code`(${position}) / 8`;
  return [inBytes(valueStart), inBytes(valueEnd)];
}

/** What a codec's quick path makes of the field: undefined where the text must be parsed. */
function quickCall(field: Field, content: SimpleContent, codec: Operand, charset: Charset): Code {
  const { place, lengthInBits } = field;
  const table = code`${decoderOf(place, charset)}.byteTable!`;
  const isFixed = place.residue === 0 && typeof lengthInBits === "number" && !isTrimmed(content);
  if (isFixed && lengthInBits === 8 && codec instanceof Declaration) {
    const values = place.built("valueOfByte", code`${rt.readEachByte}(${codec}, ${table})`);
    return code`${values}[${place.bytes}[${place.byteIndex()}]!]`;
  }
  return code`${codec}.read(${joined([place.bytes, ...byteRangeOf(field, content), table])})`;
}

function readByQuickCodec(
  field: Field,
  element: ElementTerm,
  content: SimpleContent,
  setting: Codec,
): Operand | undefined {
  const { place } = field;
  const { out } = place;
  const charset = isQuick(setting) && place.plan.fast.byteCharset(content);
  if (!charset) return undefined;
  const codec = codecOf(place, setting, content.type);
  const value = out.variable(element.name, quickCall(field, content, codec, charset));
  out.if(code`${value} === undefined`, () =>
    out.assign(value, readByCodec(field, element, content, setting, { codec, hint: "parsed" })),
  );
  return value;
}

/** The digits of a binary decimal as a `number`, where they surely fit one. */
export function readSmallUnscaled(field: Field, content: SimpleContent): Operand | undefined {
  const { representation } = content;
  if (!field.place.plan.fast.hasSmallDigits(content)) return undefined;
  if (representation.kind === "packed") return readShortPacked(field, representation);
  return representation.kind === "integer" ? readInteger(field, representation) : undefined;
}

/** Undefined where the general code must read the value. */
export function readQuickly(
  field: Field,
  element: ElementTerm,
  content: SimpleContent,
): Operand | undefined {
  const { conversion } = content;
  if (conversion.kind === "codec")
    return readByQuickCodec(field, element, content, conversion.codec);
  if (conversion.kind === "none") return readRepeated(field, element, content);
  if (conversion.kind !== "decimal") return undefined;
  const unscaled = readSmallUnscaled(field, content);
  return unscaled && scaled(field.place, rt.decimalFromNumber, unscaled, conversion.virtualPoint);
}
