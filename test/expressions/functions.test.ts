import { afterEach, describe, expect, test, vi } from "vitest";
import { valueType } from "../../generator/schema/value-type.js";
import type { UserFunction } from "../../runtime-min/expressions/user-function.js";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import { check, holding, run, type Setting } from "./harness.js";

const int = valueType("int");
const setting: Setting = {
  siblings: {
    zero: holding("int", "0"),
    nine: holding("int", "9"),
    word: holding("string", "bits"),
    price: holding("decimal", "-12.50"),
    ratio: holding("float", "1.005"),
    when: holding("dateTime", "2024-02-29T23:58:07.25-03:30"),
    rows: { type: int, texts: ["4", "5", "6"], isArray: true },
    single: { type: int, texts: ["8"], isArray: true },
    missing: { type: int, texts: [], isOptional: true },
    blank: { type: int, texts: [null] },
    header: { texts: ["abc"] },
  },
};

afterEach(() => vi.restoreAllMocks());

describe("values", () => {
  test.each<[Primitive, string, string]>([
    ["decimal", "../price * 3 + 0.1", "-37.4"],
    ["decimal", "../price mod 5", "-2.5"],
    ["decimal", "-../price div 7", "1.785714285714285714285714285714286"],
    ["decimal", "0.10000000000000000001 - 0.1", "0.00000000000000000001"],
    ["decimal", "fn:round(../price)", "-12"],
    ["decimal", "fn:floor(../price) + fn:abs(fn:ceiling(../price))", "-1"],
    ["decimal", "fn:round-half-to-even(../price, -1)", "-10"],
    ["decimal", "fn:round-half-to-even(../price, -99999999999999999999)", "0"],
    ["int", "../price idiv 0.4", "-31"],
    ["int", "fn:round-half-to-even(../nine * 50, -2)", "400"],
    ["float", "fn:round-half-to-even(../ratio, 2)", "1.0"],
    ["float", "../ratio + ../ratio", "2.01"],
    ["double", "../nine div 2", "4.5"],
    ["double", "1.0 div ../zero", "INF"],
    ["double", "math:pow(../nine, 0.5)", "3.0"],
    ["double", "xs:double(../zero * -3)", "0.0"],
    ["integer", "xs:integer('-3.9')", "-3"],
    ["boolean", "xs:boolean(xs:double('NaN'))", "false"],
    ["boolean", "fn:not('false')", "false"],
    ["boolean", "fn:false() lt fn:true()", "true"],
    ["boolean", "xs:hexBinary('0a') eq dfdl:hexBinary(10)", "true"],
    ["boolean", "dfdl:checkRangeInclusive(../price, -12.5, 0)", "true"],
    ["boolean", "dfdl:checkRangeExclusive(../price, -13, ../price)", "false"],
    ["boolean", "dfdl:testBit(../nine, 4)", "true"],
    ["int", "dfdl:setBits(0, fn:true(), ../zero, 1, 0, 0, 0, 1)", "138"],
    ["int", "dfdl:unsignedShort('xBeEf')", "48879"],
    ["hexBinary", "dfdl:hexBinary(xs:unsignedShort(../nine))", "0009"],
    ["hexBinary", "dfdl:hexBinary(-300)", "FED4"],
    ["long", "dfdlx:doubleToRawLong(dfdlx:doubleFromRawLong(../nine))", "9"],
    ["string", "fn:concat(../nine, ':', ../price, fn:true(), 2.0)", "9:-12.5true2.0"],
    ["string", "fn:substring('a😀bcd', 1.6, 2)", "😀b"],
    ["int", "fn:string-length('a😀')", "2"],
    ["string", "fn:upper-case(fn:substring-after('key=a=b', '='))", "A=B"],
    ["string", "fn:substring-before(../word, 'z')", ""],
    ["boolean", "fn:starts-with(../word, 'bi') and fn:ends-with(../word, 'ts')", "true"],
    ["string", String.raw`fn:replace(../word, '([IT])', '\$$10', 'i')`, "b$i0$t0s"],
    ["string", "dfdl:encodeDFDLEntities('5% off\t')", "5%%%SP;off%HT;"],
    ["string", "dfdl:decodeDFDLEntities('%#x41;%SP;%NL;%%SP;%what;')", "A %NL;%%SP;%what;"],
    ["boolean", "dfdl:containsDFDLEntities('100%% %WSP*;')", "true"],
    ["int", "fn:day-from-dateTime(../when) * fn:minutes-from-time(xs:time(../when))", "1682"],
    ["decimal", "fn:seconds-from-dateTime(../when)", "7.25"],
    ["string", "dfdl:timeZoneFromDate(xs:date(../when))", "-03:30"],
    ["dateTime", "fn:dateTime(xs:date(../when), xs:time('06:00:00'))", "2024-02-29T06:00:00-03:30"],
    ["boolean", "../when eq xs:dateTime('2024-03-01T03:28:07.250Z')", "true"],
    ["int", "../rows[../rows[1] - 1] + fn:count(../rows) + fn:count(../missing)", "9"],
    ["boolean", "fn:empty(../rows[4]) and fn:exists(dfdlx:trace(../header, 'h'))", "true"],
    ["boolean", "fn:not(../missing) and fn:not(../blank) and fn:not(../zero)", "true"],
    ["boolean", "fn:nilled(if (../zero eq 0) then ../blank else ../nine)", "true"],
    ["int", "fn:exactly-one(../single)", "8"],
    ["int", "fn:count(../rows except ../rows[2]) + fn:count(../rows intersect ../single)", "2"],
    ["int", "../rows intersect ../rows[3]", "6"],
    ["string", "fn:concat(fn:local-name(), fn:namespace-uri(../header))", "hereurn:my"],
    ["int", "dfdl:contentLength(../header, ../word)", "24"],
    ["int", "dfdlx:currentPosition('bytes') * 100 + dfdlx:currentPosition('bits')", "322"],
    ["integer", "dfdlx:lookAhead(8, 60)", "1152921504606846975"],
    ["int", "if (../nine gt 0) then ../nine else fn:error('my:E1', 'negative')", "9"],
    ["int", "if (../nine gt 0) then 1 else 1 idiv 0", "1"],
    ["boolean", "../zero ne 0 and 5 idiv ../zero eq 1", "false"],
  ])("%s { %s }", (target, body, expected) => {
    expect(run(body, target, setting)).toBe(expected);
  });
});

