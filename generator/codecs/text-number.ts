import type { RadixNumberFormat } from "../../runtime-min/numbers/radix-number.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import type { Tunables } from "../schema/tunables.js";
import { valueType } from "../schema/value-type.js";
import {
  numberDomain,
  typeWithinDigits,
  type TextCodecContext,
  type TextNumberPlan,
} from "./number-domain.js";
import { planStandardNumber } from "./standard-number.js";
import { planZonedNumber } from "./zoned-number.js";

function standardBase(properties: Properties, tunables: Tunables): 2 | 8 | 10 | 16 {
  const name = "textStandardBase";
  if (!tunables.requireTextStandardBaseProperty && !properties.find(name)) {
    properties.diagnostics.warn(
      "textStandardBaseUndefined",
      `property ${name} is not defined, so 10 is assumed`,
      properties.location,
    );
    return 10;
  }
  const base = properties.integer(name);
  if (base === 2 || base === 8 || base === 10 || base === 16) return base;
  return properties.fail(name, `is ${base} but must be 2, 8, 10 or 16`);
}

function planRadixNumber(
  properties: Properties,
  primitive: Primitive,
  base: RadixNumberFormat["base"],
  { tunables, maxCharacters }: TextCodecContext,
): TextNumberPlan {
  if (!isIntegerPrimitive(primitive)) {
    properties.fail("textStandardBase", `is ${base} but must be 10 for xs:${primitive}`);
  }
  const type = { ...typeWithinDigits(primitive, base, maxCharacters), min: 0n };
  const format: RadixNumberFormat = { domain: numberDomain(properties, type, tunables), base };
  const expected = `an xs:${primitive} that is in base ${base}`;
  return { plan: { factory: "radixNumberCodec", format, settings: [], expected }, type };
}

function planByRep(
  properties: Properties,
  primitive: Primitive,
  context: TextCodecContext,
): TextNumberPlan {
  if (properties.oneOf("textNumberRep", ["standard", "zoned"]) === "zoned") {
    return planZonedNumber(properties, primitive, context);
  }
  const base = standardBase(properties, context.tunables);
  return base === 10
    ? planStandardNumber(properties, primitive, context)
    : planRadixNumber(properties, primitive, base, context);
}

/** A codec refuses a number out of range as it does other text, so the expectation names both. */
function rangeOf(primitive: Primitive): string {
  const { min, max } = valueType(primitive);
  if (min === undefined) return "";
  return max === undefined ? " and is not negative" : ` and is from ${min} to ${max}`;
}

/** Plans a number with representation "text" (section 13.6). */
export function planTextNumber(
  properties: Properties,
  primitive: Primitive,
  context: TextCodecContext,
): TextNumberPlan {
  const { plan, type } = planByRep(properties, primitive, context);
  return { plan: { ...plan, expected: plan.expected + rangeOf(primitive) }, type };
}
