import { describe, expect, test } from "vitest";
import { represent } from "../../generator/expressions/type-expression.js";
import { valueType } from "../../generator/schema/value-type.js";
import type { IntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { check, evaluate, holding, run, shapeOf, type Sibling } from "./harness.js";

const siblings = {
  len: holding("unsignedShort", "7"),
  delta: holding("int", "-7"),
  narrow: { type: { primitive: "unsignedLong", min: 0n, max: 255n }, texts: ["200"] },
  wide: holding("unsignedLong", "18446744073709551615"),
} satisfies Record<string, Sibling>;

const count = { primitive: "unsignedLong", as: "count" } as const;

describe("the shape of common expressions", () => {
  test.each([
    ["../len - 20", "(len - 20)"],
    ["xs:unsignedInt(../narrow) * 4", "(narrow * 4)"],
    ["2 * (3 + 4)", "14"],
    ["if (../narrow eq 1) then 4 else ../len", "((narrow === 1) ? 4 : len)"],
    ["xs:int(../len div 4 + 5)", "Math.trunc(((len + 20) / 4))"],
    ["xs:int(fn:ceiling(../len div 8))", "Math.trunc(((len + 7) / 8))"],
    ["dfdlx:bitAnd(dfdlx:rightShift(../delta, 4), 15)", "((delta >> 4) & 15)"],
    ["../wide mod 8", "Number((wide % 8n))"],
    ["dfdl:valueLength(../len, 'bytes') * 8", "(valueLength(len) * 8)"],
  ])("%s", (body, shape) => {
    expect(shapeOf(check(`{ ${body} }`, count, { siblings }).typed)).toBe(shape);
  });

  test("the text of an integer is String of it", () => {
    expect(shapeOf(check("{ xs:string(../len) }", "string", { siblings }).typed)).toBe(
      "String(len)",
    );
  });

  test("a count may be negative, and saturates", () => {
    expect(evaluate(check("{ ../len - 20 }", count, { siblings }).typed)).toBe(-13);
    expect(evaluate(check("{ ../wide }", count, { siblings }).typed)).toBe(2 ** 53 - 1);
    expect(evaluate(check(" 12 ", count).typed)).toBe(12);
  });

  test("represent checks the range only if it must", () => {
    const { typed } = check("{ ../len }", "long", { siblings });
    expect(shapeOf(represent(typed, valueType("long")))).toBe("BigInt(len)");
    expect(shapeOf(represent(typed, valueType("int")))).toBe("len");
    const wide = check("{ ../wide }", "integer", { siblings }).typed;
    expect(() => evaluate(represent(wide, siblings.narrow.type))).toThrow(
      expect.objectContaining({ message: expect.stringContaining("(0 to 255)") }),
    );
  });
});

const widths = { byte: 8, short: 16, int: 32, long: 64 } as const;
const words = Object.entries(widths).flatMap(([name, width]) => [
  { primitive: name as IntegerPrimitive, width, signed: true },
  {
    primitive: `unsigned${name[0]!.toUpperCase()}${name.slice(1)}` as IntegerPrimitive,
    width,
    signed: false,
  },
]);

/** A value as a constant, as an element of its type, and as an element known to be near it. */
function spellings(primitive: IntegerPrimitive, name: string, value: bigint) {
  const near = { primitive, min: value < 0n ? value : 0n, max: value < 0n ? 0n : value };
  return [
    { text: `xs:${primitive}(${value})`, siblings: {} },
    { text: `../${name}`, siblings: { [name]: holding(primitive, String(value)) } },
    { text: `../${name}`, siblings: { [name]: { type: near, texts: [String(value)] } } },
  ];
}

function floorOf(dividend: bigint, divisor: bigint): bigint {
  return (dividend - (((dividend % divisor) + divisor) % divisor)) / divisor;
}

describe.each(words)("$primitive agrees with bigint arithmetic", ({ primitive, width, signed }) => {
  const wrap = (value: bigint) => (signed ? BigInt.asIntN : BigInt.asUintN)(width, value);
  const top = 1n << BigInt(width - 1);
  const samples = [...new Set([0n, 1n, -1n, 6n, -6n, top, top - 1n, 0x1_8000_0005n].map(wrap))];

  function expectAll(formulas: (a: bigint, b: bigint) => [string, bigint][], seconds: bigint[]) {
    for (const [a, b] of samples.flatMap((each) =>
      seconds.map((other) => [each, other] as const),
    )) {
      for (const left of spellings(primitive, "a", a)) {
        for (const right of spellings(primitive, "b", b)) {
          const setting = { siblings: { ...left.siblings, ...right.siblings } };
          for (const [formula, expected] of formulas(a, b)) {
            const body = formula.replace("$a", left.text).replace("$b", right.text);
            expect(run(body, "integer", setting), `${body} of ${a}, ${b}`).toBe(String(expected));
          }
        }
      }
    }
  }

  test("in operators and bit functions", { timeout: 60_000 }, () => {
    expectAll(
      (a, b) => [
        ["$a + $b", a + b],
        ["-$a - $b", -a - b],
        ["$a * $b", a * b],
        ["xs:int($a lt $b)", BigInt(a < b)],
        ["dfdlx:bitAnd($a, $b)", a & b],
        ["dfdlx:bitOr($a, $b)", a | b],
        ["dfdlx:bitXor(dfdlx:bitNot($a), $b)", wrap(~a ^ b)],
      ],
      samples,
    );
  });

  test("in division", { timeout: 60_000 }, () => {
    const divisors = samples.filter((each) => each !== 0n);
    expectAll(
      (a, b) => [
        ["$a idiv $b", a / b],
        ["$a mod $b", a % b],
      ],
      divisors,
    );
  });

  test("in shifts", { timeout: 60_000 }, () => {
    expectAll(
      (a, b) => [
        ["dfdlx:leftShift($a, $b)", wrap(a << b)],
        ["dfdlx:rightShift($a, $b)", a >> b],
      ],
      [0n, 3n, BigInt(width / 2), BigInt(width - 1)],
    );
  });

  test("in casts of quotients", () => {
    const whole = width === 64 ? "xs:integer($a)" : "$a";
    expectAll(
      (a) => [
        [`xs:integer(${whole} div 4 + 1)`, (a + 4n) / 4n],
        [`xs:integer(${whole} * 0.75)`, (a * 3n) / 4n],
        [`xs:integer(fn:floor(${whole} div 3))`, floorOf(a, 3n)],
        [`xs:integer(fn:ceiling(${whole} div 8) * 8)`, floorOf(a + 7n, 8n) * 8n],
        [`xs:int(${whole} div 4 gt 1.25)`, BigInt(a > 5n)],
      ],
      [0n],
    );
  });
});

test("a rounded quotient is not taken for the exact ratio", () => {
  expect(run("xs:int(../len div 21 * 3)", "int", { siblings })).toBe("0");
});
