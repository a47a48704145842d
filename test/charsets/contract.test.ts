import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  builtInCharsets,
  CODE_POINT,
  MALFORMED,
  utf16BeVariableCharset,
  utf16LeVariableCharset,
  utf8Charset,
  WIDTH_SHIFT,
  type Charset,
} from "../../runtime-min/charsets/index.js";

const charsets = [
  ...builtInCharsets.map(([charset]) => charset),
  utf16BeVariableCharset,
  utf16LeVariableCharset,
];

const anyText = fc
  .array(
    fc.oneof(
      fc.ascii(),
      fc.fullUnicode(),
      fc.char16bits(),
      fc.constantFrom("😀", "\ud83d", "é", "日"),
    ),
    { maxLength: 150, size: "max" },
  )
  .map((characters) => characters.join(""));

/** Noise, and valid text cut anywhere, which is what takes the quick paths. */
const anyBytes = fc.oneof(
  fc.uint8Array({ maxLength: 300, size: "max" }),
  fc
    .tuple(
      fc.oneof(anyText, fc.asciiString({ maxLength: 200, size: "max" })),
      fc.uint8Array({ maxLength: 3 }),
      fc.nat(3),
    )
    .map(([text, tail, cut]) =>
      Buffer.concat([Buffer.from(text), tail]).subarray(0, -cut || undefined),
    ),
);

function readAll(charset: Charset, bytes: Uint8Array, position: number, limit: number): string {
  let text = "";
  for (
    let found;
    (found = charset.read(bytes, position, limit)) >= 0;
    position += found >> WIDTH_SHIFT
  ) {
    text += String.fromCodePoint(found & CODE_POINT);
  }
  return text;
}

function bitAt({ bitOrder }: Charset, bytes: Uint8Array, position: number): number {
  const shift = bitOrder === "leastSignificantBitFirst" ? position & 7 : 7 - (position & 7);
  return (bytes[position >> 3]! >> shift) & 1;
}

describe.each(charsets.map((charset) => [charset.name, charset] as const))("%s", (_, charset) => {
  const runs = { numRuns: charset === utf8Charset ? 2000 : 30 };
  const anyStart = fc.nat(9).map((count) => count * charset.alignmentInBits);

  test("decodes what it reads", () => {
    const property = fc.property(anyBytes, anyStart, fc.nat(7), (bytes, start, unusedBits) => {
      const end = Math.max(bytes.length * 8 - unusedBits, start);
      expect(charset.decode(bytes, start, end)).toBe(readAll(charset, bytes, start, end));
    });
    fc.assert(property, runs);
  });

  test("writes the bits that it measures, and no others", () => {
    const property = fc.property(anyText, anyStart, fc.constantFrom(0, 1), (text, start, bit) => {
      const bytes = new Uint8Array(text.length * 4 + 12).fill(bit * 0xff);
      const end = charset.encode(text, bytes, start);
      expect(end - start).toBe(charset.measure(text));
      expect(end - start).toBeLessThanOrEqual(text.length * charset.maxBitsPerUnit);
      const outside = Array.from({ length: start + 16 }, (_, index) =>
        index < start ? index : end + index - start,
      );
      expect(outside.filter((position) => bitAt(charset, bytes, position) !== bit)).toEqual([]);
    });
    fc.assert(property, runs);
  });

  test("can write again whatever it decodes", () => {
    const property = fc.property(anyBytes, anyStart, (source, start) => {
      const text = charset.decode(source, 0, source.length * 8).replaceAll("\ufffd", "");
      const bytes = new Uint8Array(text.length * 4 + 12);
      expect(charset.findUnmappable(text)).toBe(-1);
      expect(charset.decode(bytes, start, charset.encode(text, bytes, start))).toBe(text);
    });
    fc.assert(property, runs);
  });

  if (charset.byteTable) {
    test("has a byte table that agrees with read", () => {
      const read = Array.from({ length: 256 }, (_, byte) => {
        const found = charset.read(Uint8Array.of(byte), 0, 8);
        return found < 0 || found & MALFORMED ? -1 : found & CODE_POINT;
      });
      expect([...charset.byteTable!]).toEqual(read);
    });
  }
});
