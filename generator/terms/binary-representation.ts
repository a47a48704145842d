import {
  integerBounds,
  isCalendarPrimitive,
  isIntegerPrimitive,
  type CalendarPrimitive,
  type Primitive,
} from "../../runtime-min/core/simple-types.js";
import { planBinaryCalendar } from "../codecs/binary-calendar.js";
import { typeWithinDigits } from "../codecs/number-domain.js";
import { planPacked, withDaffodilSigns } from "../codecs/packed-number.js";
import { planTextCalendar } from "../codecs/text-calendar.js";
import type { SimpleTypeComponent } from "../schema/components.js";
import { valueType, type ValueType } from "../schema/value-type.js";
import { readBitOrder } from "./framing.js";
import { fixedLengthInBits, readLengthUnits } from "./length.js";
import { cureForNoLength } from "../schema/property-cures.js";
import type { TermReader } from "./reader.js";
import type { Conversion, Length, Representation, Setting } from "./term.js";
import { codecConversion, type SimpleForm } from "./text-representation.js";

const packedReps = ["packed", "bcd", "ibm4690Packed"] as const;
type PackedRep = (typeof packedReps)[number];

const none: Conversion = { kind: "none" };
/** The longest xs:integer or xs:decimal in base 2 whose length the data gives. */
const maxUnboundedBits = 1 << 16;

function widthOf(primitive: Primitive): number | undefined {
  const max = isIntegerPrimitive(primitive) ? integerBounds[primitive][1] : undefined;
  return max === undefined ? undefined : Math.ceil(max.toString(2).length / 8) * 8;
}

function readByteOrder(reader: TermReader, lengthInBits: number | undefined): Setting {
  const leastSignificantBitFirst = readBitOrder(reader);
  const order = reader.choiceSetting("byteOrder", ["bigEndian", "littleEndian"]);
  if (order === "bigEndian" && leastSignificantBitFirst) {
    const complaint = "is bigEndian, which cannot go with bitOrder leastSignificantBitFirst";
    reader.properties.fail("byteOrder", `${complaint}; write dfdl:byteOrder="littleEndian"`);
  }
  // The order of bytes does not matter to a field of one.
  if (lengthInBits === undefined || lengthInBits > 8 || typeof order !== "string") return order;
  return leastSignificantBitFirst ? "littleEndian" : "bigEndian";
}

/** The length of a value that cannot be found by scanning. `naturalBits` is its implicit one. */
function specifiedLength(
  reader: TermReader,
  length: Length,
  what: string,
  naturalBits: number | undefined,
): Length {
  if (length.kind === "implicit" && naturalBits) {
    reader.properties.find("lengthUnits");
    return { kind: "fixed", unitInBits: 1, count: naturalBits };
  }
  if (length.kind === "fixed" || length.kind === "expression" || length.kind === "prefixed") {
    return length;
  }
  return reader.properties.fail(
    "lengthKind",
    `cannot be ${length.kind} for ${what}${cureForNoLength(reader.properties, false)}`,
  );
}

/** What so many bits can hold, within a type. */
function typeWithinBits(
  primitive: Primitive,
  signed: boolean,
  bits: number | undefined,
): ValueType {
  const type = valueType(primitive);
  if (bits === undefined || bits > 64) return signed ? type : { ...type, min: 0n };
  const span = 1n << BigInt(signed ? bits - 1 : bits);
  return { primitive, min: signed ? -span : 0n, max: span - 1n };
}

/** Sections 12.3.7.2.1 and 13.7.1.1. */
function integerRepresentation(
  reader: TermReader,
  primitive: Primitive,
  length: Length,
  signedType: boolean,
): Representation & { kind: "integer" } {
  const { tunables } = reader.context;
  const bits = fixedLengthInBits(length);
  const minBits = signedType && !tunables.allowSignedIntegerLength1Bit ? 2 : 1;
  const maxBits = widthOf(primitive) ?? Math.max(bits ?? 0, maxUnboundedBits);
  if (bits !== undefined && (bits < minBits || bits > maxBits)) {
    const range = `from ${minBits} to ${maxBits}`;
    const mayMeanBits = reader.properties.peek("lengthUnits") !== "bits" && bits > maxBits;
    const cure = mayMeanBits
      ? 'take a wider type, or for a length in bits write dfdl:lengthUnits="bits"'
      : "change the length or the type";
    reader.properties.fail(
      "length",
      `is ${bits} bit(s), but a binary xs:${primitive} takes ${range}; ${cure}`,
    );
  }
  if (signedType && bits === 1) {
    reader.warn(
      "signedBinaryIntegerLength1Bit",
      "a signed integer needs 2 bits; 1 is read unsigned",
    );
  }
  const signed = signedType && bits !== 1;
  const type = typeWithinBits(primitive, signed, bits);
  return {
    kind: "integer",
    signed,
    byteOrder: readByteOrder(reader, bits),
    type,
    minBits,
    maxBits,
  };
}

