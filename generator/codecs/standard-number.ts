import { Fault } from "../../runtime-min/core/errors.js";
import {
  parseDecimalSeparators,
  parseGroupingSeparator,
  parseZeroRep,
} from "../../runtime-min/numbers/number-symbols.js";
import type { NumberDomain } from "../../runtime-min/numbers/numeral.js";
import type { StandardNumberFormat } from "../../runtime-min/numbers/standard-format.js";
import { standardNumberCodec } from "../../runtime-min/numbers/standard-number.js";
import { literalText, splitList } from "../../runtime-min/text/literal.js";
import { isIntegerPrimitive, type Primitive } from "../../runtime-min/core/simple-types.js";
import { constantText, isExpression, type Properties } from "../schema/properties.js";
import type { Tunables } from "../schema/tunables.js";
import { valueType } from "../schema/value-type.js";
import {
  parseNumberPattern,
  type DigitPattern,
  type NumberPattern,
} from "../syntax/number-pattern.js";
import {
  checkVirtualPoint,
  numberDomain,
  type TextCodecContext,
  type TextNumberPlan,
} from "./number-domain.js";
import { digitLayout, patternPadding } from "./number-layout.js";
import { planRounding, warnOfRounding } from "./number-rounding.js";
import {
  checkedSetting,
  constantSettings,
  parseVerbatim,
  type Setting,
} from "./number-settings.js";

const DECIMAL = "textStandardDecimalSeparator";
const GROUPING = "textStandardGroupingSeparator";
const EXPONENT = "textStandardExponentRep";
/** The name of textStandardExponentRep in drafts of the standard. */
const OLD_EXPONENT = "textStandardExponentCharacter";

function exponentSetting(properties: Properties): Setting {
  const old = properties.find(OLD_EXPONENT);
  if (!old) return checkedSetting(properties, EXPONENT, literalText);
  const superseded = properties.find(EXPONENT) !== undefined;
  properties.diagnostics.warn(
    "deprecatedPropertySeparatorPolicy",
    `${OLD_EXPONENT} is deprecated${superseded ? " and is ignored" : ""}; use ${EXPONENT}`,
    old.location,
  );
  return checkedSetting(properties, superseded ? EXPONENT : OLD_EXPONENT, literalText);
}

/**
 * Like Daffodil, dfdlc lets a decimal separator equal a grouping separator that the pattern does
 * not use. A list, which Daffodil lacks, is held to the standard's rule that they are distinct.
 */
function checkSeparatorList(properties: Properties, { source }: Setting): void {
  if (isExpression(source)) return;
  const separators = parseDecimalSeparators(constantText(source));
  const grouping = separators.length > 1 ? properties.find(GROUPING) : undefined;
  if (!grouping || isExpression(grouping)) return;
  if (separators.includes(properties.parse(GROUPING, literalText))) {
    properties.fail(DECIMAL, `must be distinct from ${GROUPING}`);
  }
}

/** In the order that `standardNumberCodec` takes them. */
function symbolSettings(properties: Properties, digits: DigitPattern): Setting[] {
  const settings = [exponentSetting(properties)];
  if (digits.groupingSize > 0) {
    settings.push(checkedSetting(properties, GROUPING, parseGroupingSeparator));
  }
  if (digits.hasPoint || digits.exponent || digits.atSigns > 0 || properties.find(DECIMAL)) {
    const decimal = checkedSetting(properties, DECIMAL, parseDecimalSeparators);
    checkSeparatorList(properties, decimal);
    settings.push(decimal);
  }
  for (const { property, source } of settings.slice(1)) {
    if (!splitList(source.text).some((each) => /^\d$/.test(each))) continue;
    const message = `property ${property} should not be a digit`;
    properties.diagnostics.warn("digitAsSeparator", message, properties.location);
  }
  return settings;
}

/** Only floating-point types need these, but they must be distinct wherever they are defined. */
function specialRep(
  properties: Properties,
  name: string,
  domain: NumberDomain,
): string | undefined {
  const needed = domain.kind === "float" || domain.kind === "double";
  if (!needed && !properties.find(name)?.text) return undefined;
  return parseVerbatim(properties, name, (text) => {
    if (text === "") throw new Fault("cannot be empty", "schema");
    return literalText(text);
  });
}

