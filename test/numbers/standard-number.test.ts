import { describe, expect, test } from "vitest";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import { codecOf, faultOf, numberCodec, planNumber, propertiesOf } from "./codecs.js";

const strict = { textNumberCheckPolicy: "strict" };

function rounding(mode: string, increment = "0") {
  return {
    textNumberRounding: "explicit",
    textNumberRoundingMode: mode,
    textNumberRoundingIncrement: increment,
  };
}

describe("patterns", () => {
  test.each([
    ["#,##0.00", "-7654321.5", "-7,654,321.50"],
    ["#,##,##0", "987654321", "98,76,54,321"],
    ["0000.#", "7", "0007"],
    ["#.00", "0.25", ".25"],
    ["0.", "8", "8."],
    ["'#'0 'it''s';0''", "3", "#3 it's"],
    ["0.0;<0>", "-2.5", "<2.5>"],
    ["0.0%", "0.375", "37.5%"],
    ["0‰", "0.042", "42‰"],
    ["0.00E+00", "4210", "4.21E+03"],
    ["00.#E0", "0.0075", "75E-4"],
    ["##0.###E0", "0.04321", "43.21E-3"],
    ["@@@#", "0.5", "0.500"],
    ["@@#E0", "700", "7.0E2"],
    ["*.£###0", "-7", "..-£7"],
    ["£*.###0", "7", "£...7"],
    ["###0*.kg", "7", "7...kg"],
    ["*.###0;(*.0)", "-7", "(.7)"],
    ["*0###0", "0", "0000"],
    ["000V00", "-4.5", "-00450"],
    ["PPP00", "0.00042", "42"],
    ["#0PP", "4200", "42"],
    ["0.0", "123456789012345678901234567890.5", "123456789012345678901234567890.5"],
  ])("%s has %s as %s", (pattern, value, text) => {
    for (const policy of [{}, strict]) {
      const codec = numberCodec("decimal", pattern, policy);
      expect(codec.format(value)).toBe(text);
      expect(codec.parse(text)).toBe(value);
    }
  });
});

describe("checking", () => {
  test.each([
    ["#,##0", " 42 ", "42"],
    ["#,##0", "+42", "42"],
    ["#,##0", "12,34", "1234"],
    ["#,##0", "1 234", "1234"],
    ["'EUR '0", "42", "42"],
    ["0;(0)", "(42", "-42"],
    ["0.00", "42", "42"],
    ["0", "4e1", "40"],
  ])("only lax %s reads %j", (pattern, text, value) => {
    expect(numberCodec("decimal", pattern).parse(text)).toBe(value);
    expect(numberCodec("decimal", pattern, strict).parse(text)).toBeUndefined();
  });

  test.each(["", "-", ".", "4x", "1,2", "1.2.3", "4E", "4-", "Inf"])("%j is no decimal", (text) => {
    expect(numberCodec("decimal", "#,##0.#").parse(text)).toBeUndefined();
  });

  test("a strict pattern recognises an exponent that it lacks, and a point unless it is for integers", () => {
    expect(numberCodec("double", "0", strict).parse("1.5E1")).toBe(15);
    expect(numberCodec("int", "0", strict).parse("15E1")).toBe(150);
    expect(numberCodec("int", "0", strict).parse("15.0")).toBeUndefined();
    const context = { tunables: { daffodilCompatibility: true } };
    expect(numberCodec("double", "0", strict, context).parse("1.5E1")).toBeUndefined();
  });

  test("a virtual point excludes a real one", () => {
    expect(numberCodec("decimal", "0V0").parse("1.5")).toBeUndefined();
  });
});

describe("rounding", () => {
  test.each([
    ["roundCeiling", "3 4 -2 3 1"],
    ["roundFloor", "2 3 -3 2 0"],
    ["roundDown", "2 3 -2 2 0"],
    ["roundUp", "3 4 -3 3 1"],
    ["roundHalfEven", "2 4 -2 3 0"],
    ["roundHalfDown", "2 3 -2 3 0"],
    ["roundHalfUp", "3 4 -3 3 0"],
  ])("%s", (mode, texts) => {
    for (const increment of ["0", "1"]) {
      const codec = numberCodec("decimal", "0", rounding(mode, increment));
      expect(["2.5", "3.5", "-2.5", "2.51", "0.06"].map(codec.format).join(" ")).toBe(texts);
    }
  });

  test("roundUnnecessary refuses to lose digits", () => {
    const codec = numberCodec("double", "0.0", rounding("roundUnnecessary"));
    expect(codec.format(0.3)).toBe("0.3");
    expect(faultOf(() => codec.format(0.35))).toMatch(/^processing: .*needs rounding/);
  });

  test("digits in a pattern are an increment unless rounding is explicit", () => {
    expect(numberCodec("decimal", "0.25").format("1.4")).toBe("1.50");
    expect(numberCodec("decimal", "0.25", rounding("roundUp")).format("1.4")).toBe("1.40");
  });

  test("an increment applies to the value under V, and to the mantissa under E", () => {
    expect(numberCodec("decimal", "0V00", rounding("roundUp", "0.2")).format("1.01")).toBe("120");
    expect(numberCodec("double", "0.0E0", rounding("roundUp", "1")).format(3.2e-90)).toBe(
      "4.0E-90",
    );
  });

  test("a carry moves the exponent", () => {
    expect(numberCodec("double", "0.0E0").format(9970)).toBe("1.0E4");
  });
});

