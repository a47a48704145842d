import { isBigInteger } from "../../generator/schema/value-type.js";
import type { SimpleContent, Varint } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { any } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { align } from "../framing/alignment.js";
import { extentTo, type Extent } from "../framing/lengths.js";
import { requireExact } from "./exact-numbers.js";

/* dfdlc:varint: integers whose bytes show where they end. They start on a byte, as text does. */

const readers = {
  leb128: rt.readLeb128,
  signedLeb128: rt.readSignedLeb128,
  zigzag: rt.readZigzag,
  bigEndian: rt.readBigEndianVarint,
  berLength: rt.readBerLength,
};

export function findVarint(outer: Place, { form, maxBytes }: Varint): Extent {
  const place = align(outer, outer.term.framing, 8);
  const isBer = form === "berLength";
  const find = isBer ? rt.endOfBerLength : rt.endOfVarint;
  const end = place.decided("end", code`${find}(${place.state}, ${place.position}, ${maxBytes})`);
  const what = isBer ? "a definite BER length" : "a variable-length integer";
  place.failIf(code`${end} < 0`, `${what} that ends within ${maxBytes} byte(s)`);
  return extentTo(place, end);
}

export function readVarint(
  { place, end }: Extent,
  varint: Varint,
  content: SimpleContent,
): Operand {
  const { form, type } = varint;
  const { min, max } = type;
  const { out, term } = place;
  const range = joined([place.bytes, code`${place.position} / 8`, code`${end} / 8`]);
  const inexact = code`${readers[form]}(${range})`;
  const readExactly = code`${rt.readBigVarint}(${range}, ${form})`;
  const isSigned = form === "zigzag" || form === "signedLeb128";
  const checked = (hint: string, read: Operand, held: (bound: bigint) => Operand) => {
    const value = out.constant(hint, read);
    const isOutside = any(
      isSigned && min !== undefined && code`${value} < ${held(min)}`,
      max !== undefined && code`${value} > ${held(max)}`,
    );
    const bounds = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
    place.failIf(isOutside, `an integer ${bounds}`, code`String(${readExactly})`);
    return value;
  };
  if (!isBigInteger(type)) return checked(term.name!, inexact, Number);
  const small = out.constant(content.wideType ? term.name! : "small", inexact);
  if (!content.wideType) {
    const value = code`Number.isSafeInteger(${small}) ? BigInt(${small}) : ${readExactly}`;
    return checked(term.name!, value, BigInt);
  }
  requireExact(place, small, content.type, () => checked("exact", readExactly, BigInt));
  return small;
}

/** `value` is within the content's type. */
export function writeVarint(
  place: Place,
  varint: Varint,
  content: SimpleContent,
  value: Operand,
): void {
  const operands = joined([place.state, place.position, value, varint.form]);
  place.moveTo(
    isBigInteger(content.type)
      ? code`${rt.writeBigVarint}(${operands}, ${varint.maxBytes})`
      : code`${rt.writeVarint}(${operands})`,
  );
}
