import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planPacked } from "../../generator/codecs/packed-number.js";
import { ibm390ToNumber, numberToIbm390 } from "../../runtime-min/numbers/ibm390-float.js";
import {
  packedLengthInBits,
  readPackedDigits,
  readPackedNumber,
  writePackedDigits,
  writePackedValue,
  type PackedFormat,
  type PackedRep,
} from "../../runtime-min/numbers/packed-decimal.js";
import { scaleDigits, unscaleDecimal } from "../../runtime-min/numbers/virtual-point.js";
import { decimalFromNumber, decimalFromUnscaled } from "../../runtime-min/values/decimal.js";
import { complaints, faultOf, propertiesOf } from "./codecs.js";

function formatOf(rep: PackedRep, binaryNumberCheckPolicy = "strict", signed = true): PackedFormat {
  const properties = propertiesOf({ binaryPackedSignCodes: "C D F 0", binaryNumberCheckPolicy });
  return planPacked(properties, rep, signed);
}

function read(hex: string, format: PackedFormat): string | undefined {
  return readPackedDigits(Buffer.from(hex, "hex"), 0, hex.length * 4, format);
}

function write(digits: string, lengthInBits: number, format: PackedFormat): string {
  const bytes = Buffer.alloc(lengthInBits / 8);
  writePackedDigits(bytes, 0, lengthInBits, digits, format);
  return bytes.toString("hex");
}

