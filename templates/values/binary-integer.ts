import { isBigInteger, type ValueType } from "../../generator/schema/value-type.js";
import type { Representation } from "../../generator/terms/term.js";
import { code, joined, rt, verbatim, type Code, type Operand } from "../code/code.js";
import { hex } from "../code/literals.js";
import { isContiguous, readWindow, type Window } from "../context/bit-windows.js";
import type { Place } from "../context/place.js";
import { littleEndianOf } from "../expressions/settings.js";
import type { Extent } from "../framing/lengths.js";
import { requireExact } from "./exact-numbers.js";

/* Base-2 integers of any width, byte order and bit order (section 13.7.1). */

export type IntegerRepresentation = Representation & { readonly kind: "integer" };

function isLeastFirst({ term }: Place): boolean {
  return term.framing.leastSignificantBitFirst === true;
}

function windowOf(place: Place, bits: Operand, littleEndian: Operand): Window | undefined {
  if (typeof bits !== "number" || place.residue === undefined) return undefined;
  return { bits, skipped: place.residue, littleEndian, leastFirst: isLeastFirst(place) };
}

/** The name of the DataView accessor for a whole number of aligned bytes. */
function accessorOf({ bits, skipped }: Window, signed: boolean): string | undefined {
  if (skipped !== 0 || ![8, 16, 32, 64].includes(bits)) return undefined;
  return `${bits === 64 ? "Big" : ""}${signed ? "Int" : "Uint"}${bits}`;
}

function orderOperand({ bits, littleEndian }: Window): Operand | undefined {
  return bits === 8 || littleEndian === false ? undefined : littleEndian;
}

function readNumber(place: Place, bits: Operand, littleEndian: Operand): Code {
  const window = windowOf(place, bits, littleEndian);
  if (window && isContiguous(window)) return readWindow(place, window);
  if (window?.skipped === 0 && (bits === 40 || bits === 48) && typeof littleEndian === "boolean") {
    const highBytes = bits / 8 - 4;
    const [high, low] = littleEndian ? [4, 0] : [0, highBytes];
    const read = (width: number, ahead: number) =>
      readWindow(place, { ...window, bits: width, leastFirst: littleEndian && width > 8 }, ahead);
    return code`(${read(highBytes * 8, high)} * 2 ** 32 + ${read(32, low)})`;
  }
  if (bits === 1) {
    return code`${rt.readBit}(${joined([place.bytes, place.here, isLeastFirst(place) ? 0 : 7])})`;
  }
  const field = joined([place.bytes, place.here, bits]);
  if (isLeastFirst(place)) return code`${rt.readBitsLsbf}(${field})`;
  if (littleEndian === false) return code`${rt.readBitsMsbf}(${field})`;
  return code`${rt.readOrderedBits}(${field}, ${littleEndian})`;
}

export function readBigUnsigned(place: Place, bits: Operand, littleEndian: Operand): Code {
  return code`${rt.readBigBits}(${joined([place.bytes, place.here, bits, littleEndian, isLeastFirst(place)])})`;
}

/** A length that is not a constant is checked against the type's. */
export function checkLength(place: Place, bits: Operand, min: number, max: number): void {
  if (typeof bits === "number" && bits >= min && bits <= max) return;
  const allowed = min === max ? `${min}` : `from ${min} to ${max}`;
  const message = code`${`the length must be ${allowed} bits, but is `} + ${bits}`;
  const isOutside =
    min === max ? code`${bits} !== ${min}` : code`${bits} < ${min} || ${bits} > ${max}`;
  place.refuseIf(isOutside, message);
}

export function readInteger(
  { place, lengthInBits: bits }: Extent,
  representation: IntegerRepresentation,
): Code {
  const { signed, type, minBits, maxBits } = representation;
  checkLength(place, bits, minBits, maxBits);
  const littleEndian = littleEndianOf(place, representation.byteOrder, isLeastFirst(place));
  const window = windowOf(place, bits, littleEndian);
  const accessor = window && accessorOf(window, signed);
  if (accessor && accessor !== "Uint8") {
    return code`${place.view}.get${verbatim(accessor)}(${joined([place.byteIndex(), orderOperand(window)])})`;
  }
  const isBig = isBigInteger(type);
  const unsigned = (isBig ? readBigUnsigned : readNumber)(place, bits, littleEndian);
  if (!signed) return unsigned;
  // One bit is never signed.
  const width = typeof bits === "number" ? bits : code`Math.max(${bits}, 2)`;
  return isBig
    ? code`BigInt.asIntN(${width}, ${unsigned})`
    : code`${rt.toSigned}(${unsigned}, ${width})`;
}

/** Where the halves of eight aligned bytes are, if their order is a constant. */
function wordsOf(place: Place, bits: Operand, littleEndian: Operand) {
  if (bits !== 64 || place.residue !== 0 || typeof littleEndian !== "boolean") return undefined;
  const [high, low] = (littleEndian ? [4, 0] : [0, 4]).map((at) => place.byteIndex(at));
  return { high, low, order: littleEndian || undefined };
}

