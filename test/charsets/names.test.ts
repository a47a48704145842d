import { build } from "esbuild";
import { expect, test } from "vitest";
import { findEncoding, isUtf16 } from "../../generator/codecs/encodings.js";
import {
  builtInCharsets,
  charsetNamed,
  singleByteCharset,
} from "../../runtime-min/charsets/index.js";

test.each([
  ["utf-8", "utf8Charset"],
  ["1208", "utf8Charset"],
  ["Ascii", "asciiCharset"],
  ["ISO_8859-1:1987", "latin1Charset"],
  ["UTF-16", "utf16BeCharset"],
  ["utf-32", "utf32BeCharset"],
  ["ebcdic-cp-us", "ibm037Charset"],
  ["37", "ibm037Charset"],
  ["cp1252", "windows1252Charset"],
  ["CCSID01140", "ibm1140Charset"],
  ["x-dfdl-hex-msbf", "hexMsbfCharset"],
])("%s is %s", (name, symbol) => {
  expect(findEncoding(name, "fixed")?.symbol).toBe(symbol);
});

test("no two encodings claim one name", () => {
  for (const [charset, aliases] of builtInCharsets) {
    for (const name of [charset.name, ...(aliases?.split(" ") ?? [])]) {
      expect(findEncoding(name, "fixed")?.charset, name).toBe(charset);
    }
  }
});

test("utf16Width matters to UTF-16 only", () => {
  expect(findEncoding("UTF-16LE", "variable")?.symbol).toBe("utf16LeVariableCharset");
  expect(findEncoding("UTF-8", "variable")?.symbol).toBe("utf8Charset");
  expect(["utf-16", "1202", "UTF-8", "UTF-16X"].map(isUtf16)).toEqual([true, true, false, false]);
});

test.each(["", "0", "klingon", "UTF-8 "])("%j is unknown", (name) => {
  expect(findEncoding(name, "fixed")).toBeUndefined();
  expect(() => charsetNamed(name, "fixed", [])).toThrow(
    expect.objectContaining({ kind: "schema" }),
  );
});

test("a plug-in's encoding comes before a built-in one", () => {
  const own = singleByteCharset("Latin1", "a");
  expect(charsetNamed("LATIN1", "fixed", [own])).toBe(own);
});

test("a bundle holds only the encodings that it uses", async () => {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export { ibm500Charset } from "../../runtime-min/charsets/index.ts";',
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    format: "esm",
    minify: true,
    write: false,
  });
  expect(outputFiles[0]!.text.match(/IBM\d+|ISO-|UTF-|X-DFDL|windows-|Shift_JIS/g)).toEqual([
    "IBM500",
  ]);
});
