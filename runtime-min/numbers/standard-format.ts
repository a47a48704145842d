import type { NumberDomain } from "./numeral.js";
import type { NumberPrecision } from "./rounding.js";

/** The text around the digits of a positive or of a negative number. */
export type NumberAffixes = {
  readonly prefix: string;
  readonly suffix: string;
  /** Whether each holds an unquoted minus sign, which makes any number that has it negative. */
  readonly minusInPrefix: boolean;
  readonly minusInSuffix: boolean;
};

export type NumberPadPosition = "beforePrefix" | "afterPrefix" | "beforeSuffix" | "afterSuffix";

export type NumberPadding = {
  readonly character: string;
  readonly position: NumberPadPosition;
  readonly widthInCodeUnits: number;
};

export type ScientificNotation = {
  readonly minExponentDigits: number;
  readonly showsPlus: boolean;
  /** The digits before the point. With `engineering` it is their most, and divides the exponent. */
  readonly integerDigits: number;
  readonly engineering: boolean;
};

/** A compiled textNumberPattern, with the properties that cannot be expressions. */
export type StandardNumberFormat = {
  readonly domain: NumberDomain;
  readonly positive: NumberAffixes;
  readonly negative: NumberAffixes;
  /** The text shows the value times ten to this power, for V, P, percent and per mille. */
  readonly scale: number;
  readonly precision: NumberPrecision;
  readonly minIntegerDigits: number;
  readonly minFractionDigits: number;
  readonly minSignificantDigits: number;
  readonly alwaysShowsPoint: boolean;
  /** Zero if digits are not grouped. */
  readonly groupingSize: number;
  readonly secondaryGroupingSize: number;
  readonly scientific: ScientificNotation | undefined;
  readonly padding: NumberPadding | undefined;
  readonly strict: boolean;
  readonly ignoreCase: boolean;
  /** Whether the text that is parsed has a decimal separator. */
  readonly point: "required" | "optional" | "forbidden";
  readonly infinityRep: string | undefined;
  readonly nanRep: string | undefined;
  /** As written, entities and all. */
  readonly zeroReps: readonly string[];
  readonly zeroIgnoresCase: boolean;
};
