import { crc32, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gzipLayer, huffmanCodeLengths } from "../../runtime-min/layers/index.js";
import { decodeText, encodeText, outcomeOf } from "./applying.js";

const zip = (text: string, level = 6) =>
  gzipSync(Buffer.from(text, "latin1"), { level }).toString("latin1");

let seed = 1;
const random = (bound: number) => (seed = (seed * 48271) % 0x7fffffff) % bound;
const repeat = (length: number, part: () => string) => Array.from({ length }, part).join("");

const samples = [
  "",
  "x",
  "\0".repeat(70_000),
  repeat(70_000, () => String.fromCharCode(random(256))),
  repeat(30_000, () => `${random(1 + random(3000)).toString(36)} `),
];

test.each([0, 1, 3, 4, 6, 9])("level %i interoperates with zlib", (compressionLevel) => {
  for (const text of samples) {
    const ours = Buffer.from(encodeText(gzipLayer, text, { compressionLevel }), "latin1");
    const theirs = zip(text, compressionLevel);
    expect(gunzipSync(ours).toString("latin1")).toBe(text);
    expect(ours.length).toBeLessThan(theirs.length * 1.2);
    expect(decodeText(gzipLayer, `${theirs}after`)).toEqual({
      content: text,
      rest: "after",
      reachedEnd: false,
    });
  }
});

test("the header is Daffodil's and the data is zlib's", () => {
  const bytes = Buffer.from(encodeText(gzipLayer, "hello", { compressionLevel: -1 }), "latin1");
  expect(bytes.toString("hex")).toBe("1f8b08000000000000ffcb48cdc9c9070086a6103605000000");
});

test("a code that would be too deep is shortened and stays complete", () => {
  const lengths = huffmanCodeLengths(
    Uint32Array.from({ length: 19 }, (_, index) => 2 ** index),
    7,
  );
  expect(Math.max(...lengths)).toBe(7);
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});

test("members are joined, and another may follow at the end of the input", () => {
  expect(decodeText(gzipLayer, zip("one") + zip("two"))).toEqual({
    content: "onetwo",
    rest: "",
    reachedEnd: true,
  });
  expect(decodeText(gzipLayer, `${zip("one")}\x1f`)).toEqual({
    content: "one",
    rest: "\x1f",
    reachedEnd: true,
  });
});

test("optional header fields are skipped, and their CRC is checked", () => {
  const header = "\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0XYname\0comment\0";
  const crc = crc32(Buffer.from(header, "latin1"));
  const member = (check: number) =>
    header + String.fromCharCode(check & 0xff, (check >> 8) & 0xff) + zip("body").slice(10);
  expect(decodeText(gzipLayer, member(crc)).content).toBe("body");
  expect(outcomeOf(() => decodeText(gzipLayer, member(crc ^ 1)))).toBe("processing");
});

test.each([0, 6])("every truncation at level %i asks for more input", (level) => {
  const whole = zip(samples[4]!.slice(0, 400), level);
  for (let length = 0; length < whole.length; length++) {
    expect(outcomeOf(() => decodeText(gzipLayer, whole.slice(0, length)))).toBe("short");
  }
});

test("damaged data is rejected or else decodes unchanged", () => {
  const text = samples[4]!.slice(0, 400);
  const whole = zip(text);
  const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, byte) => {
    const damaged = whole.slice(0, at) + String.fromCharCode(byte) + whole.slice(at + 1);
    const outcome = outcomeOf(() => expect(decodeText(gzipLayer, damaged).content).toBe(text));
    expect(["accepted", "processing", "short"]).toContain(outcome);
  });
  fc.assert(property, { numRuns: 1000 });
});

test("maxLayerBytes is exact, and stops decompression before the data ends", () => {
  const whole = zip(samples[2]!);
  expect(outcomeOf(() => decodeText(gzipLayer, whole, {}, 70_000))).toBe("accepted");
  expect(outcomeOf(() => decodeText(gzipLayer, whole, {}, 69_999))).toBe("limit");
  expect(outcomeOf(() => decodeText(gzipLayer, whole.slice(0, -20), {}, 1000))).toBe("limit");
});

test.each([-2, 10])("compressionLevel %i is a schema error", (compressionLevel) => {
  expect(outcomeOf(() => encodeText(gzipLayer, "", { compressionLevel }))).toBe("schema");
});
