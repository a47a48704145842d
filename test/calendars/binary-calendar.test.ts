import { expect, it } from "vitest";
import { planBinaryCalendar } from "../../generator/codecs/binary-calendar.js";
import { defaultTunables } from "../../generator/schema/tunables.js";
import { plannedCodec } from "./planned-codec.js";

const codec = (
  binaryCalendarEpoch: string,
  rep: "binarySeconds" | "binaryMilliseconds" = "binarySeconds",
  primitive: "date" | "dateTime" = "dateTime",
) =>
  plannedCodec({ binaryCalendarEpoch }, (properties) =>
    planBinaryCalendar(properties, primitive, rep, defaultTunables),
  );

it("counts from the epoch, in its zone", () => {
  const seconds = codec("2001-01-01T00:00:00+0200");
  expect(seconds.parse(-1)).toBe("2000-12-31T23:59:59+02:00");
  expect(seconds.format("2001-01-01T00:00:00Z")).toBe(7200);
  const milliseconds = codec("1904-01-01T00:00:00", "binaryMilliseconds");
  expect(milliseconds.parse(86400007)).toBe("1904-01-02T00:00:00.007000");
  expect(milliseconds.format("1904-01-01T01:00:00.5+01:00")).toBe(500);
});

it("refuses what is out of range", () => {
  const milliseconds = codec("1970-01-01T00:00:00", "binaryMilliseconds");
  expect(milliseconds.parse(253402300800000)).toBeUndefined();
  expect(milliseconds.parse(-9223372036854775808n)).toBeUndefined();
  expect(() => codec("1970-01-01T00:00:00").format("2039-01-01T00:00:00")).toThrow(/too far/);
});

it("reports schema errors", () => {
  expect(() => codec("1970-01-01")).toThrow(/binaryCalendarEpoch/);
  expect(() => codec("1970-01-01T00:00:00", "binarySeconds", "date")).toThrow(/not an xs:date/);
});