/** Section 12.3.7.2.3. */
function packedRepresentation(
  reader: TermReader,
  rep: PackedRep,
  length: Length,
  signed: boolean,
): Representation {
  const { properties } = reader;
  if (length.kind === "implicit")
    properties.fail(
      "lengthKind",
      `cannot be implicit for ${rep} data${cureForNoLength(properties)}`,
    );
  const bits = fixedLengthInBits(length);
  if (bits !== undefined && bits % 4 !== 0) {
    properties.fail("length", `is ${bits} bits, but must be a multiple of 4 for ${rep} data`);
  }
  const byteOrder = properties.find("byteOrder") ? readByteOrder(reader, bits) : "bigEndian";
  const format = reader.context.tunables.daffodilCompatibility
    ? withDaffodilSigns(planPacked(properties, rep))
    : planPacked(properties, rep, signed);
  return { kind: "packed", format, signed, byteOrder };
}

/** A constant length that no value can have is refused when it is reached, as a computed one is. */
function possibleLength(reader: TermReader, length: Length, maxBits: number): Length {
  const bits = fixedLengthInBits(length);
  if (length.kind !== "fixed" || bits === undefined || (bits > 0 && bits <= maxBits)) return length;
  reader.warn("failsIfReached", `no value of this element has a length of ${bits} bit(s)`);
  const source = reader.properties.source("length");
  const count = reader.expression("length", source, { primitive: "long", as: "count" });
  return { kind: "expression", unitInBits: length.unitInBits, count };
}

function readNumber(reader: TermReader, primitive: Primitive, given: Length): SimpleForm {
  const { properties } = reader;
  const { tunables } = reader.context;
  const rep = properties.oneOf("binaryNumberRep", ["binary", ...packedReps]);
  const isDecimal = primitive === "decimal";
  const signed = isDecimal
    ? properties.flag("decimalSigned", rep === "bcd" ? "no" : undefined)
    : valueType(primitive).min !== 0n;
  const [least, most] = [
    tunables.minBinaryDecimalVirtualPoint,
    tunables.maxBinaryDecimalVirtualPoint,
  ];
  const conversion: Conversion = isDecimal
    ? {
        kind: "decimal",
        virtualPoint: properties.integer("binaryDecimalVirtualPoint", least, most),
      }
    : none;
  const naturalBits = widthOf(primitive);
  if (rep === "binary") {
    const stated = specifiedLength(reader, given, `a binary xs:${primitive}`, naturalBits);
    const length = isDecimal ? possibleLength(reader, stated, Infinity) : stated;
    const holder = isDecimal ? "integer" : primitive;
    const representation = integerRepresentation(reader, holder, length, signed);
    const type = isDecimal ? valueType(primitive) : representation.type;
    return { type, length, representation, conversion, implicitAlignmentInBits: naturalBits ?? 8 };
  }
  if (rep === "bcd" && signed && naturalBits) {
    properties.fail("binaryNumberRep", `cannot be bcd for the signed type xs:${primitive}`);
  }
  const bits = fixedLengthInBits(given);
  const digits = bits === undefined ? undefined : Math.floor(bits / 4) - (rep === "packed" ? 1 : 0);
  return {
    type: typeWithinDigits(primitive, 10, digits && Math.max(digits, 1)),
    length: given,
    representation: packedRepresentation(reader, rep, given, signed),
    conversion,
    implicitAlignmentInBits: 8,
  };
}

function checkExactLength(reader: TermReader, length: Length, bits: number, what: string): void {
  if ((fixedLengthInBits(length) ?? bits) === bits) return;
  reader.properties.fail("length", `must be ${bits} bits for ${what}`);
}

/** Sections 12.3.7.2.2 and 13.8. */
function readFloat(reader: TermReader, primitive: "float" | "double", given: Length): SimpleForm {
  const lengthInBits = primitive === "float" ? 32 : 64;
  const what = `a binary xs:${primitive}`;
  const length = specifiedLength(reader, given, what, lengthInBits);
  checkExactLength(reader, length, lengthInBits, what);
  const floatRep = reader.choiceSetting("binaryFloatRep", ["ieee", "ibm390Hex"]);
  const byteOrder = readByteOrder(reader, lengthInBits);
  return {
    type: valueType(primitive),
    length,
    representation: { kind: "float", lengthInBits, byteOrder, floatRep },
    conversion: none,
    implicitAlignmentInBits: lengthInBits,
  };
}