describe("packed digits", () => {
  test.each<[PackedRep, string, string, string]>([
    ["packed", "47", "047c", "047"],
    ["packed", "-47", "047d", "-047"],
    ["packed", "0", "00", "0"],
    ["bcd", "470", "0470", "0470"],
    ["ibm4690Packed", "470", "f470", "470"],
    ["ibm4690Packed", "-47", "fd47", "-47"],
  ])("%s holds %s as %s", (rep, digits, hex, digitsRead) => {
    const format = formatOf(rep);
    expect(write(digits, packedLengthInBits(digits, format), format)).toBe(hex);
    expect(read(hex, format)).toBe(digitsRead);
    expect(readPackedNumber(Buffer.from(hex, "hex"), 0, hex.length * 4, format)).toBe(+digits);
  });

  test.each<[PackedRep, string]>([
    ["packed", "1a2c"],
    ["packed", "1230"],
    ["packed", "1234"],
    ["bcd", "123c"],
    ["bcd", ""],
    ["ibm4690Packed", "1d23"],
    ["ibm4690Packed", "fffd"],
  ])("%s refuses %j", (rep, hex) => {
    expect(read(hex, formatOf(rep, "lax"))).toBeUndefined();
  });

  test("only a lax policy takes other signs", () => {
    const signed = ["5a", "5b", "5f"];
    expect(signed.map((hex) => read(hex, formatOf("packed", "lax")))).toEqual(["5", "-5", "5"]);
    expect(signed.map((hex) => read(hex, formatOf("packed")))).toEqual([undefined, undefined, "5"]);
  });

  test("an unsigned type writes the unsigned nibble", () => {
    expect(write("5", 8, formatOf("packed", "strict", false))).toBe("5f");
  });

  test("neighbouring nibbles are left alone", () => {
    const bytes = Buffer.from("eeeeee", "hex");
    writePackedDigits(bytes, 4, 16, "-12", formatOf("packed"));
    expect(bytes.toString("hex")).toBe("e012de");
    expect(readPackedNumber(bytes, 4, 16, formatOf("packed"))).toBe(-12);
  });

  test("a number is written as its digits are, or refused as they are", () => {
    const outcome = (writer, value, lengthInBits, format) => {
      const bytes = Buffer.alloc(11, 0xee);
      try {
        writer(bytes, 8, lengthInBits, value, format);
      } catch (fault) {
        return fault.message;
      }
      return bytes.toString("hex");
    };
    const value = fc.oneof(fc.integer({ min: -1100, max: 1100 }), fc.maxSafeInteger());
    const rep = fc.constantFrom("packed", "bcd", "ibm4690Packed");
    const property = fc.property(value, fc.nat(18), rep, (number, nibbles, name) => {
      const field = [nibbles * 4, formatOf(name)];
      expect(outcome(writePackedValue, number, ...field)).toBe(
        outcome(writePackedDigits, String(number), ...field),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });

  test("what cannot be held is refused", () => {
    expect(faultOf(() => write("12", 8, formatOf("packed")))).toMatch(/does not fit/);
    expect(faultOf(() => write("-1", 8, formatOf("bcd")))).toMatch(/negative/);
    const values = { binaryPackedSignCodes: "D C F C" };
    expect(complaints(values, (each) => planPacked(each, "packed"))).toMatch(/must list the signs/);
  });
});

describe("a virtual point", () => {
  test.each([
    ["-25", 3, "-0.025"],
    ["2500", 2, "25"],
    ["25", -2, "2500"],
    ["0", -2, "0"],
  ])("makes %s at %i into %s", (digits, virtualPoint, decimal) => {
    expect(scaleDigits(digits, virtualPoint)).toBe(decimal);
    expect(String(unscaleDecimal(decimal, virtualPoint))).toBe(digits);
  });

  test.each([
    ["007.50", 2, "750"],
    ["-0.0", 1, "0"],
    ["1.500", 1, "15"],
    ["5.", 1, "50"],
    ["-.5", 2, "-50"],
    ["9999999999999.99", 2, "999999999999999"],
    ["99999999999999.99", 2, "9999999999999999"],
    ["9007199254740993", 0, "9007199254740993"],
    ["1", 16, "10000000000000000"],
  ])("reads %s at %i as %s", (decimal, virtualPoint, digits) => {
    expect(String(unscaleDecimal(decimal, virtualPoint))).toBe(digits);
  });

  test.each(["", "-", ".", "1.2.3", "1-2", "--1"])("refuses %j", (text) => {
    expect(faultOf(() => unscaleDecimal(text, 4))).toMatch(/needs a string/);
  });

  test("never rounds", () => {
    expect(faultOf(() => unscaleDecimal("0.25", 1))).toMatch(/more precision/);
    expect(faultOf(() => unscaleDecimal("25", -1))).toMatch(/more precision/);
    expect(faultOf(() => unscaleDecimal("x", 0))).toMatch(/needs a string/);
  });
});

describe("IBM hexadecimal floating point", () => {
  test.each<[number, 32 | 64, bigint]>([
    [0, 32, 0n],
    [1, 32, 0x41100000n],
    [-118.625, 32, 0xc276a000n],
    [2 ** -280, 32, 1n],
    [0.1, 64, 0x401999999999999an],
    [16 ** 62, 64, 0x7f10000000000000n],
  ])("holds %d in %i bits", (value, lengthInBits, bits) => {
    expect(numberToIbm390(value, lengthInBits)).toBe(bits);
    expect(ibm390ToNumber(bits, lengthInBits)).toBe(value);
  });

  test("rounding may carry into the exponent", () => {
    expect(numberToIbm390(16 - 2 ** -30, 32)).toBe(0x42100000n);
  });

  test.each([NaN, Infinity, 1e76, 1e-100])("cannot hold %d", (value) => {
    expect(faultOf(() => numberToIbm390(value, 64))).toMatch(/no representation/);
  });
});

describe("a decimal from a safe integer", () => {
  test("is the same as from its digits", () => {
    const unscaled = fc.oneof(
      fc.maxSafeInteger(),
      fc.integer(),
      fc.integer({ min: -2000, max: 2000 }),
    );
    const property = fc.property(unscaled, fc.integer({ min: -3, max: 12 }), (value, scale) => {
      expect(decimalFromNumber(value, scale)).toBe(decimalFromUnscaled(BigInt(value), scale));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
