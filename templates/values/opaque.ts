import { defaultTunables } from "../../generator/schema/tunables.js";
import type { ElementTerm, Length, Representation } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { fillByteFor } from "../expressions/settings.js";
import type { Extent } from "../framing/lengths.js";
import { noteLength } from "../framing/measures.js";

/* xs:hexBinary, and the BLOBs that an xs:anyURI stands for. */

function bitRangeOf({ place, lengthInBits }: Extent): Code {
  const leastFirst = place.term.framing.leastSignificantBitFirst === true;
  return joined([place.bytes, place.here, lengthInBits, leastFirst]);
}

function bitStringOf(extent: Extent): Code {
  return code`${rt.readBitString}(${bitRangeOf(extent)})`;
}

function checkSize(place: Place, lengthInBits: Operand): void {
  const most = place.plan.tunables.maxHexBinaryLengthInBytes;
  if (most >= defaultTunables.maxHexBinaryLengthInBytes) return;
  const message = `the value is longer than the ${most} bytes of maxHexBinaryLengthInBytes`;
  place.refuseIf(code`${lengthInBits} > ${most * 8}`, message);
}

export function readHexBinary(extent: Extent, element: ElementTerm, length: Length): Operand {
  const { place, lengthInBits } = extent;
  checkSize(place, lengthInBits);
  const { sink } = place;
  if (sink.outlivesData(place, element))
    return sink.holdBytes(place, element, code`${bitStringOf(extent)}.slice()`);
  const isFixed = typeof lengthInBits === "number";
  const isWhole = isFixed
    ? lengthInBits % 8 === 0
    : "unitInBits" in length && length.unitInBits === 8;
  if (place.residue !== 0 || !isWhole) return sink.holdBits(place, element, bitRangeOf(extent));
  const range = joined([
    place.byteIndex(),
    isFixed ? lengthInBits / 8 : (extent.lengthInBytes ?? code`${lengthInBits} / 8`),
  ]);
  return sink.holdRange(place, element, range);
}

export function readBlob(extent: Extent): Operand {
  const { place } = extent;
  // A store may keep the bytes, and a cursor's are overwritten.
  const bytes = place.sink.outlivesData(place)
    ? code`${bitStringOf(extent)}.slice()`
    : bitStringOf(extent);
  const uri = code`${rt.storeBlob}(${place.state}.options, ${bytes})`;
  return place.fallible("uri", code`string`, uri);
}

export function blobBytes({ state }: Place, uri: Operand): Code {
  return code`${rt.blobStoreOf}(${state}.options).read(${uri})`;
}

export function writeOpaque(
  place: Place,
  { minLengthInBytes }: Representation & { readonly kind: "bytes" },
  bytes: Operand,
  length: Operand | undefined,
): void {
  const own = code`${bytes}.length * 8`;
  checkSize(place, own);
  noteLength(place, "value", () =>
    length === undefined ? own : code`Math.min(${own}, ${length})`,
  );
  const natural = minLengthInBytes > 0 ? code`Math.max(${own}, ${minLengthInBytes * 8})` : own;
  const fillByte = fillByteFor(place, place.term.framing);
  place.follow(
    code`${rt.writeBytes}(${joined([place.state, place.here, bytes, length ?? natural, fillByte])})`,
  );
}
