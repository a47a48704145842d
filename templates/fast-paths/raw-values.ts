import type { ZonedNumberFormat } from "../../runtime-min/numbers/zoned-number.js";
import type { RawForm } from "../../generator/analysis/plan/direct.js";
import type { Constant } from "../../generator/codecs/plan.js";
import type {
  Codec,
  Conversion,
  ElementTerm,
  SimpleContent,
  TextRepresentation,
} from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import { not } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { RawTaker, RawValue } from "../context/infoset.js";
import type { Place } from "../context/place.js";
import { decoderOf } from "../expressions/plain-text.js";
import { codecOf } from "../expressions/settings.js";
import { holdLongPacked, holdPackedDigits } from "../values/packed.js";
import type { Field } from "../values/text.js";
import { readValue } from "../values/values.js";
import { byteRangeOf, readSmallUnscaled } from "./quick-values.js";

/* Values that a sink takes in a raw form. See plan/direct.ts in the generator. */

/** Gives true, or what holds if the value was taken. Undefined if it cannot even be offered here. */
type Offer = (field: Field, content: SimpleContent, taker: RawTaker) => Operand | undefined;

/** Reads the field's bytes with a method of a codec. */
function readBy(field: Field, content: SimpleContent, codec: Codec, method: Code): Code {
  const { place } = field;
  const table = code`${decoderOf(place, place.plan.fast.byteCharset(content)!)}.byteTable!`;
  const operands = joined([place.bytes, ...byteRangeOf(field, content), table]);
  return code`${codecOf(place, codec, content.type)}.${method}(${operands})`;
}

/** Offers a value where a quick path has found one. */
function offerIf(
  { out }: Place,
  isFound: Operand,
  taker: RawTaker,
  value: RawValue,
  hint = "isTaken",
): Operand {
  const isTaken = out.assignable(hint, isFound);
  out.if(isTaken, () => {
    const condition = taker.raw(value);
    if (condition !== true) out.assign(isTaken, condition);
  });
  return isTaken;
}

function codecIn({ conversion }: SimpleContent): Codec {
  return (conversion as Conversion & { kind: "codec" }).codec;
}

/** The halves of a binary integer of 64 bits, if it lies on a byte in a constant order. */
function halvesOf({ place }: Field, { representation }: SimpleContent) {
  if (place.residue !== 0 || representation.kind !== "integer") return undefined;
  if (typeof representation.byteOrder !== "string") return undefined;
  const isLittleEndian = representation.byteOrder === "littleEndian";
  const half = (accessor: Code, further: number) =>
    code`${place.view}.${accessor}(${joined([place.byteIndex(further), isLittleEndian || undefined])})`;
  return {
    high: half(representation.signed ? code`getInt32` : code`getUint32`, isLittleEndian ? 4 : 0),
    low: half(code`getUint32`, isLittleEndian ? 0 : 4),
  };
}

/** The digits of a long field, which are exact only if the value is small enough. */
function readWideUnscaled(field: Field, content: SimpleContent): Operand | undefined {
  const { representation } = content;
  if (representation.kind === "packed") return holdLongPacked(field, representation);
  const halves = field.place.plan.fast.hasSmallDigits(content)
    ? undefined
    : halvesOf(field, content);
  return halves && code`${halves.high} * 2 ** 32 + ${halves.low}`;
}

function offerFields({ place }: Field, taker: RawTaker, read: Code): Operand {
  const fields = place.out.constant("fields", read);
  return offerIf(place, code`${fields} !== undefined`, taker, {
    kind: "calendar",
    fields: code`${fields}!`,
  });
}