/** A wide integer as a `number`, with no bigint on the way. */
export function readIntegerAsNumber(
  extent: Extent,
  representation: IntegerRepresentation,
  type: ValueType,
): Operand {
  const { place, lengthInBits: bits } = extent;
  const { signed, minBits, maxBits } = representation;
  const { view } = place;
  checkLength(place, bits, minBits, maxBits);
  const leastFirst = isLeastFirst(place);
  const littleEndian = littleEndianOf(place, representation.byteOrder, leastFirst);
  const words = wordsOf(place, bits, littleEndian);
  const getHigh = verbatim(signed ? "getInt32" : "getUint32");
  const value = place.out.constant(
    place.term.name!,
    words
      ? code`${view}.${getHigh}(${joined([words.high, words.order])}) * 2 ** 32 + ${view}.getUint32(${joined([words.low, words.order])})`
      : code`${rt.readWideNumber}(${joined([place.bytes, place.here, bits, littleEndian, leastFirst, signed])})`,
  );
  requireExact(place, value, type, () => readInteger(extent, representation));
  return value;
}

/** The same in the other direction. */
export function writeNumberAsInteger(
  place: Place,
  representation: IntegerRepresentation,
  value: Operand,
  length: Operand | undefined,
): void {
  const { out, view } = place;
  const { byteOrder } = representation;
  const words =
    typeof byteOrder === "string" &&
    wordsOf(place, length ?? 0, littleEndianOf(place, byteOrder, isLeastFirst(place)));
  if (!words) return writeInteger(place, representation, code`BigInt(${value})`, length);
  const high = code`Math.floor(${value} / 2 ** 32)`;
  place.reserve(64);
  out.line(code`${view}.setInt32(${joined([words.high, high, words.order])});`);
  out.line(code`${view}.setUint32(${joined([words.low, value, words.order])});`);
  place.advance(64);
}

function writeWindow(place: Place, { bits, skipped, leastFirst }: Window, value: Operand): void {
  const span = Math.ceil((skipped + bits) / 8);
  const shift = leastFirst ? skipped : span * 8 - skipped - bits;
  for (let byte = 0; byte < span; byte++) {
    const lowest = (leastFirst ? byte : span - 1 - byte) * 8 - shift;
    const mask = Math.floor(((2 ** bits - 1) / 2 ** lowest) % 256);
    const moved =
      lowest === 0
        ? value
        : code`(${value} ${verbatim(lowest > 0 ? ">>" : "<<")} ${Math.abs(lowest)})`;
    const target = code`${place.bytes}[${place.byteIndex(byte)}]`;
    const merged = code`(${target}! & ${hex(0xff - mask)}) | (${moved} & ${hex(mask)})`;
    place.out.line(code`${target} = ${mask === 0xff ? moved : merged};`);
  }
}

/** Writes the low bits of a bigint, and moves past them. */
export function writeBigInteger(
  place: Place,
  bits: Operand,
  value: Operand,
  littleEndian: Operand,
): void {
  place.reserve(bits);
  const operands = [place.bytes, place.here, bits, value, littleEndian, isLeastFirst(place)];
  place.out.line(code`${rt.writeBigBits}(${joined(operands)});`);
  if (typeof bits === "number") place.advance(bits);
  else place.out.line(code`${place.position} += ${bits};`);
}

/** `value` is within the representation's type. Without `length`, the type or the value gives one. */
export function writeInteger(
  place: Place,
  representation: IntegerRepresentation,
  value: Operand,
  length: Operand | undefined,
): void {
  const { out } = place;
  const { signed, type, minBits, maxBits } = representation;
  const littleEndian = littleEndianOf(place, representation.byteOrder, isLeastFirst(place));
  const isBig = isBigInteger(type);
  const natural = maxBits <= 64 ? maxBits : code`${rt.fewestBits}(${value}, ${signed})`;
  const bits = length ?? natural;
  const window = windowOf(place, bits, littleEndian);
  const accessor = window && accessorOf(window, signed);
  if (typeof bits !== "number" || (isBig && !accessor)) {
    const count = typeof bits === "number" ? bits : out.constant("lengthInBits", bits);
    checkLength(place, count, minBits, maxBits);
    const fitting = code`${rt.fitBits}(${isBig ? value : code`BigInt(${value})`}, ${count}, ${signed})`;
    return writeBigInteger(place, count, fitting, littleEndian);
  }
  place.reserve(bits);
  if (accessor && bits > 8) {
    const operands = joined([place.byteIndex(), value, orderOperand(window)]);
    out.line(code`${place.view}.set${verbatim(accessor)}(${operands});`);
  } else if (window && isContiguous(window)) {
    writeWindow(place, window, value);
  } else {
    const unsigned = signed ? code`${value} < 0 ? ${value} + ${2 ** bits} : ${value}` : value;
    const field = joined([place.bytes, place.here, bits, unsigned]);
    if (isLeastFirst(place)) out.line(code`${rt.writeBitsLsbf}(${field});`);
    else out.line(code`${rt.writeOrderedBits}(${field}, ${littleEndian});`);
  }
  place.advance(bits);
}
