import fc from "fast-check";
import { expect, it } from "vitest";
import { castDoubleToDecimal } from "../../runtime-min/expressions/casts.js";
import {
  addDecimals,
  divideDecimals,
  multiplyDecimals,
} from "../../runtime-min/expressions/decimal-arithmetic.js";
import { decimalFromNumeral, decimalFromUnscaled } from "../../runtime-min/values/decimal.js";

const unscaled = fc
  .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.nat(17))
  .map(([digits, dropped]) => digits / 10n ** BigInt(dropped));
const scale = fc.nat(14);

it("is exact on both sides of the size that a double holds", () => {
  const property = fc.property(unscaled, scale, unscaled, scale, (a, aScale, b, bScale) => {
    const [left, right] = [decimalFromUnscaled(a, aScale), decimalFromUnscaled(b, bScale)];
    const sum = a * 10n ** BigInt(bScale) + b * 10n ** BigInt(aScale);
    const product = decimalFromUnscaled(a * b, aScale + bScale);
    expect(addDecimals(left, right)).toBe(decimalFromUnscaled(sum, aScale + bScale));
    expect(multiplyDecimals(left, right)).toBe(product);
    if (b !== 0n) expect(divideDecimals(product, right)).toBe(left);
    expect(castDoubleToDecimal(Number(left))).toBe(decimalFromNumeral(String(Number(left))));
  });
  fc.assert(property, { seed: 8, numRuns: 5000 });
});

it("keeps 34 digits of a quotient that does not end", () => {
  expect(divideDecimals("-2", "3")).toBe(`-0.${"6".repeat(33)}7`);
});
