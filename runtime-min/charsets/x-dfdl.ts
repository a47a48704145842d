import { bitPackedCharset } from "./bit-packed.js";
import { firstCharacters } from "./code-units.js";

const LSBF = "leastSignificantBitFirst";
const MSBF = "mostSignificantBitFirst";

const SIX_BIT_ASCII = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_ !\"#$%&'()*+,-./0123456789:;<=>?";
const TRACK_NUMBER = "01234567ABCDEFGHJKLMNPQRSTUVWXYZ";
const CALL_SIGN = /* @__PURE__ */ placeAt({
  0: "\u00a0ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  32: " ",
  48: "0123456789",
});

/** An alphabet with gaps, from its runs of characters by their first code. */
function placeAt(runs: Readonly<Record<number, string>>): string {
  return Object.entries(runs).reduce(
    (text, [code, run]) => text.padEnd(Number(code), "\ufffd") + run,
    "",
  );
}

// The standard encodings of section 33, and their variants.
export const ascii7BitCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-US-ASCII-7-BIT-PACKED",
  7,
  LSBF,
  /* @__PURE__ */ firstCharacters(0x80),
  0x3f,
);
export const ascii6BitCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-US-ASCII-6-BIT-PACKED",
  6,
  LSBF,
  SIX_BIT_ASCII,
  0x1f,
);
export const ascii6BitMsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-US-ASCII-6-BIT-PACKED-MSB-FIRST",
  6,
  MSBF,
  SIX_BIT_ASCII,
  0x1f,
);
export const latin1PackedLsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-ISO-88591-8-BIT-PACKED-LSB-FIRST",
  8,
  LSBF,
  /* @__PURE__ */ firstCharacters(0x100),
  0x3f,
);
export const latin1PackedMsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-ISO-88591-8-BIT-PACKED-MSB-FIRST",
  8,
  MSBF,
  /* @__PURE__ */ firstCharacters(0x100),
  0x3f,
);

// Digits, which let a schema treat bits as text.
export const bitsLsbfCharset = /* @__PURE__ */ bitPackedCharset("X-DFDL-BITS-LSBF", 1, LSBF, "01");
export const bitsMsbfCharset = /* @__PURE__ */ bitPackedCharset("X-DFDL-BITS-MSBF", 1, MSBF, "01");
export const base4LsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-BASE4-LSBF",
  2,
  LSBF,
  "0123",
);
export const base4MsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-BASE4-MSBF",
  2,
  MSBF,
  "0123",
);
export const octalLsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-OCTAL-LSBF",
  3,
  LSBF,
  "01234567",
);
export const octalMsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-OCTAL-MSBF",
  3,
  MSBF,
  "01234567",
);
export const hexLsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-HEX-LSBF",
  4,
  LSBF,
  "0123456789ABCDEF",
);
export const hexMsbfCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-HEX-MSBF",
  4,
  MSBF,
  "0123456789ABCDEF",
);

// Alphabets of aviation and of tactical data links, named by data field and data use.
export const icaoAircraftIdCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-6-BIT-ICAO-AIRCRAFT-ID",
  6,
  MSBF,
  CALL_SIGN,
);
export const fiveBitPackedCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-5-BIT-PACKED-LSBF",
  5,
  LSBF,
  TRACK_NUMBER,
  0x1d,
  { I: "1", O: "0" },
);
export const dfi264Dui001Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-6-BIT-DFI-264-DUI-001",
  6,
  LSBF,
  /* @__PURE__ */ placeAt({ 0: " 123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", 63: "0" }),
);
export const dfi311Dui002Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-6-BIT-DFI-311-DUI-002",
  6,
  LSBF,
  CALL_SIGN,
);
export const dfi336Dui001Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-3-BIT-DFI-336-DUI-001",
  3,
  LSBF,
  "12345678",
);
export const dfi746Dui002ThreeBitCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-3-BIT-DFI-746-DUI-002",
  3,
  LSBF,
  "ABCDEFGH",
);
export const dfi746Dui002FourBitCharset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-4-BIT-DFI-746-DUI-002",
  4,
  LSBF,
  "ABCDEFGHIJKLMNPQ",
);
export const dfi747Dui001Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-3-BIT-DFI-747-DUI-001",
  3,
  LSBF,
  "AEGHJKLM",
);
export const dfi769Dui002Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-5-BIT-DFI-769-DUI-002",
  5,
  LSBF,
  TRACK_NUMBER,
);
export const dfi1661Dui001Charset = /* @__PURE__ */ bitPackedCharset(
  "X-DFDL-5-BIT-DFI-1661-DUI-001",
  5,
  LSBF,
  "\u00a0ABCDEFGHIJKLMNOPQRSTUVWXYZ",
);
