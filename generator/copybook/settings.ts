import type { Charset } from "../../runtime-min/charsets/charset.js";
import { hasEbcdicDigits } from "../../runtime-min/numbers/overpunch.js";
import { findEncoding, unknownEncodingFault } from "../codecs/encodings.js";
import type { SourceLocation } from "../diagnostics/diagnostics.js";
import type { CopybookOptions } from "./options.js";
import { refuse, unsupported } from "./refusals.js";

type Defaulted = Exclude<
  keyof CopybookOptions,
  "recordLength" | "header" | "trailer" | "sourceFormat"
>;

/** The options with their defaults, and what follows from the encoding. */
export type Settings = CopybookOptions & {
  readonly [Name in Defaulted]-?: NonNullable<CopybookOptions[Name]>;
} & {
  readonly charset: Charset;
  readonly isEbcdic: boolean;
  readonly isOccursStated: boolean;
  /** An encoding like that of the data, in which any bytes are text and are written back alike. */
  readonly raw: Charset;
};

/** Whether the records have an RDW that a DFDL length prefix can describe, as all but two layouts do. */
export function hasLengthPrefix({ framing, rdw }: Settings): boolean {
  return (
    framing === "bdw" || (framing === "rdw" && rdw !== "big-first-data" && rdw !== "little-last")
  );
}

function isTransparent({ byteTable, widthInBits }: Charset): boolean {
  return widthInBits === 8 && new Set(byteTable!.filter((code) => code >= 0)).size === 256;
}

function checkCombination(options: CopybookOptions, at: SourceLocation): void {
  const { framing = "fixed", rdw, newline, recordLength } = options;
  const needs = (given: unknown, flag: string, wanted: string) => {
    if (given !== undefined && framing !== wanted) refuse(`${flag} needs --framing ${wanted}`, at);
  };
  needs(rdw, "--rdw", "rdw");
  needs(newline, "--newline", "lines");
  needs(recordLength, "--record-length", "fixed");
  for (const side of ["header", "trailer"] as const) {
    if (framing === "bdw" && typeof options[side] === "string")
      refuse(`a ${side} record lies in a block like any other, so choose it with --view`, at);
  }
}

function charsetOf(encoding: string, at: SourceLocation): Charset {
  const found = findEncoding(encoding, "fixed");
  if (found) return found.charset;
  const { kind, message } = unknownEncodingFault(encoding);
  return (kind === "unsupported" ? unsupported : refuse)(message, at);
}

export function settingsOf(options: CopybookOptions, at: SourceLocation): Settings {
  checkCombination(options, at);
  const { encoding = "IBM037", framing = "fixed" } = options;
  const charset = charsetOf(encoding, at);
  if (!charset.byteTable?.includes(0x30))
    refuse(`DISPLAY data cannot be in ${encoding}, where a digit does not take one byte`, at);
  const isEbcdic = hasEbcdicDigits(charset);
  const fallback = isEbcdic ? "IBM037" : "ISO-8859-1";
  return {
    ...options,
    encoding: charset.name,
    charset,
    isEbcdic,
    isOccursStated: options.occurs !== undefined,
    raw: isTransparent(charset) ? charset : findEncoding(fallback, "fixed")!.charset,
    framing,
    rdw: options.rdw ?? "ibm",
    newline: options.newline ?? (isEbcdic && charset.byteTable[0x15] === 0x85 ? "nel" : "lf"),
    views: options.views ?? [],
    occurs: options.occurs ?? (framing === "fixed" ? "full" : "used"),
    filler: options.filler ?? "keep",
    padding: options.padding ?? "space",
    floats: options.floats ?? (isEbcdic ? "ibm" : "ieee"),
    nativeOrder: options.nativeOrder ?? "big",
    asciiSigns: options.asciiSigns ?? "letters",
    decimalPoint: options.decimalPoint ?? "period",
  };
}
