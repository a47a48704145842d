import type { NumberPrecision } from "../../runtime-min/numbers/rounding.js";
import type {
  NumberPadding,
  StandardNumberFormat,
} from "../../runtime-min/numbers/standard-format.js";
import type { DigitPattern, NumberPattern } from "../syntax/number-pattern.js";

type DigitLayout = Pick<
  StandardNumberFormat,
  "precision" | "minIntegerDigits" | "minFractionDigits" | "minSignificantDigits" | "scientific"
>;

/** The pattern with the digits after a "V" moved before it, since no point is written. */
function withoutVirtualPoint(digits: DigitPattern): DigitPattern {
  if (digits.virtualScale === undefined) return digits;
  const integerDigits = digits.integerDigits + digits.fractionDigits;
  return { ...digits, integerDigits, fractionDigits: "" };
}

function fixedLayout(digits: DigitPattern, precision: NumberPrecision): DigitLayout {
  const { integerDigits, fractionDigits, atSigns } = digits;
  const startsAtPoint = digits.text.startsWith(".") && precision.maxFractionDigits > 0;
  const allOptional = integerDigits === "" && fractionDigits === "" && !startsAtPoint;
  return {
    precision,
    minIntegerDigits: allOptional ? 1 : integerDigits.length,
    minFractionDigits: Math.max(
      fractionDigits.length,
      startsAtPoint ? 1 : 0,
      -(precision.increment?.exponent ?? 0),
    ),
    minSignificantDigits: precision.increment ? 0 : atSigns,
    scientific: undefined,
  };
}

/** ICU takes more integer places than this as a fixed count, not as engineering notation. */
const MAX_ENGINEERING_DIGITS = 8;

/** See "Scientific Notation" in section 13.6.1.1. */
function scientificLayout(
  digits: DigitPattern,
  exponent: NonNullable<DigitPattern["exponent"]>,
  precision: NumberPrecision,
): DigitLayout {
  const fixed = fixedLayout(digits, precision);
  const required = digits.atSigns > 0 ? 1 : digits.integerDigits.length;
  const places = digits.atSigns > 0 ? 1 : required + digits.leadingHashes;
  const engineering = places > required && places <= MAX_ENGINEERING_DIGITS;
  const scientific = {
    minExponentDigits: exponent.minDigits,
    showsPlus: exponent.showsPlus,
    integerDigits: engineering ? places : required,
    engineering,
  };
  const minIntegerDigits = engineering ? 1 : required;
  if (digits.atSigns > 0 || precision.increment) return { ...fixed, minIntegerDigits, scientific };
  const { minFractionDigits } = fixed;
  const { maxFractionDigits } = precision;
  const counted = required === 0 && minFractionDigits === 0 ? 1 : required;
  const unlimited = required === 0 && maxFractionDigits === 0;
  return {
    precision: {
      ...precision,
      maxSignificantDigits: unlimited ? Number.MAX_SAFE_INTEGER : counted + maxFractionDigits,
    },
    minIntegerDigits,
    minFractionDigits,
    minSignificantDigits: (places > required ? Math.min(counted, 1) : counted) + minFractionDigits,
    scientific,
  };
}

/** How many digits are written where. */
export function digitLayout(pattern: DigitPattern, precision: NumberPrecision): DigitLayout {
  const digits = withoutVirtualPoint(pattern);
  return digits.exponent
    ? scientificLayout(digits, digits.exponent, precision)
    : fixedLayout(digits, precision);
}

/**
 * The positive part sets the padding. Where it has no affix on the padded side, it cannot tell on
 * which side of an affix the padding goes, and so the negative part may.
 */
export function patternPadding({ positive, negative }: NumberPattern): NumberPadding | undefined {
  const { pad, affixes, digits } = positive;
  if (!pad) return undefined;
  const side = pad.position.endsWith("Prefix") ? "Prefix" : "Suffix";
  const open = (side === "Prefix" ? affixes.prefix : affixes.suffix) === "";
  const preferred = negative?.pad?.position;
  return {
    character: pad.character,
    position: open && preferred?.endsWith(side) ? preferred : pad.position,
    widthInCodeUnits: affixes.prefix.length + digits.text.length + affixes.suffix.length,
  };
}