describe("errors that the data causes", () => {
  test.each<[Primitive, string, RegExp]>([
    ["double", "1 div ../zero", /^processing.*by zero/],
    ["decimal", "../price mod ../zero", /^processing.*by zero/],
    ["byte", "../nine * 15", /^processing.*135 is out of range for xs:byte/],
    ["int", "xs:int(../word)", /^processing.*"bits" is not a valid xs:int/],
    ["int", "xs:int(0.0 div ../zero)", /^processing.*NaN/],
    ["int", "fn:error('my:E1', 'no good', ../nine)", /^processing fault: my:E1: no good: 9/],
    ["date", "xs:date('soon')", /^processing.*"soon"/],
    ["byte", "dfdlx:leftShift(xs:byte(1), ../nine)", /^schema.*8 bits by 9/],
    ["boolean", "dfdl:testBit(1, ../nine)", /^schema.*1 to 8/],
    ["int", "fn:exactly-one(../rows)", /^schema.*exactly one/],
    ["integer", "dfdlx:lookAhead(../nine * 60, 1)", /^schema.*541 bits/],
  ])("%s { %s }", (target, body, expected) => {
    expect(run(body, target, setting)).toMatch(expected);
  });
});

describe("schema errors", () => {
  test.each<[Primitive, string, string]>([
    ["int", "7 mod 0", "test.xsd:3:5: error (schema definition): in { 7 mod 0 }: division by zero"],
    ["byte", "100 + 100", "200 is out of range"],
    ["int", "../word + 1", "must be a number"],
    ["boolean", "../word eq 1", "cannot compare"],
    ["int", "if (../zero) then 1 else 'one'", "must be alike"],
    ["int", "../rows", "needs an index"],
    ["int", "../header", "complex element"],
    ["int", "fn:count(../nine)", "array or an optional"],
    ["boolean", "fn:nilled(3)", "needs a path"],
    ["int", "count(../rows)", "did you mean fn:count?"],
    ["int", "fn:abs(1, 2)", "takes 1 argument, not 2"],
    ["int", "$other:v", "prefix of other:v"],
    ["int", "dfdlx:bitOr(../nine, xs:unsignedByte(1))", "two signed or two unsigned"],
    ["int", "dfdl:byte('x123')", "1 to 2 hex digits"],
    ["int", "fn:year-from-date(../when)", "cannot be converted"],
    ["integer", "dfdlx:lookAhead(500, 13)", "maxLookaheadFunctionBits"],
    ["string", "fn:replace(../word, 'x*', '')", "empty string"],
    ["string", "fn:replace('a', ../word, '')", "does not support"],
  ])("%s { %s }", (target, body, message) => {
    expect(() => run(body, target, setting)).toThrow(message);
  });
});

