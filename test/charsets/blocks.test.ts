import fc from "fast-check";
import { expect, test } from "vitest";
import { findBuiltInCharset } from "../../runtime-min/charsets/index.js";
import { ParseState } from "../../runtime-min/core/parse-state.js";
import { decodeText } from "../../runtime-min/parse/text-blocks.js";

/** Runs of text in ASCII, EBCDIC and UTF-8, with binary fields between them. */
const piece = fc.oneof(
  fc.asciiString({ maxLength: 90 }).map((text) => [...Buffer.from(text)]),
  fc.array(fc.integer({ min: 0xf0, max: 0xf9 }), { maxLength: 90 }),
  fc.fullUnicodeString({ maxLength: 3 }).map((text) => [...Buffer.from(text)]),
  fc.array(fc.nat(255), { maxLength: 4 }),
);
/** Each field starts near the end of the one before, as with backtracking. */
const fields = fc.array(fc.tuple(fc.integer({ min: -40, max: 8 }), fc.nat(60)), { size: "large" });

const restLength = fc.constantFrom(0, 2000);

const encodings = ["US-ASCII", "ISO-8859-1", "windows-1251", "IBM037", "UTF-8"];

test.each([...encodings, encodings.join(" and ")])(
  "a field sliced from a block of %s is the field decoded alone",
  (names) => {
    const charsets = names.split(" and ").map((name) => findBuiltInCharset(name, "fixed")!);
    const property = fc.property(
      fc.array(piece, { maxLength: 30 }),
      fields,
      restLength,
      (pieces, ranges, rest) => {
        // The end of the data is one block, so much must follow for blocks to start small.
        const bytes = Uint8Array.from([0, 0, 0, ...pieces.flat(), ...Array(rest).fill(0)]).subarray(
          3,
        );
        const state = new ParseState([], bytes, {});
        let end = 0;
        for (const [gap, length] of ranges) {
          const charset = charsets[length % charsets.length];
          const start = Math.min(Math.max(end + gap, 0), bytes.length);
          end = Math.min(start + length, bytes.length);
          const alone = charset.decode(bytes, start * 8, end * 8);
          expect(decodeText(state, charset, start * 8, end * 8)).toBe(alone);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  },
);

/** Long enough for blocks to grow, with stretches of few accents and of many. */
const prose = fc.array(
  fc.tuple(fc.constantFrom("plain words ", "é", "слово", "\x7f", "€😀"), fc.nat(40)),
  { minLength: 20, maxLength: 60 },
);

test("so is a field of UTF-8 wherever the accents lie", () => {
  const charset = findBuiltInCharset("UTF-8", "fixed");
  const property = fc.property(prose, fc.integer({ min: 1, max: 70 }), (parts, length) => {
    const text = parts.map(
      ([part, count]) => part.repeat(count % 4 ? 1 : count) + "a".repeat(count * 4),
    );
    const bytes = new TextEncoder().encode(text.join(""));
    const state = new ParseState([], bytes, {});
    const [sliced, alone] = [[], []];
    for (let start = 0; start + length * 8 <= bytes.length * 8; start += length * 8) {
      sliced.push(decodeText(state, charset, start, start + length * 8));
      alone.push(charset.decode(bytes, start, start + length * 8));
    }
    expect(sliced).toEqual(alone);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});
