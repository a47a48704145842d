import fc from "fast-check";
import { expect, it } from "vitest";
import {
  readBigBits,
  readBitsLsbf,
  readBitsMsbf,
  readBitString,
} from "../../runtime-min/core/bits.js";
import { canonicalCalendar, compareCalendars } from "../../runtime-min/calendars/calendar-value.js";
import { findBuiltInCharset } from "../../runtime-min/charsets/index.js";
import {
  castTextToDateTime,
  orderOfCalendars,
} from "../../runtime-min/expressions/calendar-functions.js";
import { makePadding, trimEnd } from "../../runtime-min/text/padding.js";
import { writeBigBits } from "../../runtime-min/core/write-bits.js";
import { element, group } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const pair = (...values) => fc.constantFrom(...values).map((each) => String(each).padStart(2, "0"));
const dateTime = fc
  .tuple(
    pair(0, 23, 24),
    pair(0, 1, 2, 4, 12, 13),
    pair(0, 1, 28, 29, 30, 31),
    pair(0, 23, 24),
    pair(0, 59, 60),
  )
  .map(([year, month, day, hour, rest]) => `20${year}-${month}-${day}T${hour}:${rest}:${rest}`);

it("casts and orders the shortest form of a dateTime by its value", () => {
  const property = fc.property(dateTime, dateTime, (left, right) => {
    const canonical = canonicalCalendar("dateTime", left);
    if (!canonical) return void expect(() => castTextToDateTime(left)).toThrow();
    expect(castTextToDateTime(left)).toBe(canonical);
    const order = () => orderOfCalendars(left, right, "dateTime");
    if (!canonicalCalendar("dateTime", right)) expect(order).toThrow();
    else expect(order()).toBe(compareCalendars("dateTime", left, right));
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

it("reads a string of bits at any offset as it reads each of its bytes", () => {
  const data = fc.uint8Array({ minLength: 8, maxLength: 8 });
  const property = fc.property(
    data,
    fc.nat(15),
    fc.nat(49),
    fc.boolean(),
    (bytes, start, count, leastFirst) => {
      const expected = Array.from({ length: Math.ceil(count / 8) }, (_, at) => {
        const [position, bits] = [start + at * 8, Math.min(8, count - at * 8)];
        if (leastFirst) return readBitsLsbf(bytes, position, bits);
        return readBitsMsbf(bytes, position, bits) << (8 - bits);
      });
      expect([...readBitString(bytes, start, count, leastFirst)]).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

it.each([
  [false, false],
  [true, false],
  [true, true],
])("reads and writes a wide integer as its bytes (%j, %j)", (littleEndian, leastFirst) => {
  const data = fc.uint8Array({ minLength: 40, maxLength: 40 });
  const property = fc.property(data, fc.nat(15), fc.nat(300), (bytes, start, count) => {
    let expected = 0n;
    for (let done = 0; done < count; done += 8) {
      const step = Math.min(8, count - done);
      const position = start + (littleEndian ? done : count - done - step);
      const byte = (leastFirst ? readBitsLsbf : readBitsMsbf)(bytes, position, step);
      expected |= BigInt(byte) << BigInt(done);
    }
    expect(readBigBits(bytes, start, count, littleEndian, leastFirst)).toBe(expected);
    const copy = bytes.slice();
    writeBigBits(copy, start, count, ~expected, littleEndian, leastFirst);
    const inverted = readBigBits(copy, start, count, littleEndian, leastFirst);
    expect(inverted).toBe(BigInt.asUintN(count, ~expected));
    writeBigBits(copy, start, count, expected, littleEndian, leastFirst);
    expect(copy).toEqual(bytes);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

it.each([
  ["US-ASCII", " "],
  ["IBM037", "*"],
  ["UTF-8", "é"],
  ["UTF-8", "€"],
  ["UTF-16LE", " "],
  ["UTF-32BE", " "],
])("trims %s of every last %j", (name, character) => {
  const charset = findBuiltInCharset(name, "fixed");
  const pad = makePadding(character === " " ? "%SP;" : character, charset);
  const bytes = new Uint8Array(100);
  for (const text of ["", "a", `a${character.repeat(4)}b`]) {
    for (let count = 0; count < 12; count++) {
      // The field follows padding that is not its own.
      const start = charset.encode(character.repeat(3), bytes, 0);
      const end = charset.encode(text + character.repeat(count), bytes, start);
      const trimmed = trimEnd(pad, { bytes, view: new DataView(bytes.buffer) }, start, end);
      expect(charset.decode(bytes, start, trimmed)).toBe(text);
    }
  }
});

it.each(["xs:decimal", "xs:unsignedLong"])("reads a long packed %s of any size", (type) => {
  const properties = `dfdl:representation="binary" dfdl:binaryNumberRep="packed"
    dfdl:lengthKind="explicit" dfdl:length="11" dfdl:binaryPackedSignCodes="C D F C"
    dfdl:binaryNumberCheckPolicy="lax" dfdl:binaryDecimalVirtualPoint="2" dfdl:decimalSigned="yes"`;
  const data = fc
    .tuple(fc.stringMatching(/^[0-9]{21}[ccdf1]$/), fc.nat(21))
    .map(([digits, zeros]) => Buffer.from(digits.slice(zeros).padStart(22, "0"), "hex"));
  return expectAgreement(group("r", element("n", type, properties)), data);
});
