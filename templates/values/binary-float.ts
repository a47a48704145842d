import type { Representation } from "../../generator/terms/term.js";
import { code, joined, rt, type Operand } from "../code/code.js";
import { either } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { littleEndianOf, settingOf } from "../expressions/settings.js";
import type { Extent } from "../framing/lengths.js";
import { checkLength, readBigUnsigned, writeBigInteger } from "./binary-integer.js";

/* IEEE and IBM 390 floating point (section 13.8). */

type FloatRepresentation = Representation & { readonly kind: "float" };

function settingsOf(place: Place, { byteOrder, floatRep }: FloatRepresentation) {
  const littleEndian = littleEndianOf(
    place,
    byteOrder,
    !!place.term.framing.leastSignificantBitFirst,
  );
  if (typeof floatRep === "string") return { littleEndian, isIbm: floatRep !== "ieee" };
  const isIbm = code`${rt.isIbm390Float}(${settingOf(place, floatRep)})`;
  return { littleEndian, isIbm: place.fallible("isIbm390", code`boolean`, isIbm) };
}

export function readFloat(
  { place, lengthInBits }: Extent,
  representation: FloatRepresentation,
): Operand {
  const size = representation.lengthInBits;
  checkLength(place, lengthInBits, size, size);
  const { littleEndian, isIbm } = settingsOf(place, representation);
  if (isIbm === false && place.residue === 0) {
    return code`${place.view}.getFloat${size}(${joined([place.byteIndex(), littleEndian || undefined])})`;
  }
  const bits = readBigUnsigned(place, size, littleEndian);
  const read = either(
    isIbm,
    code`${rt.ibm390ToNumber}(${bits}, ${size})`,
    code`${rt.floatOfBits}(${bits}, ${size})`,
  );
  if (isIbm === false || size === 64) return read;
  const value = place.out.constant("rounded", code`Math.fround(${read})`);
  const overflows = code`!Number.isFinite(${value})`;
  place.failIf(
    isIbm === true ? overflows : code`${isIbm} && ${overflows}`,
    "a value in the range of xs:float",
  );
  return value;
}

export function writeFloat(
  place: Place,
  representation: FloatRepresentation,
  value: Operand,
  length: Operand | undefined,
): void {
  const size = representation.lengthInBits;
  checkLength(place, length ?? size, size, size);
  const { littleEndian, isIbm } = settingsOf(place, representation);
  if (isIbm === false && place.residue === 0) {
    place.reserve(size);
    place.out.line(
      code`${place.view}.setFloat${size}(${joined([place.byteIndex(), value, littleEndian || undefined])});`,
    );
    place.advance(size);
    return;
  }
  const bits = either(
    isIbm,
    code`${rt.numberToIbm390}(${value}, ${size})`,
    code`${rt.bitsOfFloat}(${value}, ${size})`,
  );
  writeBigInteger(place, size, bits, littleEndian);
}
