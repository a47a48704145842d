import type { Settings } from "../settings.js";
import { tag, type Attributes, type Tag } from "./tags.js";

/* The properties that fields share. The schema includes no other, so any processor can read it. */

export const signStyles = { letters: "asciiTranslatedEBCDIC", native: "asciiStandard" } as const;

export function byteLiteral(byte: number): string {
  return `%#r${byte.toString(16).toUpperCase().padStart(2, "0")};`;
}

function defaultFormat({
  encoding,
  padding,
  charset,
  raw,
  newline,
  framing,
}: Settings): Attributes {
  const newlines = { lf: "%LF;", crlf: "%CR;%LF;", nel: "%NEL;" };
  return {
    encoding,
    // Where every byte is a character, a check of each string could find nothing.
    encodingErrorPolicy: raw === charset ? "replace" : "error",
    representation: "text",
    byteOrder: "bigEndian",
    bitOrder: "mostSignificantBitFirst",
    lengthKind: "explicit",
    lengthUnits: "bytes",
    alignment: 1,
    alignmentUnits: "bytes",
    leadingSkip: 0,
    trailingSkip: 0,
    fillByte: byteLiteral(padding === "nul" ? 0 : charset.byteTable!.indexOf(0x20)),
    initiator: "",
    terminator: "",
    separator: "",
    escapeSchemeRef: "",
    ignoreCase: "no",
    outputNewLine: newlines[framing === "lines" ? newline : "lf"],
    documentFinalTerminatorCanBeMissing: framing === "lines" ? "yes" : "no",
    emptyValueDelimiterPolicy: "both",
    sequenceKind: "ordered",
    choiceLengthKind: "implicit",
    initiatedContent: "no",
    floating: "no",
    occursCountKind: "implicit",
    textBidi: "no",
    textTrimKind: "padChar",
    textPadKind: "padChar",
    textStringJustification: "left",
    textStringPadCharacter: padding === "nul" ? "%NUL;" : "%SP;",
    truncateSpecifiedLengthString: "no",
    decimalSigned: "yes",
  };
}

function namedFormats(settings: Settings) {
  const { isEbcdic, asciiSigns, floats, nativeOrder, decimalPoint, padding } = settings;
  const textNumber = {
    textNumberCheckPolicy: "lax",
    textTrimKind: "none",
    textNumberJustification: "right",
    textNumberRounding: "explicit",
    textNumberRoundingMode: "roundUnnecessary",
    textNumberRoundingIncrement: 0,
  };
  const nulPadded = {
    textTrimKind: "padChar",
    textNumberJustification: "left",
    textNumberPadCharacter: "%NUL;",
  };
  const binary = { representation: "binary", binaryNumberRep: "binary" };
  const byteOrder = `${nativeOrder}Endian`;
  return {
    zoned: {
      textNumberRep: "zoned",
      textZonedSignStyle: isEbcdic ? undefined : signStyles[asciiSigns],
      textNumberPadCharacter: "0",
      ...textNumber,
      // What pads its text with NULs may do so to a short number too.
      ...(padding === "nul" && nulPadded),
    },
    edited: {
      textNumberRep: "standard",
      textStandardBase: 10,
      textStandardDecimalSeparator: decimalPoint === "comma" ? "," : ".",
      textStandardGroupingSeparator: decimalPoint === "comma" ? "." : ",",
      textStandardExponentRep: "E",
      textStandardInfinityRep: "Inf",
      textStandardNaNRep: "NaN",
      textStandardZeroRep: "",
      textNumberPadCharacter: "%SP;",
      ...textNumber,
    },
    packed: {
      ...binary,
      binaryNumberRep: "packed",
      binaryPackedSignCodes: "C D F C",
      binaryNumberCheckPolicy: "lax",
    },
    binary,
    native: { ...binary, byteOrder },
    float: {
      representation: "binary",
      binaryFloatRep: floats === "ibm" ? "ibm390Hex" : "ieee",
      byteOrder,
    },
  };
}

export type FormatName = keyof ReturnType<typeof namedFormats>;

/** The default format, and those of the named ones that `isUsed` accepts. */
export function formatTags(settings: Settings, isUsed: (name: string) => boolean): Tag[] {
  const named = Object.entries(namedFormats(settings))
    .filter(([name]) => isUsed(name))
    .map(([name, properties]) =>
      tag("dfdl:defineFormat", { name }, tag("dfdl:format", properties)),
    );
  return [tag("dfdl:format", defaultFormat(settings)), ...named];
}
