import { numberLimits } from "../../generator/codecs/number-domain.js";
import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { ElementTerm, Representation, SimpleContent } from "../../generator/terms/term.js";
import { code, joined, rt, runtimeType, type Code, type Operand } from "../code/code.js";
import { any, either } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import type { Place } from "../context/place.js";
import { littleEndianOf } from "../expressions/settings.js";
import type { Extent } from "../framing/lengths.js";
import { requireExact } from "./exact-numbers.js";

/* Packed, BCD and IBM 4690 decimals (section 13.7.1.2). */

type PackedRepresentation = Representation & { readonly kind: "packed" };

/** The longest field whose digits a double holds exactly. */
const maxExactBits = 60;

function formatOf(place: Place, { format }: PackedRepresentation): Operand {
  return place.constant(
    `${format.rep}Format`,
    literal(format),
    code`${runtimeType("PackedFormat")}`,
  );
}

/** Whether the digits are little-endian. Daffodil reads delimited ones in order all the same. */
function isReversed(place: Place, { byteOrder }: PackedRepresentation): Operand {
  const { content, framing } = place.term as ElementTerm;
  const isDelimited = "length" in content && content.length.kind === "delimited";
  const ignoresOrder = isDelimited && !place.unparses && place.plan.tunables.daffodilCompatibility;
  return !ignoresOrder && littleEndianOf(place, byteOrder, !!framing.leastSignificantBitFirst);
}

function rangeOf(place: Place, lengthInBits: Operand): Operand {
  const isLowBitFirst = !!place.term.framing.leastSignificantBitFirst;
  return joined([place.bytes, place.here, lengthInBits, isLowBitFirst]);
}

function fieldOf({ place, lengthInBits }: Extent, representation: PackedRepresentation): Operand {
  const reversed = isReversed(place, representation);
  const copy = code`${rt.gatherPacked}(${rangeOf(place, lengthInBits)})`;
  const source = [either<Operand>(reversed, copy, place.bytes), either(reversed, 0, place.here)];
  return joined([...source, lengthInBits, formatOf(place, representation)]);
}

/** The operands for a field of whole bytes in the representation "packed". */
function bytesOf(
  { place, lengthInBits: bits }: Extent,
  representation: PackedRepresentation,
): Operand | undefined {
  const isInBytes = place.residue === 0 && typeof bits === "number" && bits > 0 && bits % 8 === 0;
  if (!isInBytes || representation.format.rep !== "packed" || isReversed(place, representation))
    return undefined;
  return joined([
    place.bytes,
    place.byteIndex(),
    place.byteIndex(bits / 8),
    formatOf(place, representation),
  ]);
}

function readNumber(extent: Extent, representation: PackedRepresentation): Operand {
  const bytes = bytesOf(extent, representation);
  return bytes
    ? code`${rt.readPackedBytes}(${bytes})`
    : code`${rt.readPackedNumber}(${fieldOf(extent, representation)})`;
}

/** The digits of a field that may need more than 31 bits. They may be rounded, or NaN. */
export function holdLongPacked(
  extent: Extent,
  representation: PackedRepresentation,
): Operand | undefined {
  const { place, lengthInBits } = extent;
  const bytes =
    typeof lengthInBits === "number" && lengthInBits > 40 && bytesOf(extent, representation);
  if (!bytes) return undefined;
  place.out.line(code`${rt.holdPackedBytes}(${bytes});`);
  return code`${rt.lastDigits}.unscaled`;
}

function describe({ format, signed }: PackedRepresentation): string {
  const article = !signed ? "an unsigned" : format.rep === "ibm4690Packed" ? "an" : "a";
  return `${article} ${format.rep} number`;
}

/** The readers refuse a wrong length as they do wrong digits, so only a failure tells which it was. */
function failIfMalformed(
  { place, lengthInBits: bits }: Extent,
  isMalformed: Operand,
  expected: string,
): void {
  const isWrongLength =
    typeof bits === "number" ? bits === 0 : code`${bits} === 0 || ${bits} % 4 !== 0`;
  place.out.if(isMalformed, () => {
    const message = "the length of packed data must be a positive multiple of 4 bits, but is ";
    place.refuseIf(isWrongLength, code`${message} + ${bits}`);
    place.failIf(true, expected);
  });
}

