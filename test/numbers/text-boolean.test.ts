import { expect, test } from "vitest";
import { booleanRepLengths, planTextBoolean } from "../../generator/codecs/text-boolean.js";
import { codecOf, complaints, faultOf, propertiesOf } from "./codecs.js";

const reps = { textBooleanTrueRep: "on switched%SP;on", textBooleanFalseRep: "off" };
const fixed = { lengthKind: "explicit", textPadKind: "padChar", textTrimKind: "none" };

test("any representation is read and the first is written", () => {
  const codec = codecOf(planTextBoolean(propertiesOf(reps)));
  expect(["switched on", "off", "ON"].map(codec.parse)).toEqual([true, false, undefined]);
  expect([true, false].map(codec.format)).toEqual(["on", "off"]);
  expect(faultOf(() => codec.format(1))).toMatch(/true or false/);
  expect(codecOf(planTextBoolean(propertiesOf({ ...reps, ignoreCase: "yes" }))).parse("ON")).toBe(
    true,
  );
  expect(booleanRepLengths(propertiesOf(reps))).toEqual([2, 11, 3]);
});

test("a specified length needs equal lengths unless there is padding and trimming", () => {
  expect(complaints({ ...reps, ...fixed }, planTextBoolean)).toMatch(/same length/);
  expect(complaints({ ...reps, ...fixed, textTrimKind: "padChar" }, planTextBoolean)).toBe("");
});

test("expressions are checked when their values are known", () => {
  const properties = propertiesOf({ ...reps, ...fixed, textBooleanTrueRep: "{ $yes }" });
  const plan = planTextBoolean(properties);
  expect(booleanRepLengths(properties)).toBeUndefined();
  expect(codecOf(plan, { textBooleanTrueRep: "aye" }).parse("aye")).toBe(true);
  expect(faultOf(() => codecOf(plan, { textBooleanTrueRep: "y" }))).toMatch(/^schema: /);
});

test.each(["", "%ES;", "%#r01;"])("%j is no representation", (textBooleanTrueRep) => {
  expect(complaints({ ...reps, textBooleanTrueRep }, planTextBoolean)).toMatch(/^error: /);
});
