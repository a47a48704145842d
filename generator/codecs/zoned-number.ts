import type { Charset } from "../../runtime-min/charsets/charset.js";
import { quote } from "../../runtime-min/core/errors.js";
import {
  hasEbcdicDigits,
  overpunchedDigits,
  zonedSignStyles,
  type ZonedSignStyle,
} from "../../runtime-min/numbers/overpunch.js";
import type { ZonedByEncodingFormat } from "../../runtime-min/numbers/zoned-by-encoding.js";
import type { ZonedNumberFormat } from "../../runtime-min/numbers/zoned-number.js";
import {
  integerBounds,
  isIntegerPrimitive,
  type Primitive,
} from "../../runtime-min/core/simple-types.js";
import type { Properties } from "../schema/properties.js";
import { parseZonedPattern } from "../syntax/number-pattern.js";
import {
  checkVirtualPoint,
  numberDomain,
  typeWithinDigits,
  type TextCodecContext,
  type TextNumberPlan,
} from "./number-domain.js";
import { planRounding } from "./number-rounding.js";
import type { CodecPlan } from "./plan.js";

function signStyle(properties: Properties): ZonedSignStyle {
  return properties.oneOf("textZonedSignStyle", Object.keys(zonedSignStyles) as ZonedSignStyle[]);
}

/** Completes the format with the characters for signs, which depend on the encoding. */
function withSigns(
  properties: Properties,
  layout: Omit<ZonedNumberFormat, "overpunched">,
  charset: Charset | undefined,
): Omit<CodecPlan, "expected"> {
  const point = properties.find("zonedPoint") && properties.oneOf("zonedPoint", [".", ","]);
  if (point && (!charset || layout.scale <= 0))
    properties.fail(
      "zonedPoint",
      'needs a constant encoding, and digits after a "V" in the pattern',
    );
  if (!charset) {
    const style = properties.find("textZonedSignStyle") && signStyle(properties);
    const format: ZonedByEncodingFormat = { ...layout, style };
    const settings = [{ property: "encoding", source: properties.source("encoding") }];
    return { factory: "zonedByEncodingCodec", format, settings };
  }
  const style = hasEbcdicDigits(charset) ? undefined : signStyle(properties);
  const overpunched = properties.diagnostics.check(
    () => overpunchedDigits(charset, style),
    properties.location,
  );
  if (charset.findUnmappable(overpunched.positive + overpunched.negative) >= 0) {
    const message = `${charset.name} lacks some signed digits of textZonedSignStyle "${style}"`;
    properties.diagnostics.warn("unmappableZonedSign", message, properties.location);
  }
  const format: ZonedNumberFormat = { ...layout, overpunched };
  if (point) return { factory: "zonedPointCodec", format: { ...format, point }, settings: [] };
  return { factory: "zonedNumberCodec", format, settings: [] };
}

/** Plans textNumberRep "zoned" (section 13.6.1.2). */
export function planZonedNumber(
  properties: Properties,
  primitive: Primitive,
  { tunables, charset, maxCharacters }: TextCodecContext,
): TextNumberPlan {
  if (primitive === "float" || primitive === "double") {
    properties.fail("textNumberRep", `cannot be "zoned" for xs:${primitive}`);
  }
  const { signPosition, digits, ignored } = properties.parse(
    "textNumberPattern",
    parseZonedPattern,
  );
  if (ignored !== "") {
    const message = `textNumberPattern: ${quote(ignored)} means nothing in a zoned number, and is ignored`;
    properties.diagnostics.warn("textNumberPatternWarning", message, properties.location);
  }
  checkVirtualPoint(properties, digits, primitive);
  const scale = digits.virtualScale ?? 0;
  const type = typeWithinDigits(primitive, 10, maxCharacters && maxCharacters - scale);
  const domain = numberDomain(properties, type, tunables, scale);
  const signed = (isIntegerPrimitive(primitive) ? integerBounds[primitive][0] : domain.min) !== 0n;
  const strict = properties.oneOf("textNumberCheckPolicy", ["strict", "lax"]) === "strict";
  if (signPosition === "none" && (signed || !strict)) {
    const reason = signed ? "the type is signed" : 'textNumberCheckPolicy is "lax"';
    properties.fail("textNumberPattern", `must start or end with "+", since ${reason}`);
  }
  // Daffodil ignores how many digits the pattern has, which is harmless unless fill comes after them.
  const fewestDigits =
    tunables.daffodilCompatibility &&
    (maxCharacters === undefined || properties.find("textPadKind")?.text.trim() === "padChar");
  const patternDigits = digits.integerDigits.length + digits.fractionDigits.length;
  const layout = {
    domain,
    signPosition,
    writesSign: signPosition !== "none" && (signed || tunables.daffodilCompatibility),
    scale,
    precision: planRounding(properties, digits),
    minDigits: fewestDigits ? 1 : Math.max(patternDigits, 1),
    strict,
  };
  const expected = `a zoned ${domain.name} that matches ${properties.text("textNumberPattern")}`;
  return { plan: { ...withSigns(properties, layout, charset), expected }, type };
}