/** Section 13.10. */
function readBoolean(reader: TermReader, given: Length): SimpleForm {
  const { properties } = reader;
  const length = possibleLength(
    reader,
    specifiedLength(reader, given, "a binary xs:boolean", 32),
    32,
  );
  const representation = integerRepresentation(reader, "unsignedInt", length, false);
  const max = Number(representation.type.max);
  const anyOther = properties.text("binaryBooleanTrueRep").trim() === "";
  const readRep = (property: string) => {
    const rep = properties.integer(property, 0, 2 ** 32 - 1);
    if (rep > max) reader.warn("failsIfReached", `${property} ${rep} does not fit the length`);
    return rep;
  };
  const trueRep = anyOther ? undefined : readRep("binaryBooleanTrueRep");
  const falseRep = readRep("binaryBooleanFalseRep");
  if (trueRep === falseRep) {
    reader.warn("sameBooleanReps", "true and false have one representation, which is read as true");
  }
  return {
    type: valueType("boolean"),
    length,
    representation,
    conversion: { kind: "boolean", trueRep, falseRep },
    implicitAlignmentInBits: 32,
  };
}

/** Section 13.13. */
function readCalendar(reader: TermReader, primitive: CalendarPrimitive, given: Length): SimpleForm {
  const { properties } = reader;
  const { tunables } = reader.context;
  const type = valueType(primitive);
  const rep = properties.oneOf("binaryCalendarRep", [
    "binarySeconds",
    "binaryMilliseconds",
    ...packedReps,
  ]);
  if (rep !== "binarySeconds" && rep !== "binaryMilliseconds") {
    const representation = packedRepresentation(reader, rep, given, true);
    // Daffodil assumes no time zone for these two, and infosets must agree with its.
    const assumesZone = rep === "packed";
    const plan = planTextCalendar(properties, primitive, {
      tunables,
      digitsOnly: true,
      assumesZone,
      unparses: reader.unparses,
    });
    const conversion = codecConversion(reader, plan);
    return { type, length: given, representation, conversion, implicitAlignmentInBits: 8 };
  }
  const bits = rep === "binarySeconds" ? 32 : 64;
  const length = specifiedLength(reader, given, rep, bits);
  checkExactLength(reader, length, bits, rep);
  const integer = integerRepresentation(reader, bits === 32 ? "int" : "long", length, true);
  return {
    type,
    length,
    representation: { ...integer, minBits: bits },
    conversion: codecConversion(reader, planBinaryCalendar(properties, primitive, rep, tunables)),
    implicitAlignmentInBits: bits,
  };
}

/** Section 12.3.7.2.7, and Daffodil's BLOBs. */
function readOpaque(
  reader: TermReader,
  simpleType: SimpleTypeComponent,
  given: Length,
): SimpleForm {
  const { properties } = reader;
  const { primitive, facets } = simpleType;
  let length = given;
  properties.find("byteOrder");
  if (primitive === "anyURI") {
    properties.oneOf("objectKind", ["bytes"]);
    if (length.kind !== "fixed" && length.kind !== "expression") {
      properties.fail("lengthKind", "must be explicit for a BLOB");
    }
  } else if (length.kind === "implicit") {
    const count =
      facets.maxLength ??
      properties.fail(
        "lengthKind",
        `is implicit, which needs a length or maxLength facet${cureForNoLength(properties)}`,
      );
    length = { kind: "fixed", unitInBits: 8, count };
  }
  return {
    type: valueType(primitive),
    length,
    representation: { kind: "bytes", minLengthInBytes: facets.minLength ?? 0 },
    conversion: primitive === "anyURI" ? { kind: "blob" } : none,
    implicitAlignmentInBits: 8,
  };
}

export function readBinaryForm(
  reader: TermReader,
  simpleType: SimpleTypeComponent,
  length: Length,
): SimpleForm {
  const { primitive } = simpleType;
  if ("unitInBits" in length && readLengthUnits(reader) === "characters") {
    reader.properties.fail("lengthUnits", `cannot be characters for a binary xs:${primitive}`);
  }
  if (primitive === "hexBinary" || primitive === "anyURI") {
    return readOpaque(reader, simpleType, length);
  }
  if (primitive === "float" || primitive === "double") return readFloat(reader, primitive, length);
  if (primitive === "boolean") return readBoolean(reader, length);
  if (isCalendarPrimitive(primitive)) return readCalendar(reader, primitive, length);
  return readNumber(reader, primitive, length);
}
