import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { codePages } from "../../generator/codecs/code-page-index.js";
import { findCodePage, withCodePages } from "../../generator/codecs/code-pages.js";
import { doubleBytePartOf, findEncoding } from "../../generator/codecs/encodings.js";
import { isRegisteredEncoding } from "../../generator/codecs/registered-encodings.js";
import { findBuiltInCharset, WIDTH_SHIFT } from "../../runtime-min/charsets/index.js";
import { decodeHex, encodeHex } from "./coding.js";

/* `npm run test:code-pages` compares every code with ICU. These are samples, and the contract. */

const named = async (name: string) =>
  (await withCodePages(() => findEncoding(name, "fixed")))!.charset;

test.each([
  ["cp875", "Αθήνα", "419bb3aa8a"],
  ["1025", "Мир", "cf8faa"],
  ["IBM1026", "İş", "5b6a"],
  ["ebcdic-cp-he", "\u05d0\u05ea", "4171"],
  ["IBM-Thai", "\u0e01\u0e48", "42ed"],
  ["x-IBM870", "Łź", "bab7"],
  ["koi8-r", "Мир", "edc9d2"],
  ["IBM930", "A日本ｱ", "c10e456245660f81"],
  ["5035", "a日b本", "810e45620f820e45660f"],
  ["IBM1399", "か\u309aか€", "0eecb544860fe1"],
  ["IBM300", "日\u3000", "45624040"],
  ["IBM16684", "か\u309aか", "ecb54486"],
  ["IBM933", "한", "0ed0650f"],
  ["GB18030", "a中\x80😀\ufffd", "61d6d0813081309439fc368431a437"],
  ["EUC-JP", "ｱ日\u301c丂", "8eb1c6fca1c18fb0a1"],
  ["EUC-TW", "一乂", "c4a18ea2a1a1"],
  ["Big5", "功十", "a55ca451"],
])("%s maps %j both ways", async (name, text, hex) => {
  const charset = await named(name);
  expect(encodeHex(charset, text)).toBe(hex);
  expect(decodeHex(charset, hex)).toBe(text);
});

test.each([
  ["GBK", "gbk", 0x4e00, 0x9fa5],
  ["GB18030", "gb18030", 0x3400, 0x9fa5],
  ["windows-949", "cp949", 0xac00, 0xd7a3],
  ["KOI8-U", "koi8-u", 0x410, 0x44f],
])("%s agrees with iconv-lite on a script", async (name, other, first, last) => {
  const text = Array.from({ length: last - first + 1 }, (_, at) =>
    String.fromCharCode(first + at),
  ).join("");
  const hex = iconv.encode(text, other).toString("hex");
  expect(encodeHex(await named(name), text)).toBe(hex);
  expect(decodeHex(await named(name), hex)).toBe(text);
});

test.each([
  ["IBM930", "é😀日", "3f0efefe45620f"],
  ["IBM300", "a😀", "fefefefe"],
  ["GBK", "😀\ud800", "3f3f"],
  ["IBM875", "日", "3f"],
])("%s substitutes for %j", async (name, text, hex) => {
  const charset = await named(name);
  expect(charset.findUnmappable(text)).toBe(0);
  expect(encodeHex(charset, text)).toBe(hex);
});

test.each([
  ["IBM930", "empty runs and stray shifts", "0f0e0fc10e0e45620f0fc20e0f", "A日B"],
  ["IBM930", "a run that is left open", "0e4562", "日"],
  ["IBM930", "half a character in a run", "0e4562450fc1", "日\ufffdA"],
  ["IBM930", "a control byte in a run", "0e456225c1", "日\ufffdA"],
  ["GBK", "a lead byte before ASCII", "d62c61", "\ufffd,a"],
  ["GB18030", "a broken code of four bytes", "81302c", "\ufffd0,"],
])("%s reads %s", async (name, _, hex, text) => {
  expect(decodeHex(await named(name), hex)).toBe(text);
});

test("each name belongs to one encoding, which is not listed as lacking", () => {
  for (const page of codePages) {
    for (const name of [page.name, ...(page.aliases?.split(" ") ?? [])]) {
      expect(findCodePage(name), name).toBe(page);
      expect(findBuiltInCharset(name, "fixed"), name).toBeUndefined();
      expect(isRegisteredEncoding(name), name).toBe(false);
    }
  }
  expect(["cp939", "1390", "IBM037"].map(doubleBytePartOf)).toEqual([
    "IBM300",
    "IBM16684",
    undefined,
  ]);
});

const noise = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0x0e, 0x0f, 0x30, 0x8e, 0x8f, 0xa2)), {
  maxLength: 60,
  size: "max",
});

test.each(codePages.map(({ name }) => name))("%s writes again what it reads", async (name) => {
  const charset = await named(name);
  const property = fc.property(noise, (source) => {
    const bytes = Uint8Array.from(source);
    const text = charset.decode(bytes, 0, bytes.length * 8).replaceAll("\ufffd", "");
    expect(charset.findUnmappable(text)).toBe(-1);
    const target = new Uint8Array(text.length * 4 + 1);
    const end = charset.encode(text, target, 8);
    expect(end - 8).toBe(charset.measure(text));
    expect(end - 8).toBeLessThanOrEqual(text.length * charset.maxBitsPerUnit);
    expect(charset.decode(target, 8, end)).toBe(text);
  });
  fc.assert(property, { seed: 17, numRuns: 25 });
});

test("no number of shift codes overflows the width of a character", async () => {
  const bytes = new Uint8Array(200).fill(0x0e);
  expect((await named("IBM930")).read(bytes, 0, 1600) >> WIDTH_SHIFT).toBeGreaterThan(0);
});
