import { variablesSetWithin } from "../../generator/analysis/variables.js";
import { defaultTunables } from "../../generator/schema/tunables.js";
import type { ElementTerm, Length, Representation } from "../../generator/terms/term.js";
import { code, joined, rt, type Code, type Operand } from "../code/code.js";
import type { Place } from "../context/frame.js";
import type { Extent } from "../framing/lengths.js";
import { noteLength } from "../framing/measures.js";
import { ownersOfRecords } from "../streaming/record-route.js";
import { fillByteFor } from "../expressions/settings.js";
import { isInPlace, objectFor } from "../sinks/storage.js";

/* xs:hexBinary, and the BLOBs that an xs:anyURI stands for. */

function bitRangeOf({ place, lengthInBits }: Extent): Code {
  const leastFirst = place.term.framing.leastSignificantBitFirst === true;
  return joined([place.bytes, place.here, lengthInBits, leastFirst]);
}

function bitStringOf(extent: Extent): Code {
  return code`${rt.readBitString}(${bitRangeOf(extent)})`;
}

/** Fills the span that a cursor keeps for the element. */
function intoSpan(place: Place, element: ElementTerm, fill: (span: Code) => Code): Operand {
  const span = fill(objectFor(place, element, code`new ${rt.ByteSpan}()`));
  return isInPlace(place, element) ? place.out.result(element.name, span) : span;
}

/** Whether an expression could keep the value in a variable, for longer than its record lasts. */
function mayBeKept(place: Place, element: ElementTerm): boolean {
  return (
    element.statements.setVariables.length > 0 ||
    place.target.needs.of(place.frame.type, element).size > 0
  );
}

/** Whether a cursor over a document holds on to the value: in a record that it keeps, or a variable. */
function outlivesRecord(place: Place, element: ElementTerm): boolean {
  const { program, mode, target } = place;
  if (mode !== "cursor" || program.options.records.length === 0) return false;
  const [owner, record] = [...ownersOfRecords(program)].at(-1)!;
  if (target.needs.of(owner, record).has("read")) return true;
  const setsBytes = [...variablesSetWithin(record)].some((each) => each.primitive === "hexBinary");
  return setsBytes && mayBeKept(place, element);
}

/** Bytes as the infoset holds them. */
export function heldBytes(place: Place, element: ElementTerm, bytes: Operand): Operand {
  if (!place.reusesNodes) return bytes;
  return intoSpan(place, element, (span) => code`${span}.cover(${bytes})`);
}

function checkSize(place: Place, lengthInBits: Operand): void {
  const most = place.program.analysis.tunables.maxHexBinaryLengthInBytes;
  if (most >= defaultTunables.maxHexBinaryLengthInBytes) return;
  const message = `the value is longer than the ${most} bytes of maxHexBinaryLengthInBytes`;
  place.refuseIf(code`${lengthInBits} > ${most * 8}`, message);
}

export function readHexBinary(extent: Extent, element: ElementTerm, length: Length): Operand {
  const { place, lengthInBits } = extent;
  checkSize(place, lengthInBits);
  // What a resumable parser reads may outlive the bytes at hand.
  if (place.mode === "resumable" || outlivesRecord(place, element))
    return heldBytes(place, element, code`${bitStringOf(extent)}.slice()`);
  const isFixed = typeof lengthInBits === "number";
  const isWhole = isFixed
    ? lengthInBits % 8 === 0
    : "unitInBits" in length && length.unitInBits === 8;
  if (place.residue !== 0 || !isWhole) {
    if (!place.reusesNodes || mayBeKept(place, element))
      return heldBytes(place, element, bitStringOf(extent));
    const fill = (span: Code) => code`${rt.spanOfBits}(${span}, ${bitRangeOf(extent)})`;
    return intoSpan(place, element, fill);
  }
  const range = joined([
    place.byteIndex(),
    isFixed ? lengthInBits / 8 : (extent.lengthInBytes ?? code`${lengthInBits} / 8`),
  ]);
  if (place.reusesNodes)
    return intoSpan(place, element, (span) => code`${span}.set(${place.bytes}, ${range})`);
  return code`${rt.viewBytes}(${place.state}, ${range})`;
}

export function readBlob(extent: Extent): Operand {
  const { place } = extent;
  // A store may keep the bytes, and a cursor's are overwritten.
  const bytes = place.reusesNodes ? code`${bitStringOf(extent)}.slice()` : bitStringOf(extent);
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
