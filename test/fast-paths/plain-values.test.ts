import fc from "fast-check";
import { expect, it } from "vitest";
import { readBitsLsbf, readBitsMsbf, readBitString } from "../../runtime-min/bits.js";
import { canonicalCalendar, compareCalendars } from "../../runtime-min/calendars/calendar-value.js";
import {
  castTextToDateTime,
  orderOfCalendars,
} from "../../runtime-min/expressions/calendar-functions.js";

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
