import { heldType, isBigInteger } from "../../generator/schema/value-type.js";
import type { Codec, ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { code, Local, rt, verbatim, type Imported, type Operand } from "../code/code.js";
import type { Place } from "../context/place.js";
import { checkedInput } from "../expressions/inputs.js";
import { codecOf } from "../expressions/settings.js";
import type { Room } from "../framing/lengths.js";
import { readFloat, writeFloat } from "./binary-float.js";
import {
  readInteger,
  readIntegerAsNumber,
  writeInteger,
  writeNumberAsInteger,
} from "./binary-integer.js";
import { blobBytes, readBlob, readHexBinary, writeOpaque } from "./opaque.js";
import { readPackedAsNumber, readPackedDigits, readPackedInteger, writePacked } from "./packed.js";
import { readText, writeTextField, type Field } from "./text.js";
import { readVarint, writeVarint } from "./varint.js";

/* Between the bits of a simple element and its value: a representation, then a conversion. */

function readRepresentation(field: Field, element: ElementTerm, content: SimpleContent): Operand {
  const { representation, conversion, type, wideType } = content;
  const isFinal = conversion.kind === "none";
  switch (representation.kind) {
    case "text":
      return readText(field, content, representation, isFinal ? element.name : "text");
    case "integer":
      return wideType
        ? readIntegerAsNumber(field, representation, type)
        : readInteger(field, representation);
    case "varint":
      return readVarint(field, representation, content);
    case "float":
      return readFloat(field, representation);
    case "packed":
      if (wideType) return readPackedAsNumber(field, representation, type, wideType);
      return isFinal
        ? readPackedInteger(field, representation, type)
        : readPackedDigits(field, representation, conversion.kind === "codec");
    case "bytes":
      return isFinal ? readHexBinary(field, element, content.length) : readBlob(field);
  }
}

export function named(place: Place, hint: string, value: Operand): Operand {
  return value instanceof Local || typeof value !== "object"
    ? value
    : place.out.constant(hint, value);
}

function asText(raw: Operand, { representation }: SimpleContent): Operand {
  return representation.kind === "integer" ? code`String(${raw})` : raw;
}

/** `given` is for a codec that is already named, and a result that needs another name. */
export function readByCodec(
  field: Field,
  element: ElementTerm,
  content: SimpleContent,
  setting: Codec,
  given?: { readonly codec: Operand; readonly hint: string },
): Operand {
  const { place } = field;
  const { type, representation } = content;
  const hint = given?.hint ?? element.name;
  const raw = named(
    place,
    representation.kind === "integer" ? "count" : "text",
    readRepresentation(field, element, content),
  );
  const call = code`${given?.codec ?? codecOf(place, setting, type)}.parse(${raw})`;
  // A number without a bound can meet a limit, and so can one that is held in fewer bits.
  const canThrow =
    !!content.wideType ||
    type.primitive === "decimal" ||
    (isBigInteger(type) && type.max === undefined);
  const value = canThrow
    ? place.fallible(hint, code`${verbatim(heldType(type))} | undefined`, call)
    : place.out.constant(hint, call);
  place.failIf(code`${value} === undefined`, setting.expected, asText(raw, content));
  return value;
}

/** The decimal that `scale` makes of digits and a virtual point. */
export function scaled(
  place: Place,
  scale: Imported,
  digits: Operand,
  virtualPoint: number,
): Operand {
  const value = code`${scale}(${digits}, ${virtualPoint})`;
  const keepsScale = place.plan.tunables.daffodilCompatibility && virtualPoint > 0;
  const padded = code`${rt.padDecimal}(${value}, ${virtualPoint})`;
  return named(place, place.term.name!, keepsScale ? padded : value);
}

export function readValue(field: Field, element: ElementTerm, content: SimpleContent): Operand {
  const { place } = field;
  const { conversion } = content;
  if (conversion.kind === "codec") return readByCodec(field, element, content, conversion.codec);
  const raw = readRepresentation(field, element, content);
  switch (conversion.kind) {
    case "none":
    case "blob":
      return named(place, element.name, raw);
    case "decimal":
      return scaled(place, rt.scaleDigits, asText(raw, content), conversion.virtualPoint);
    case "boolean": {
      const { trueRep, falseRep } = conversion;
      const bits = named(place, "bits", raw);
      if (trueRep !== undefined) {
        const expected = `${trueRep} for true or ${falseRep} for false`;
        place.failIf(code`${bits} !== ${trueRep} && ${bits} !== ${falseRep}`, expected);
      }
      return trueRep === falseRep || named(place, element.name, code`${bits} !== ${falseRep}`);
    }
  }
}

/** The value as its representation holds it. It is checked on the way. */
function convertInput(place: Place, content: SimpleContent, given: Operand): Operand {
  const { representation, conversion, type } = content;
  const integerType = representation.kind === "integer" ? representation.type : undefined;
  switch (conversion.kind) {
    case "none":
      return representation.kind === "packed" && isBigInteger(type)
        ? code`String(${checkedInput(given, type)})`
        : checkedInput(given, type);
    case "blob":
      return blobBytes(place, checkedInput(given, type));
    case "decimal": {
      const unscaled = code`${rt.unscaleDecimal}(${checkedInput(given, type)}, ${conversion.virtualPoint})`;
      return integerType ? checkedInput(code`BigInt(${unscaled})`, integerType) : unscaled;
    }
    case "boolean": {
      const { trueRep, falseRep } = conversion;
      const allOnes = Number(integerType!.max);
      return code`${checkedInput(given, type)} ? ${trueRep ?? allOnes - falseRep} : ${falseRep}`;
    }
    case "codec": {
      // A codec checks the value itself, and takes a number for a bigint.
      const value = isBigInteger(content.wideType ?? type)
        ? checkedInput(given, type)
        : code`${rt.inputValue}<${verbatim(heldType(type))}>(${given})`;
      const raw = code`${codecOf(place, conversion.codec, type)}.format(${value})`;
      return integerType ? checkedInput(raw, integerType) : raw;
    }
  }
}

/** Checks a value once, and returns a function that writes it and moves past it. */
export function prepareValue(
  place: Place,
  element: ElementTerm,
  content: SimpleContent,
  given: Operand,
): (room: Room | undefined) => void {
  const { representation } = content;
  const { min, max } = content.type;
  const isUint32 = representation.kind === "integer" && min === 0n && max === 0xffffffffn;
  const source = isUint32 ? named(place, "given", given) : given;
  // V8 boxes a large number to pass it to a call that it does not inline. This one it always does.
  const shortcut = isUint32 ? code`${rt.isUint32}(${source}) ? ${source} : ` : undefined;
  const value = place.out.result(
    element.name,
    code`${shortcut}${convertInput(place, content, source)}`,
  );
  return (room) => {
    switch (representation.kind) {
      case "text":
        return writeTextField(place, representation, value, room);
      case "integer":
        return (content.wideType ? writeNumberAsInteger : writeInteger)(
          place,
          representation,
          value,
          room?.length,
        );
      case "varint":
        return writeVarint(place, representation, content, value);
      case "float":
        return writeFloat(place, representation, value, room?.length);
      case "packed":
        return writePacked(place, representation, value, room?.length);
      case "bytes":
        return writeOpaque(place, representation, value, room?.length);
    }
  };
}
