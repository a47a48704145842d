import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileText } from "../properties/settings.js";
import { binary, element, group, many, textSchema } from "../streaming/schemas.js";
import { arrowRows } from "./readers.js";

/* Values that go to an output as digits or code units must come out as they do from objects. */

const sized = (bytes) =>
  `dfdl:lengthKind="explicit" dfdl:lengthUnits="bytes" dfdl:length="${bytes}"`;
const signs = 'dfdl:binaryPackedSignCodes="C D F C"';
const packed = (bytes, point, rep = "packed") =>
  `dfdl:representation="binary" dfdl:binaryNumberRep="${rep}" ${sized(bytes)} ${signs} dfdl:binaryDecimalVirtualPoint="${point}"`;
const zoned = (bytes, pattern) =>
  `dfdl:encoding="IBM037" dfdl:textNumberRep="zoned" dfdl:textNumberPattern="${pattern}" ${sized(bytes)}`;
const packedDate = (rep, bytes) =>
  `dfdl:representation="binary" dfdl:binaryCalendarRep="${rep}" ${sized(bytes)} ${signs} dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="yyyyMMdd"`;

const rarely = (usual, ...others) =>
  fc.oneof({ arbitrary: usual, weight: 14 }, fc.constantFrom(...others));
const digits = (count) =>
  fc
    .tuple(
      fc.nat(count),
      fc.array(fc.constantFrom(..."0012599"), { minLength: count, maxLength: count }),
    )
    .map(([zeros, each]) => each.fill("0", 0, zeros % 3 ? 0 : zeros).join(""));
const sign = rarely(fc.constantFrom("c", "d"), "f", "3");
const packedHex = (bytes) => fc.tuple(digits(bytes * 2 - 1), sign).map((parts) => parts.join(""));
const zonedHex = (bytes) =>
  fc
    .tuple(digits(bytes), sign)
    .map(([text, zone]) =>
      [...text].map((digit, at) => (at === bytes - 1 ? zone : "f") + digit).join(""),
    );
const words = (count, ...choices) =>
  fc
    .array(fc.constantFrom(...choices), { minLength: count, maxLength: count })
    .map((each) => each.join(""));
const longHex = words(4, "0000", "ffff", "8000", "7fff", "1234");
const date = rarely(fc.constantFrom("20240229", "19991231", "00010101"), "20230229", "2024a101");

const cases = [
  ["xs:decimal", packed(16, 3), packedHex(16)],
  ["xs:decimal", packed(9, 20), packedHex(9)],
  ["xs:decimal", packed(20, 1), packedHex(20)],
  [
    "xs:decimal",
    `${packed(10, 2)} dfdl:decimalSigned="no"`,
    rarely(
      digits(19).map((each) => `${each}c`),
      `${"9".repeat(19)}d`,
    ),
  ],
  ["xs:long", packed(10, 0), packedHex(10)],
  ["xs:integer", packed(10, 0, "bcd"), digits(20)],
  [
    "xs:integer",
    packed(10, 0, "ibm4690Packed"),
    fc.tuple(fc.constantFrom("ff", "fd", "d1"), digits(18)).map((each) => each.join("")),
  ],
  ["xs:decimal", zoned(18, "0000000000000000V00+"), zonedHex(18)],
  ["xs:long", zoned(19, "0+"), zonedHex(19)],
  ["xs:decimal", `${binary(64)} dfdl:binaryDecimalVirtualPoint="2"`, longHex],
  ["xs:nonNegativeInteger", binary(64), longHex],
  ["xs:date", packedDate("bcd", 4), date],
  [
    "xs:date",
    packedDate("packed", 5),
    fc.tuple(date, rarely(fc.constant("c"), "d")).map(([day, end]) => `0${day}${end}`),
  ],
  [
    "xs:string",
    `dfdl:encoding="UTF-16BE" ${sized(8)}`,
    rarely(words(2, "00410042", "00e920ac", "d83dde00", "feff0022"), "d83d004100420043"),
  ],
  [
    "xs:string",
    `dfdl:encoding="UTF-16LE" ${sized(8)}`,
    words(2, "41004200", "e900ac20", "3dd800de"),
  ],
];

function outcomeOf(call) {
  try {
    return call();
  } catch (error) {
    return error.kind ?? error;
  }
}

function outputsOf({ columns, convert }, bytes) {
  const rows = [];
  const fault = outcomeOf(() => {
    for (const cursor = columns(bytes); cursor.advance();)
      rows.push(...arrowRows(cursor.toArrow()));
  });
  return { rows, fault, lines: outcomeOf(() => Buffer.from(convert(bytes, "jsonl")).toString()) };
}

describe.each(cases.map((each, at) => [at, ...each]))(
  "case %i, an %s,",
  (_, type, attributes, hex) => {
    it("is the same in columns and in JSON with fast paths as without", async () => {
      const schema = textSchema(
        group("file", group("row", element("v", type, attributes), "", many)),
      );
      const [fast, general] = await Promise.all(
        [true, false].map((fastPaths) =>
          compileText(schema, { records: "row", only: "columns,convert", fastPaths }),
        ),
      );
      let laterRows = 0;
      const property = fc.property(fc.array(hex, { minLength: 4, maxLength: 4 }), (records) => {
        const bytes = Buffer.from(records.join(""), "hex");
        const expected = outputsOf(general, bytes);
        expect(outputsOf(fast, bytes)).toEqual(expected);
        laterRows += Math.max(expected.rows.length - 1, 0);
      });
      fc.assert(property, { seed: 5, numRuns: 60 });
      expect(laterRows).toBeGreaterThan(20);
    });
  },
);