describe("types", () => {
  test("each has its representation", () => {
    const types: Primitive[] = ["int", "long", "decimal", "double", "float"];
    const values = types.map((type) => numberCodec(type, "0").parse("-16777217"));
    expect(values).toEqual([-16777217, -16777217n, "-16777217", -16777217, -16777216]);
  });

  test.each<[Primitive, string]>([
    ["byte", "128"],
    ["unsignedInt", "-1"],
    ["long", "-9223372036854775809"],
    ["int", "1.5"],
    ["float", "1E39"],
    ["double", "1E309"],
    ["long", "1E999999999"],
  ])("%s refuses %s", (type, text) => {
    expect(numberCodec(type, "0").parse(text)).toBeUndefined();
  });

  test.each<[Primitive, string]>([
    ["integer", "1E999999999"],
    ["decimal", "1E-99999999999999999999999"],
  ])("%s meets a limit at %s", (type, text) => {
    expect(faultOf(() => numberCodec(type, "0").parse(text))).toMatch(/^limit: .*maxImpliedZeros/);
  });

  test.each<[Primitive, unknown]>([
    ["byte", 128],
    ["int", 1.5],
    ["int", "1"],
    ["long", 2 ** 60],
    ["decimal", 1],
    ["decimal", "1E2"],
    ["double", 1n],
    ["float", 1e39],
    ["double", null],
  ])("%s cannot unparse %s", (type, value) => {
    expect(faultOf(() => numberCodec(type, "0").format(value))).toMatch(/^processing: /);
  });

  test("unparsing takes other forms of a value", () => {
    expect(numberCodec("int", "0").format(7n)).toBe("7");
    expect(numberCodec("decimal", "0.#").format("+007.50")).toBe("7.5");
    expect(numberCodec("float", "0.############").format(Math.fround(0.7))).toBe("0.7");
  });

  test("an unsigned decimal is never negative", () => {
    const codec = numberCodec("decimal", "0.#", { decimalSigned: "no" });
    expect(codec.parse("-1.5")).toBeUndefined();
    expect(faultOf(() => codec.format("-1.5"))).toMatch(/decimalSigned/);
  });
});

describe("symbols", () => {
  test("infinity takes affixes and NaN does not", () => {
    const codec = numberCodec("double", "<0>;(0)", strict);
    const texts = [Infinity, -Infinity, NaN].map(codec.format);
    expect(texts).toEqual(["<Inf>", "(Inf)", "NaN"]);
    expect(texts.map(codec.parse)).toEqual([Infinity, -Infinity, NaN]);
    expect(codec.parse("nan")).toBeUndefined();
    expect(numberCodec("double", "0", { ...strict, ignoreCase: "yes" }).parse("nan")).toBeNaN();
  });

  test("zero has representations of its own", () => {
    const codec = numberCodec("int", "00", { textStandardZeroRep: "no%WSP+;ne 99" });
    expect(codec.format(0)).toBe("no ne");
    expect(["no \t ne", "99", "none", "NO NE"].map(codec.parse)).toEqual([
      0,
      0,
      undefined,
      undefined,
    ]);
  });

  test("an empty exponent symbol leaves the sign to mark it", () => {
    const codec = numberCodec("double", "0.0E0", { textStandardExponentRep: "" });
    expect(codec.format(250)).toBe("2.5+2");
    expect(codec.parse("2.5-1")).toBe(0.25);
  });

  test("separators may be lists and expressions", () => {
    const properties = propertiesOf({
      textNumberPattern: "#,##0.0",
      textStandardDecimalSeparator: "{ $point }",
      textStandardGroupingSeparator: "%SP;",
    });
    const { plan } = planNumber(properties, "double");
    const codec = codecOf(plan, { textStandardDecimalSeparator: ", ·" });
    expect(codec.format(4321.5)).toBe("4 321,5");
    expect(codec.parse("4 321·5")).toBe(4321.5);
    const clash = () => codecOf(plan, { textStandardDecimalSeparator: "%SP;" });
    expect(faultOf(clash)).toMatch(/^schema: .*distinct/);
  });
});