describe("results of another type", () => {
  const strict = { ...setting, tunables: { allowExpressionResultCoercion: false } };

  test.each<[Primitive, string]>([
    ["string", "../nine"],
    ["int", "../nine div 2"],
    ["double", "../price"],
    ["boolean", "'true'"],
  ])("%s { %s } is coerced with a warning, unless that is turned off", (target, body) => {
    const { warnings } = check(`{ ${body} }`, target, setting);
    expect(warnings).toEqual(["deprecatedExpressionResultCoercion"]);
    expect(() => run(body, target, strict)).toThrow(`write xs:${target}(`);
  });

  test.each<[Primitive, string]>([
    ["byte", "../nine"],
    ["float", "../nine"],
    ["decimal", "../ratio"],
    ["date", "fn:error()"],
  ])("%s { %s } needs no cast", (target, body) => {
    expect(check(`{ ${body} }`, target, strict).warnings).toEqual([]);
  });

  test("text that is no expression is a literal", () => {
    expect(check("{{ x }", "string").typed).toMatchObject({ kind: "literal", value: "{ x }" });
    expect(() => check("x", "int")).toThrow("not a valid xs:int");
  });
});

describe("names", () => {
  test.each<[Setting, string[]]>([
    [{ defaultNamespace: "urn:d" }, [""]],
    [{ chameleonNamespace: "urn:c" }, ["", "urn:c"]],
    [
      { defaultNamespace: "urn:d", tunables: { unqualifiedPathStepPolicy: "defaultNamespace" } },
      ["urn:d"],
    ],
    [
      {
        defaultNamespace: "urn:d",
        tunables: { unqualifiedPathStepPolicy: "preferDefaultNamespace" },
      },
      ["urn:d", ""],
    ],
  ])("an unprefixed step, with %j", (more, namespaces) => {
    const names = namespaces.map((namespace) => ({ namespace, name: "nine" }));
    const { typed } = check("{ nine }", "int", { ...setting, ...more });
    expect(typed).toMatchObject({ path: { steps: [{ names }] } });
  });

  test("an unprefixed variable is in the default namespace", () => {
    const { typed } = check("{ $v }", "int", { defaultNamespace: "urn:d" });
    expect(typed).toMatchObject({ variable: { namespace: "urn:d", name: "v" } });
  });
});

test("a user function gets values as its parameters' types hold them", () => {
  const describeValues: UserFunction = {
    kind: "function",
    namespace: "urn:my",
    name: "describe",
    parameters: ["long", "short", "decimal"],
    result: "string",
    evaluate: (...values) => values.map((value) => `${typeof value} ${value}`).join(", "),
  };
  expect(
    run("my:describe(1, '2', ../nine)", "string", { ...setting, functions: [describeValues] }),
  ).toBe("bigint 1, number 2, string 9");
});

test("dfdlx:trace logs when it is evaluated, even a constant", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(run("dfdlx:trace(6, 'six') + 1", "int")).toBe("7");
  expect(warn.mock.calls).toEqual([["dfdlx:trace six: 6"]]);
});
