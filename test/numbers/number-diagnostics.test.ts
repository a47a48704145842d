import { expect, test } from "vitest";
import type { Primitive } from "../../runtime-min/core/simple-types.js";
import { complaints, planNumber, propertiesOf, type PropertyValues } from "./codecs.js";

function check(values: PropertyValues, primitive: Primitive = "decimal"): string {
  return complaints(values, (properties) => planNumber(properties, primitive));
}

test.each([
  [";-0", "needs a number"],
  ["0#", "cannot follow a digit"],
  ["0.#0", "can follow the decimal separator"],
  ["0.0.0", "more than one decimal"],
  ["#,", "must precede a digit"],
  ["#,##0E0", "cannot have grouping"],
  ["0 a 0", "needs quotes"],
  ["0 'a", "not closed"],
  ["0*", "pad character"],
  ["*a0*b", "more than one pad"],
  ["0V#", 'with "V"'],
  ["*a0V0", '"*" cannot'],
  ["P#0", '"P" symbols'],
  ["0PE0", "cannot have an exponent"],
])("the pattern %s is refused", (textNumberPattern, message) => {
  expect(check({ textNumberPattern })).toContain(message);
});

test.each<[PropertyValues, Primitive, RegExp]>([
  [{ textNumberPattern: "0V0" }, "int", /virtual decimal point/],
  [{ textNumberPattern: "0.0", textStandardDecimalSeparator: undefined }, "int", /not defined/],
  [{ textStandardDecimalSeparator: ", ;" }, "int", /distinct/],
  [{ textNumberPattern: "#,#", textStandardGroupingSeparator: "ab" }, "int", /one character/],
  [{ textStandardExponentRep: "%WSP;" }, "int", /not allowed/],
  [{ textStandardNaNRep: "" }, "float", /cannot be empty/],
  [{ textStandardNaNRep: "Inf" }, "float", /distinct/],
  [{ textStandardBase: "12" }, "int", /2, 8, 10 or 16/],
  [{ textStandardBase: "8" }, "float", /must be 10/],
  [{ textNumberRep: "zoned", textNumberPattern: "0+" }, "float", /cannot be "zoned"/],
  [{ textNumberRep: "zoned", textNumberPattern: "00" }, "int", /type is signed/],
  [{ textNumberRep: "zoned", textNumberPattern: "00" }, "unsignedInt", /"lax"/],
  [{ textNumberRep: "zoned", textNumberPattern: "+0+" }, "int", /at most one "\+"/],
  [{ textNumberRep: "zoned", textNumberPattern: "+0E0" }, "decimal", /cannot be used/],
])("%j is an error for %s", (values, primitive, message) => {
  expect(check(values, primitive)).toMatch(/^error: /);
  expect(check(values, primitive)).toMatch(message);
});

test.each<[PropertyValues, RegExp]>([
  [{ textStandardBase: undefined }, /10 is assumed/],
  [{ textNumberPattern: "0V0;-000" }, /negative numeric part/],
  [{ textStandardNaNRep: "{none}" }, /taken as text/],
  [{ textStandardExponentRep: undefined, textStandardExponentCharacter: "D" }, /deprecated/],
])("%j draws a warning", (values, message) => {
  expect(check(values)).toMatch(/^warning: .*$/);
  expect(check(values)).toMatch(message);
});

test("properties that do not apply are left unread", () => {
  const properties = propertiesOf({
    textStandardGroupingSeparator: ".",
    textNumberRoundingMode: "roundUp",
    textStandardZeroRep: "nil",
  });
  planNumber(properties, "int");
  expect(properties.unread()).toEqual(["textStandardGroupingSeparator", "textNumberRoundingMode"]);
});
