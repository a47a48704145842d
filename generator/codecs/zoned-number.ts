import type { Charset } from "../../runtime-min/charsets/charset.js";
import type {
  OverpunchedDigits,
  ZonedNumberFormat,
} from "../../runtime-min/numbers/zoned-number.js";
import {
  integerBounds,
  isIntegerPrimitive,
  type Primitive,
} from "../../runtime-min/values/simple-types.js";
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

const DIGITS = "0123456789";

const asciiStyles = {
  asciiStandard: { positive: DIGITS, negative: "pqrstuvwxy" },
  asciiTranslatedEBCDIC: { positive: "{ABCDEFGHI", negative: "}JKLMNOPQR" },
  asciiCARealiaModified: { positive: DIGITS, negative: " !\"#$%&'()" },
  asciiTandemModified: { positive: DIGITS, negative: "\x80\x81\x82\x83\x84\x85\x86\x87\x88\x89" },
};

/** The characters of the ten bytes from `firstByte` on, if each is one. */
function zone(charset: Charset | undefined, firstByte: number): string | undefined {
  const codes = charset?.byteTable?.subarray(firstByte, firstByte + 10);
  return codes?.every((code) => code >= 0) ? String.fromCharCode(...codes) : undefined;
}

function overpunchedDigits(
  properties: Properties,
  charset: Charset | undefined,
): OverpunchedDigits {
  if (zone(charset, 0xf0) === DIGITS) {
    const positive = zone(charset, 0xc0);
    const negative = zone(charset, 0xd0);
    if (positive && negative) return { positive, negative: negative + (zone(charset, 0xb0) ?? "") };
    properties.fail("encoding", "lacks the characters that zoned numbers use for signs");
  }
  const styles = Object.keys(asciiStyles) as (keyof typeof asciiStyles)[];
  const style = properties.oneOf("textZonedSignStyle", styles);
  const { positive, negative: usual } = asciiStyles[style];
  const negative = (style === "asciiTandemModified" && zone(charset, 0x80)) || usual;
  if (charset && charset.findUnmappable(DIGITS + positive + negative) >= 0) {
    properties.fail("textZonedSignStyle", `is "${style}", whose digits ${charset.name} lacks`);
  }
  return { positive, negative };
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
  const { signPosition, digits } = properties.parse("textNumberPattern", parseZonedPattern);
  checkVirtualPoint(properties, digits, primitive);
  const scale = digits.virtualScale ?? 0;
  const type = typeWithinDigits(primitive, 10, maxCharacters && maxCharacters - scale);
  const domain = numberDomain(properties, type, tunables);
  const signed = (isIntegerPrimitive(primitive) ? integerBounds[primitive][0] : domain.min) !== 0n;
  const strict = properties.oneOf("textNumberCheckPolicy", ["strict", "lax"]) === "strict";
  if (signPosition === "none" && (signed || !strict)) {
    const reason = signed ? "the type is signed" : 'textNumberCheckPolicy is "lax"';
    properties.fail("textNumberPattern", `must start or end with "+", since ${reason}`);
  }
  // Daffodil ignores how many digits the pattern has, which is harmless where the length varies.
  const fewestDigits = tunables.daffodilCompatibility && maxCharacters === undefined;
  const patternDigits = digits.integerDigits.length + digits.fractionDigits.length;
  const format: ZonedNumberFormat = {
    domain,
    signPosition,
    overpunched: overpunchedDigits(properties, charset),
    writesSign: signPosition !== "none" && (signed || tunables.daffodilCompatibility),
    scale,
    precision: planRounding(properties, digits),
    minDigits: fewestDigits ? 1 : Math.max(patternDigits, 1),
    strict,
  };
  const expected = `a zoned ${domain.name} that matches ${properties.text("textNumberPattern")}`;
  return { plan: { factory: "zonedNumberCodec", format, settings: [], expected }, type };
}
