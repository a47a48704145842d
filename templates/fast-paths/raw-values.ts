import type { RawForm } from "../../generator/analysis/plan/direct.js";
import type { Constant } from "../../generator/codecs/plan.js";
import type { Codec, Conversion, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { code, Imported, joined, rt, type Code, type Operand } from "../code/code.js";
import { not } from "../code/conditions.js";
import type { RawTaker, RawValue } from "../context/infoset.js";
import type { Place } from "../context/place.js";
import { codecOf } from "../expressions/settings.js";
import type { Field } from "../values/text.js";
import { readValue } from "../values/values.js";
import { byteRangeOf, readSmallUnscaled } from "./quick-values.js";

/* Values that a sink takes in a raw form. See plan/direct.ts in the generator. */

/** Gives true, or what holds if the value was taken. Undefined if it cannot even be offered here. */
type Offer = (field: Field, content: SimpleContent, taker: RawTaker) => Operand | undefined;

/** Reads the field's bytes with a method of a codec. */
function readBy(field: Field, content: SimpleContent, codec: Codec, method: Code): Code {
  const { place } = field;
  const table = code`${new Imported(place.plan.fast.byteCharset(content)!)}.byteTable!`;
  const operands = joined([place.bytes, ...byteRangeOf(field, content), table]);
  return code`${codecOf(place, codec, content.type)}.${method}(${operands})`;
}

/** Offers a value where a quick path has found one. */
function offerIf({ out }: Place, isFound: Operand, taker: RawTaker, value: RawValue): Operand {
  const isTaken = out.assignable("isTaken", isFound);
  out.if(isTaken, () => {
    const condition = taker.raw(value);
    if (condition !== true) out.assign(isTaken, condition);
  });
  return isTaken;
}

function codecIn({ conversion }: SimpleContent): Codec {
  return (conversion as Conversion & { kind: "codec" }).codec;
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
    const unscaled = readSmallUnscaled(field, content);
    const scale = conversion.kind === "decimal" ? conversion.virtualPoint : 0;
    return unscaled && taker.raw({ kind: "scaled", unscaled, scale });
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

  halves({ place }, { representation }, taker) {
    if (place.residue !== 0 || representation.kind !== "integer") return undefined;
    if (typeof representation.byteOrder !== "string") return undefined;
    const isLittleEndian = representation.byteOrder === "littleEndian";
    const half = (accessor: Code, further: number) =>
      code`${place.view}.${accessor}(${joined([place.byteIndex(further), isLittleEndian || undefined])})`;
    const high = half(
      representation.signed ? code`getInt32` : code`getUint32`,
      isLittleEndian ? 4 : 0,
    );
    return taker.raw({ kind: "halves", high, low: half(code`getUint32`, isLittleEndian ? 0 : 4) });
  },

  calendar(field, content, taker) {
    const { out } = field.place;
    const fields = out.constant(
      "fields",
      readBy(field, content, codecIn(content), code`readFields`),
    );
    return offerIf(field.place, code`${fields} !== undefined`, taker, {
      kind: "calendar",
      fields: code`${fields}!`,
    });
  },
};

/** Whether the sink has been given the value, raw where that works and otherwise as it is. */
export function offerRaw(field: Field, element: ElementTerm, content: SimpleContent): boolean {
  const { place } = field;
  const taker = place.sink.rawTaker(place, element);
  const form = taker && place.plan.fast.rawForm(place.frame.type, element);
  const isTaken = form && offers[form](field, content, taker);
  if (isTaken === undefined) return false;
  place.out.if(not(isTaken), () => taker!.value(readValue(field, element, content)));
  return true;
}
