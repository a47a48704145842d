import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { latin1Charset } from "../../runtime-min/charsets/ascii.js";
import {
  generalNumberParser,
  generalNumberPrinter,
  makerFor,
  numeralFromDouble,
  resolveNumberSymbols,
  StandardNumberScanner,
  zonedParser,
  zonedPrinter,
} from "../../runtime-min/numbers/index.js";
import { shortestFloat } from "../../runtime-min/values/floating-text.js";
import { codecOf, faultOf, numberCodec, planNumber, propertiesOf } from "../numbers/codecs.js";

const edges = `0 00 7 007 128 1000 0.5 .5 5. 0.50 00.5 12.345 0.001 . 999999999999999 2147483648
  1000000000000000 9007199254740993 0.1234567890123456789 1234567.89 0.0000001 1e-7 1e21 NaN`
  .split(/\s+/)
  .flatMap((text) => [text, `-${text}`]);
const decimals = fc
  .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.integer({ min: -8, max: 11 }))
  .map(([digits, exponent]) => String(Number(`${digits}e${exponent}`)));
const texts = [...edges, ...fc.sample(decimals, { seed: 1, numRuns: 60 })];
const values = [...texts, ...texts.map(Number), 12n, -(10n ** 15n)];

const edits = fc.sample(
  fc.tuple(fc.nat(12), fc.nat(1), fc.constantFrom("", ..."0012345,,..-+E e$()%*'é€")),
  { seed: 2, numRuns: 97 },
);

/** Each text that the codec writes, as it is and with a few characters changed. */
function nearlyWritten(codec) {
  const written = values
    .map((value) => outcomeOf(() => codec.format(value)))
    .filter((text) => typeof text === "string");
  return written.flatMap((text, index) => [
    text,
    ...[0, 1, 2].map((turn) => {
      const [at, removed, added] = edits[(index * 3 + turn) % edits.length];
      return text.slice(0, at) + added + text.slice(at + removed);
    }),
  ]);
}

function outcomeOf(work) {
  try {
    return work();
  } catch ({ kind, message }) {
    return { kind, message };
  }
}

function expectSame(quick, general) {
  const inputs = [...texts, ...nearlyWritten(general)];
  const parsed = (codec) => inputs.map((text) => [text, outcomeOf(() => codec.parse(text))]);
  const printed = (codec) => values.map((value) => [value, outcomeOf(() => codec.format(value))]);
  expect(parsed(quick)).toEqual(parsed(general));
  expect(printed(quick)).toEqual(printed(general));
}

const types = ["byte", "unsignedInt", "integer", "decimal", "float", "double"];
const typesFor = (pattern) => (/V|^P/.test(pattern) ? types.slice(3) : types);

describe("the quick paths of a standard number agree with the general path", () => {
  const patterns = `0 000 #,##0.## #,##,##0 0,000.00 0.00 #.0 #.## 0. 0;0- 00PP PP00 00V00 #0.0%
    +000;-000 $#,##0.00;($#,##0.00) **####0.0 *0####0 '1'0 0.00E+00 ##0.##E0 @@# 0.05`;
  const policies = [
    {},
    { textNumberCheckPolicy: "strict" },
    { textStandardZeroRep: "0 -" },
    { textStandardExponentRep: "" },
  ];

  it.each(patterns.split(/\s+/))("%s", (textNumberPattern) => {
    for (const type of typesFor(textNumberPattern)) {
      for (const policy of policies) {
        const { plan } = planNumber(propertiesOf({ textNumberPattern, ...policy }), type);
        const { format } = plan;
        const grouping = format.groupingSize > 0 ? "," : undefined;
        const exponent = policy.textStandardExponentRep ?? "E";
        const symbols = resolveNumberSymbols(format, exponent, grouping, ".");
        const scanner = new StandardNumberScanner(format, symbols);
        expectSame(codecOf(plan), {
          ...generalNumberParser(format, scanner, makerFor(format.domain)(format.domain)),
          ...generalNumberPrinter(format, symbols),
        });
      }
    }
  });
});

it("reads on when numbers have more shapes than are kept", () => {
  const codec = numberCodec("int", "#,##0");
  for (let shape = 0; shape < 2048; shape++) {
    const blanks = shape.toString(2).replaceAll("0", " ").replaceAll("1", "\t");
    expect(codec.parse(`${blanks}1,234`)).toBe(1234);
  }
  for (const blank of Array.from({ length: 32 }, (_, code) => String.fromCharCode(code))) {
    expect(codec.parse(`${blank}-1,234`)).toBe(-1234);
  }
});

it("keeps to a lowered limit on the zeros of an exponent", () => {
  const codec = numberCodec("decimal", "0E0", {}, { tunables: { maxImpliedZeros: 5 } });
  expect(codec.parse("1E5")).toBe("100000");
  expect(faultOf(() => codec.parse("1E6"))).toMatch(/^limit: .*maxImpliedZeros/);
});

describe("the quick paths of a zoned number agree with the general path", () => {
  it.each(["000+", "+000", "+0V00", "0PP+"])("%s", (textNumberPattern) => {
    const properties = propertiesOf({
      textNumberRep: "zoned",
      textZonedSignStyle: "asciiTranslatedEBCDIC",
      textNumberPattern,
    });
    for (const type of textNumberPattern.includes("V") ? ["decimal"] : types.slice(0, 4)) {
      const { plan } = planNumber(properties, type, { charset: latin1Charset });
      expectSame(codecOf(plan), {
        parse: zonedParser(plan.format),
        format: zonedPrinter(plan.format),
      });
    }
  });
});

it("finds the shortest digits of a double and of a float", () => {
  const numbers = fc.oneof(decimals.map(Number), fc.float({ noNaN: true, min: -1e8, max: 1e8 }));
  const property = fc.property(numbers, (value) => {
    fc.pre(value !== 0);
    const { digits, exponent } = numeralFromDouble(value);
    const [mantissa, power] = Math.abs(value).toExponential().split("e");
    expect([digits, exponent + digits.length - 1]).toEqual([mantissa.replace(".", ""), +power]);
    const float = Math.fround(value);
    const candidates = [2, 3, 4, 5, 6, 7, 8, 9].map((count) => Number(float.toPrecision(count)));
    expect(shortestFloat(float)).toBe(candidates.find((each) => Math.fround(each) === float));
  });
  fc.assert(property, { seed: 4, numRuns: 5000 });
});
