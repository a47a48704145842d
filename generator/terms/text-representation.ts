import { latin1Charset } from "../../runtime-min/charsets/index.js";
import { makePadding, refuseShiftedPadding } from "../../runtime-min/text/padding.js";
import { isCalendarPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { CodecPlan } from "../codecs/plan.js";
import { booleanRepLengths, planTextBoolean } from "../codecs/text-boolean.js";
import { planTextCalendar } from "../codecs/text-calendar.js";
import { planTextNumber } from "../codecs/text-number.js";
import type { SimpleTypeComponent } from "../schema/components.js";
import { valueType } from "../schema/value-type.js";
import { readEscapeScheme } from "./escape-scheme.js";
import { readBitOrder } from "./framing.js";
import { readLengthUnits, readUnitInBits } from "./length.js";
import { cureForNoLength } from "../schema/property-cures.js";
import type { TermReader } from "./reader.js";
import type { Conversion, Length, SimpleContent } from "./term.js";

/** How a simple type is held in the data, with any implicit length made definite. */
export interface SimpleForm extends Pick<
  SimpleContent,
  "type" | "length" | "representation" | "conversion"
> {
  readonly implicitAlignmentInBits: number;
}

export function codecConversion(reader: TermReader, plan: CodecPlan): Conversion {
  const settings = plan.settings.map(({ property, source }) => reader.setting(property, source));
  return { kind: "codec", codec: { ...plan, settings } };
}

/** Section 12.3.3. */
function implicitLength(reader: TermReader, { primitive, facets }: SimpleTypeComponent): Length {
  const { properties } = reader;
  const { charset } = reader.encoding;
  if (primitive === "boolean") {
    const lengths = booleanRepLengths(properties);
    if (!lengths) properties.fail("lengthKind", "cannot be implicit with computed boolean text");
    return { kind: "fixed", unitInBits: charset?.widthInBits ?? 0, count: Math.max(...lengths!) };
  }
  if (primitive !== "string") {
    const orBinary = '; for binary data, write dfdl:representation="binary"';
    return properties.fail(
      "lengthKind",
      `cannot be implicit for xs:${primitive} as text${cureForNoLength(properties)}${orBinary}`,
    );
  }
  if (facets.maxLength === undefined) {
    return properties.fail(
      "lengthKind",
      `is implicit, which needs a length or maxLength facet${cureForNoLength(properties)}`,
    );
  }
  if (readLengthUnits(reader) === "bytes" && charset && charset.widthInBits !== 8) {
    const why = "be bytes for an implicit length in a multi-byte encoding";
    if (charset.widthInBits > 8) properties.fail("lengthUnits", `cannot ${why}`);
    reader.warn("wideCharacter", `property lengthUnits should not ${why}`);
  }
  return { kind: "fixed", unitInBits: readUnitInBits(reader), count: facets.maxLength };
}

function propertyFamily(primitive: Primitive): string {
  if (primitive === "string") return "textString";
  if (primitive === "boolean") return "textBoolean";
  return isCalendarPrimitive(primitive) ? "textCalendar" : "textNumber";
}

function readConversion(
  reader: TermReader,
  { primitive, facets }: SimpleTypeComponent,
  length: Length,
): Pick<SimpleForm, "type" | "conversion"> {
  const { properties } = reader;
  const { tunables } = reader.context;
  const { charset } = reader.encoding;
  const type = valueType(primitive);
  if (primitive === "string") return { type, conversion: { kind: "none" } };
  if (primitive === "boolean") {
    return { type, conversion: codecConversion(reader, planTextBoolean(properties)) };
  }
  if (isCalendarPrimitive(primitive)) {
    const plan = planTextCalendar(properties, primitive, {
      tunables,
      digitsOnly: false,
      unparses: reader.unparses,
    });
    return { type, conversion: codecConversion(reader, plan) };
  }
  let maxCharacters: number | undefined;
  if (length.kind === "fixed" && length.unitInBits === 0) maxCharacters = length.count;
  else if (length.kind === "fixed" && charset) {
    maxCharacters = Math.floor((length.count * length.unitInBits) / (charset.widthInBits || 8));
  }
  const number = planTextNumber(properties, primitive, {
    tunables,
    charset,
    maxCharacters,
    unparses: reader.unparses,
    fractionDigits: facets.fractionDigits,
  });
  return { type: number.type, conversion: codecConversion(reader, number.plan) };
}

function warnOfLength(reader: TermReader, length: Length, least: number, what: string): void {
  if (length.kind !== "fixed" || readLengthUnits(reader) === "bits" || length.count >= least)
    return;
  const message = `the length of ${length.count} is less than ${what}, which is ${least}`;
  reader.warn("textOutputMinLengthOutOfRange", message);
}

/** Sections 13.2 to 13.4. */
export function readTextForm(
  reader: TermReader,
  simpleType: SimpleTypeComponent,
  given: Length,
): SimpleForm {
  const { properties, encoding } = reader;
  const { primitive, facets } = simpleType;
  const { charset } = encoding;
  const isString = primitive === "string";
  const length = given.kind === "implicit" ? implicitLength(reader, simpleType) : given;
  reader.expect("textBidi", reader.context.tunables.requireTextBidiProperty, "textBidiError");
  if (properties.flag("textBidi", "no")) properties.fail("textBidi", "must be no in DFDL 1.0");
  const ownOrder = charset?.bitOrder;
  if (ownOrder && (ownOrder === "leastSignificantBitFirst") !== readBitOrder(reader)) {
    reader.warn("ignoreDFDLProperty", `bitOrder is taken as ${ownOrder} for ${charset.name}`);
  }

  const family = propertyFamily(primitive);
  const kinds = ["none", "padChar"] as const;
  const trims = properties.oneOf("textTrimKind", kinds) === "padChar";
  const pads = reader.unparses && properties.oneOf("textPadKind", kinds) === "padChar";
  const isSpecified = length.kind === "fixed" || length.kind === "expression";
  const truncates =
    isString && isSpecified && reader.unparses && properties.flag("truncateSpecifiedLengthString");
  const justifications = ["left", "right", "center"] as const;
  const justification =
    trims || pads || truncates
      ? properties.oneOf(`${family}Justification`, justifications)
      : "left";
  const padCharacter = trims || pads ? properties.text(`${family}PadCharacter`) : "";
  if (trims || pads) {
    reader.check(`${family}PadCharacter`, () => {
      const pad = makePadding(padCharacter, charset ?? latin1Charset);
      if (trims && justification !== "left") refuseShiftedPadding(pad);
    });
  }
  const countsCharacters = "unitInBits" in length && length.unitInBits === 0;
  if (countsCharacters && charset && padCharacter.startsWith("%#r")) {
    const why = `should not be a byte for a length in characters of ${charset.name}, whose width varies`;
    reader.warn("padByteError", `property ${family}PadCharacter ${why}`);
  }
  let minLength = 0;
  if (pads && isString) minLength = facets.minLength ?? 0;
  else if (pads && (!isSpecified || properties.find("textOutputMinLength"))) {
    minLength = properties.integer("textOutputMinLength");
    warnOfLength(reader, length, minLength, "textOutputMinLength");
  }

  const escape = length.kind === "delimited" ? readEscapeScheme(reader) : undefined;
  const padding = { padCharacter, justification, trims, pads, truncates, minLength };
  return {
    ...readConversion(reader, simpleType, length),
    length,
    representation: { kind: "text", encoding, escape, ...padding },
    implicitAlignmentInBits: charset?.alignmentInBits ?? 1,
  };
}
