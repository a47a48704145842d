import type { Charset } from "../charsets/charset.js";
import { Fault } from "../core/errors.js";

/** The digits 0 to 9 with a sign. The first ten of each are written, and any more only read. */
export type OverpunchedDigits = { readonly positive: string; readonly negative: string };

const DIGITS = "0123456789";

/** The values of textZonedSignStyle. */
export const zonedSignStyles = {
  asciiStandard: { positive: DIGITS, negative: "pqrstuvwxy" },
  asciiTranslatedEBCDIC: { positive: "{ABCDEFGHI", negative: "}JKLMNOPQR" },
  asciiCARealiaModified: { positive: DIGITS, negative: " !\"#$%&'()" },
  asciiTandemModified: { positive: DIGITS, negative: "\x80\x81\x82\x83\x84\x85\x86\x87\x88\x89" },
};

export type ZonedSignStyle = keyof typeof zonedSignStyles;

/** The characters of the ten bytes from `firstByte` on, if each is one. */
function zone(charset: Charset | undefined, firstByte: number): string | undefined {
  const codes = charset?.byteTable?.subarray(firstByte, firstByte + 10);
  return codes?.every((code) => code >= 0) ? String.fromCharCode(...codes) : undefined;
}

export function hasEbcdicDigits(charset: Charset | undefined): boolean {
  return zone(charset, 0xf0) === DIGITS;
}

/** In EBCDIC the bytes are fixed, and in any other encoding the style decides (section 13.6). */
export function overpunchedDigits(
  charset: Charset | undefined,
  style: ZonedSignStyle | undefined,
): OverpunchedDigits {
  if (hasEbcdicDigits(charset)) {
    const positive = zone(charset, 0xc0);
    const negative = zone(charset, 0xd0);
    if (positive && negative) return { positive, negative: negative + (zone(charset, 0xb0) ?? "") };
    throw new Fault("the encoding lacks the characters that zoned numbers use for signs", "schema");
  }
  if (style === undefined) {
    throw new Fault("property textZonedSignStyle is needed here but not defined", "schema");
  }
  const { positive, negative: usual } = zonedSignStyles[style];
  const negative = (style === "asciiTandemModified" && zone(charset, 0x80)) || usual;
  return { positive, negative };
}