/** An optional minus sign and digits. Unless `isText`, a small value may be a `number`. */
export function readPackedDigits(
  extent: Extent,
  representation: PackedRepresentation,
  isText: boolean,
): Operand {
  const { place, lengthInBits } = extent;
  const { maxNumberDigits } = numberLimits(place.plan.tunables);
  const content = (place.term as ElementTerm).content as SimpleContent;
  const [reader, type] =
    isText || !place.plan.fast.hasSmallDigits(content)
      ? [rt.readPackedDigits, code`string | undefined`]
      : [rt.readPackedValue, code`number | string | undefined`];
  const read = code`${reader}(${joined([fieldOf(extent, representation), maxNumberDigits])})`;
  const digits =
    typeof lengthInBits === "number"
      ? place.out.constant("digits", read)
      : place.fallible("digits", type, read);
  const isNegative = !representation.signed && code`Number(${digits}) < 0`;
  failIfMalformed(extent, any(code`${digits} === undefined`, isNegative), describe(representation));
  return digits;
}

/** The unscaled value of a field that is short enough to be read as a `number`. */
export function readShortPacked(
  extent: Extent,
  representation: PackedRepresentation,
): Operand | undefined {
  const { place, lengthInBits } = extent;
  const digitBits = representation.format.rep === "packed" ? maxExactBits + 4 : maxExactBits;
  if (typeof lengthInBits !== "number" || lengthInBits > digitBits) return undefined;
  const value = place.out.constant("unscaled", readNumber(extent, representation));
  failIfMalformed(
    extent,
    representation.signed ? code`Number.isNaN(${value})` : code`!(${value} >= 0)`,
    describe(representation),
  );
  return value;
}

export function readPackedInteger(
  extent: Extent,
  representation: PackedRepresentation,
  type: ValueType,
): Operand {
  const { place, lengthInBits } = extent;
  const { min, max, primitive } = type;
  const expected = `${describe(representation)} in the range of xs:${primitive}`;
  if (!isBigInteger(type)) {
    const value = place.out.constant("number", readNumber(extent, representation));
    failIfMalformed(
      extent,
      code`!(${value} >= ${Number(min)} && ${value} <= ${Number(max)})`,
      expected,
    );
    return value;
  }
  const value = place.out.constant(
    "number",
    code`BigInt(${readPackedDigits(extent, representation, false)})`,
  );
  const isShort = typeof lengthInBits === "number" && lengthInBits <= maxExactBits;
  const bounds = [
    min !== undefined && code`${value} < ${min}`,
    max !== undefined && code`${value} > ${max}`,
  ];
  if (!isShort) place.failIf(any(...bounds), expected);
  return value;
}

/** An integer of `wideType` as a `number` of `type`, with no bigint on the way. */
export function readPackedAsNumber(
  extent: Extent,
  representation: PackedRepresentation,
  type: ValueType,
  wideType: ValueType,
): Operand {
  const { place } = extent;
  const value = place.out.constant(place.term.name!, readNumber(extent, representation));
  requireExact(place, value, type, () => readPackedInteger(extent, representation, wideType));
  return value;
}

export function writePacked(
  place: Place,
  representation: PackedRepresentation,
  digits: Operand,
  length: Operand | undefined,
): void {
  const { out } = place;
  const format = formatOf(place, representation);
  const checked = representation.signed ? digits : code`${rt.unsignedDigits}(${digits})`;
  const wanted = length ?? code`${rt.packedLengthInBits}(${digits}, ${format})`;
  const bits = typeof wanted === "number" ? wanted : out.constant("lengthInBits", wanted);
  place.reserve(bits);
  const write = (bytes: Operand, position: Operand) =>
    out.line(code`${rt.writePackedValue}(${joined([bytes, position, bits, checked, format])});`);
  const writeReversed = () => {
    const copy = out.constant("digits", code`${rt.packedCopyFor}(${bits})`);
    write(copy, 0);
    out.line(code`${rt.scatterPacked}(${copy}, ${rangeOf(place, bits)});`);
  };
  out.if(isReversed(place, representation), writeReversed, () => write(place.bytes, place.here));
  if (!place.run) out.line(code`${place.position} += ${bits};`);
}

/** Whether the digits of a field of whole bytes are now in `longDigits`. */
export function holdPackedDigits(
  { place, lengthInBits: bits }: Extent,
  representation: PackedRepresentation,
): Code | undefined {
  const isInBytes = place.residue === 0 && typeof bits === "number" && bits % 8 === 0;
  if (!isInBytes || isReversed(place, representation)) return undefined;
  const operands = [
    place.bytes,
    place.byteIndex(),
    place.byteIndex(bits / 8),
    formatOf(place, representation),
  ];
  return code`${rt.holdPackedDigits}(${joined(operands)})`;
}