function zeroReps(properties: Properties): string[] {
  return parseVerbatim(properties, "textStandardZeroRep", (text) => {
    const literals = splitList(text);
    literals.forEach(parseZeroRep);
    return literals;
  });
}

function pointPolicy(
  digits: DigitPattern,
  strict: boolean,
  isInteger: boolean,
  tunables: Tunables,
): StandardNumberFormat["point"] {
  const { virtualScale, hasPoint, fractionDigits, trailingHashes, atSigns } = digits;
  if (virtualScale !== undefined) return "forbidden";
  if (!strict) return "optional";
  if (tunables.daffodilCompatibility) return hasPoint || atSigns > 0 ? "required" : "forbidden";
  if (isInteger && !hasPoint && atSigns === 0) return "forbidden";
  // Section 13.6 has a separator always recognised; it is needed only if it is always written.
  return hasPoint && (fractionDigits !== "" || trailingHashes === 0) ? "required" : "optional";
}

/** An empty pattern asks for no rounding. Daffodil then keeps six places. */
function patternForEmpty(primitive: Primitive, { daffodilCompatibility }: Tunables): string {
  if (!daffodilCompatibility && isIntegerPrimitive(primitive)) return "0";
  // No double has more places than these.
  return `0.${"#".repeat(daffodilCompatibility ? 6 : 340)}`;
}

function warnOfIgnoredDigits(properties: Properties, { positive, negative }: NumberPattern): void {
  const wanted = positive.digits.text;
  const found = negative?.digits.text ?? "";
  if (positive.digits.virtualScale === undefined || ["", "#", wanted].includes(found)) return;
  properties.diagnostics.warn(
    "textNumberPatternWarning",
    `textNumberPattern: the negative numeric part "${found}" is ignored in favour of "${wanted}"`,
    properties.location,
  );
}

/** Plans textNumberRep "standard" in base 10. No length bounds a value that may have an exponent. */
export function planStandardNumber(
  properties: Properties,
  primitive: Primitive,
  context: TextCodecContext,
): TextNumberPlan {
  const { tunables } = context;
  const type = valueType(primitive);
  const pattern = parseVerbatim(properties, "textNumberPattern", (text) =>
    parseNumberPattern(text || patternForEmpty(primitive, tunables)),
  );
  const { digits, affixes, percentScale } = pattern.positive;
  const domain = numberDomain(properties, type, tunables, digits.virtualScale);
  checkVirtualPoint(properties, digits, primitive);
  warnOfIgnoredDigits(properties, pattern);
  const settings = symbolSettings(properties, digits);
  const strict = properties.oneOf("textNumberCheckPolicy", ["strict", "lax"]) === "strict";
  const ignoreCase = properties.flag("ignoreCase", "no");
  const precision = planRounding(properties, digits);
  warnOfRounding(properties, primitive, pattern.positive, precision, context);
  const format: StandardNumberFormat = {
    domain,
    positive: affixes,
    negative: pattern.negative?.affixes ?? {
      ...affixes,
      prefix: `-${affixes.prefix}`,
      minusInPrefix: true,
    },
    scale: (digits.virtualScale ?? 0) + percentScale,
    ...digitLayout(digits, precision),
    alwaysShowsPoint: digits.hasPoint && precision.maxFractionDigits === 0,
    groupingSize: digits.groupingSize,
    secondaryGroupingSize: digits.secondaryGroupingSize,
    padding: patternPadding(pattern),
    strict,
    // What is lax is for each implementation to define, and Daffodil never heeds case.
    ignoreCase: ignoreCase || !strict || tunables.daffodilCompatibility,
    point: pointPolicy(
      digits,
      strict,
      domain.kind === "integer" || domain.kind === "bigInteger",
      tunables,
    ),
    infinityRep: specialRep(properties, "textStandardInfinityRep", domain),
    nanRep: specialRep(properties, "textStandardNaNRep", domain),
    zeroReps: zeroReps(properties),
    zeroIgnoresCase: ignoreCase,
  };
  const [exponentRep, ...separators] = constantSettings(settings) ?? [];
  if (exponentRep !== undefined) {
    properties.diagnostics.check(
      () => standardNumberCodec(format, exponentRep, ...separators),
      properties.location,
    );
  }
  const expected = `an ${domain.name} that matches ${properties.source("textNumberPattern").text}`;
  return { plan: { factory: "standardNumberCodec", format, settings, expected }, type };
}