const offers: Readonly<Record<RawForm, Offer>> = {
  text(field, content, taker) {
    const [from, to] = byteRangeOf(field, content);
    return taker.raw({
      kind: "text",
      charset: field.place.plan.fast.byteCharset(content)!,
      from,
      to,
    });
  },

  utf16(field, content, taker) {
    const [from, to] = byteRangeOf(field, content);
    const { charset } = (content.representation as TextRepresentation).encoding;
    return taker.raw({ kind: "utf16", isLittleEndian: charset!.name.endsWith("LE"), from, to });
  },

  packedCalendar(field, content, taker) {
    const { representation, type } = content;
    const isHeld = representation.kind === "packed" && holdPackedDigits(field, representation);
    if (!isHeld) return undefined;
    const codec = codecIn(content);
    const { packedDigits } = codec.format as { readonly packedDigits: number };
    const read = code`${rt.fieldsOfDigits}(${codecOf(field.place, codec, type)}, ${packedDigits})`;
    return offerFields(field, taker, code`${isHeld} ? ${read} : undefined`);
  },

  bytes({ place, lengthInBits, lengthInBytes }, _content, taker) {
    if (place.residue !== 0) return undefined;
    const count =
      typeof lengthInBits === "number"
        ? lengthInBits / 8
        : (lengthInBytes ?? code`${lengthInBits} / 8`);
    return taker.raw({ kind: "bytes", from: place.byteIndex(), count });
  },

  binaryDigits(field, content, taker) {
    const { conversion } = content;
    const scale = conversion.kind === "decimal" ? conversion.virtualPoint : 0;
    const read = readWideUnscaled(field, content);
    if (!read) {
      const unscaled = readSmallUnscaled(field, content);
      return unscaled && taker.raw({ kind: "scaled", unscaled, scale });
    }
    const wide = field.place.out.constant("unscaled", read);
    const isSigned = "signed" in content.representation && content.representation.signed;
    const isExact = code`${wide} >= ${isSigned ? code`-999_999_999_999_999` : 0} && ${wide} < 1e15`;
    return offerIf(field.place, isExact, taker, { kind: "scaled", unscaled: wide, scale });
  },

  textDigits(field, content, taker) {
    const codec = codecIn(content);
    const format = codec.format as { readonly domain: Record<string, Constant> };
    const givingDigits = {
      ...codec,
      format: { ...format, domain: { ...format.domain, givesDigits: true } },
    };
    const isFound = code`${readBy(field, content, givingDigits, code`read`)} !== undefined`;
    const [unscaled, scale] = [code`${rt.lastDigits}.unscaled`, code`${rt.lastDigits}.scale`];
    return offerIf(field.place, isFound, taker, { kind: "scaled", unscaled, scale });
  },

  halves(field, content, taker) {
    const halves = halvesOf(field, content);
    return halves && taker.raw({ kind: "halves", ...halves });
  },

  calendar(field, content, taker) {
    return offerFields(field, taker, readBy(field, content, codecIn(content), code`readFields`));
  },

  epoch(field, content, taker) {
    const { place, lengthInBits } = field;
    const halves = lengthInBits === 64 ? halvesOf(field, content) : undefined;
    const seconds = lengthInBits === 32 ? readSmallUnscaled(field, content) : undefined;
    const count = seconds && place.out.constant("seconds", seconds);
    const operands = halves
      ? code`${halves.high}, ${halves.low} | 0`
      : count && code`${count} >> 31, ${count}`;
    const codec = codecOf(place, codecIn(content), content.type);
    return operands && offerFields(field, taker, code`${codec}.fieldsOf(${operands})`);
  },
};

/** Whether the field's digits are now in `longDigits`. */
function holdDigits(field: Field, content: SimpleContent): Code | undefined {
  const { place, lengthInBits } = field;
  const { representation } = content;
  if (representation.kind === "packed") return holdPackedDigits(field, representation);
  if (representation.kind === "integer") {
    const halves = lengthInBits === 64 ? halvesOf(field, content) : undefined;
    return (
      halves &&
      code`${rt.holdHalves}(${halves.high} | 0, ${halves.low} | 0, ${representation.signed})`
    );
  }
  const { signPosition, overpunched } = codecIn(content).format as ZonedNumberFormat;
  const holder = place.built(
    "zonedDigits",
    code`${rt.zonedDigitsHolder}(${literal({ signPosition, overpunched })})`,
  );
  const table = code`${decoderOf(place, place.plan.fast.byteCharset(content)!)}.byteTable!`;
  return code`${holder}(${joined([place.bytes, ...byteRangeOf(field, content), table])})`;
}

/** A second offer, for a number that was too long for the first. */
function offerLong(field: Field, content: SimpleContent, taker: RawTaker): Operand {
  const long = field.place.plan.fast.longNumber(content);
  const isHeld = long && holdDigits(field, content);
  if (!long || !isHeld) return false;
  const isFound = code`${isHeld} && ${rt.fitsDigits}(${long.digits}, ${long.isSigned})`;
  return offerIf(
    field.place,
    isFound,
    taker,
    { kind: "digits", scale: long.scale },
    "areDigitsTaken",
  );
}

/** Whether the sink has been given the value, raw where that works and otherwise as it is. */
export function offerRaw(field: Field, element: ElementTerm, content: SimpleContent): boolean {
  const { place } = field;
  const taker = place.sink.rawTaker(place, element);
  const form = taker && place.plan.fast.rawForm(place.frame.type, element);
  const isTaken = form && offers[form](field, content, taker);
  if (!form || (isTaken === undefined && !place.plan.fast.longNumber(content))) return false;
  place.out.if(not(isTaken ?? false), () =>
    place.out.if(not(offerLong(field, content, taker)), () =>
      taker.value(readValue(field, element, content)),
    ),
  );
  return true;
}
