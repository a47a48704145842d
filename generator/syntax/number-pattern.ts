import { Fault, quote } from "../../runtime-min/core/errors.js";
import type {
  NumberAffixes,
  NumberPadPosition,
} from "../../runtime-min/numbers/standard-format.js";

/** The numeric part of a subpattern, by the counts of its symbols. */
export interface DigitPattern {
  /** As written, with the exponent. */
  readonly text: string;
  /** The digits 0 to 9 before and after the point, whether that is "." or "V". */
  readonly integerDigits: string;
  readonly fractionDigits: string;
  /** The "#" symbols before those, and after them or after the "@" symbols. */
  readonly leadingHashes: number;
  readonly trailingHashes: number;
  readonly atSigns: number;
  readonly hasPoint: boolean;
  /** For "V" and "P", the power of ten by which the digits exceed the value. */
  readonly virtualScale: number | undefined;
  /** Zero if digits are not grouped. */
  readonly groupingSize: number;
  readonly secondaryGroupingSize: number;
  readonly exponent: { readonly minDigits: number; readonly showsPlus: boolean } | undefined;
}

export interface Subpattern {
  readonly affixes: NumberAffixes;
  readonly digits: DigitPattern;
  readonly pad: { readonly character: string; readonly position: NumberPadPosition } | undefined;
  /** 2 for a percent sign, 3 for a per mille sign, and otherwise 0. */
  readonly percentScale: number;
}

export interface NumberPattern {
  readonly positive: Subpattern;
  readonly negative: Subpattern | undefined;
}

const NUMERIC_PART = /^(?:[#@0-9.VP][#@0-9.,VP]*|,[#@0-9.,VP]+)(?:E\+?0+)?/;
/** Quoted text, or one character that is not special in an affix. */
const AFFIX_TOKEN = /^(?:'(?:[^']|'')+'(?!')|''|[^#@0-9.,;*'VP])/u;

function malformed(complaint: string): never {
  throw new Fault(complaint, "schema");
}

function count(text: string, symbol: string): number {
  return text.split(symbol).length - 1;
}

/** The scale of a numeric part with "V" or "P", which it checks; otherwise undefined. */
function virtualScale(mantissa: string, hasExponent: boolean): number | undefined {
  if (mantissa.includes("V")) {
    const match = /^#*\d*V(\d*)$/.exec(mantissa);
    if (match && mantissa !== "V") return match[1]!.length;
    malformed('a number with "V" can hold only "#" symbols, then digits, "V" and more digits');
  }
  if (!mantissa.includes("P")) return undefined;
  if (hasExponent) malformed('a number with "P" cannot have an exponent');
  if (/^P+\d+$/.test(mantissa)) return mantissa.length;
  if (/^(?!P)#*\d*P+$/.test(mantissa)) return -count(mantissa, "P");
  return malformed(
    '"P" symbols must either precede digits alone, or follow "#" symbols and digits',
  );
}

function groupingSizes(whole: string): [primary: number, secondary: number] {
  const sizes = whole.split(",").map((group) => group.length);
  if (sizes.length === 1) return [0, 0];
  const primary = sizes.at(-1)!;
  const secondary = sizes.length > 2 ? sizes.at(-2)! : primary;
  if (primary === 0 || secondary === 0) malformed("a grouping separator must precede a digit");
  return [primary, secondary];
}

function parseDigits(text: string): DigitPattern {
  const [mantissa = "", exponent] = text.split("E");
  const scale = virtualScale(mantissa, exponent !== undefined);
  const [whole = "", fraction, extra] = mantissa.replaceAll("P", "").split(/[.V]/);
  if (extra !== undefined) malformed("there is more than one decimal separator");
  const integer = /^(#*)(?:(@+)(#*)|(\d*))$/.exec(whole.replaceAll(",", ""));
  if (!integer) malformed('"#" cannot follow a digit before the point, nor "@" mix with digits');
  const [, leading = "", atSigns = "", trailing = "", integerDigits = ""] = integer;
  const decimals = /^(\d*)(#*)$/.exec(fraction ?? "");
  if (!decimals) malformed('only digits and then "#" symbols can follow the decimal separator');
  const [groupingSize, secondaryGroupingSize] = groupingSizes(whole);
  if (groupingSize > 0 && exponent !== undefined) {
    malformed("a number with an exponent cannot have grouping separators");
  }
  return {
    text,
    integerDigits,
    // As in ICU, significant digits override a fraction.
    fractionDigits: atSigns ? "" : decimals[1]!,
    leadingHashes: leading.length,
    trailingHashes: atSigns ? trailing.length : decimals[2]!.length,
    atSigns: atSigns.length,
    hasPoint: !atSigns && mantissa.includes("."),
    virtualScale: scale,
    groupingSize,
    secondaryGroupingSize,
    exponent:
      exponent === undefined
        ? undefined
        : { minDigits: count(exponent, "0"), showsPlus: exponent.startsWith("+") },
  };
}

class PatternReader {
  rest: string;

  constructor(pattern: string) {
    this.rest = pattern;
  }

  take(syntax: RegExp): string {
    const token = syntax.exec(this.rest)?.[0] ?? "";
    this.rest = this.rest.slice(token.length);
    return token;
  }

  subpattern(): Subpattern {
    const pads: NonNullable<Subpattern["pad"]>[] = [];
    const takePad = (position: NumberPadPosition): void => {
      if (!this.take(/^\*/)) return;
      const character = this.take(/^(?:'[^']'|''|[^'])/u);
      if (character === "") malformed('"*" must be followed by a pad character');
      pads.push({ character: unquote(character), position });
    };
    takePad("beforePrefix");
    const prefix = this.#affixTokens();
    takePad("afterPrefix");
    const digits = parseDigits(this.take(NUMERIC_PART));
    takePad("beforeSuffix");
    const suffix = this.#affixTokens();
    takePad("afterSuffix");
    if (pads.length > 1 || this.rest.startsWith("*")) {
      malformed("there is more than one pad specifier");
    }
    if (pads.length > 0 && digits.virtualScale !== undefined) {
      malformed('"*" cannot be used with "V" or "P"');
    }
    const tokens = [...prefix, ...suffix];
    return {
      affixes: {
        prefix: prefix.map(unquote).join(""),
        suffix: suffix.map(unquote).join(""),
        minusInPrefix: prefix.includes("-"),
        minusInSuffix: suffix.includes("-"),
      },
      digits,
      pad: pads[0],
      percentScale: tokens.includes("%") ? 2 : tokens.includes("‰") ? 3 : 0,
    };
  }

  #affixTokens(): string[] {
    const tokens: string[] = [];
    for (let token; (token = this.take(AFFIX_TOKEN));) tokens.push(token);
    if (this.rest.startsWith("'")) malformed("a quote is not closed");
    return tokens;
  }
}

function unquote(token: string): string {
  if (token === "''") return "'";
  return token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token;
}

function explained<T>(pattern: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return malformed(`${quote(pattern)} is malformed: ${error.message}`);
  }
}

/** Parses textNumberPattern for textNumberRep "standard" (section 13.6.1.1). */
export function parseNumberPattern(pattern: string): NumberPattern {
  return explained(pattern, () => {
    const reader = new PatternReader(pattern);
    const positive = reader.subpattern();
    const divided = reader.take(/^;/) !== "";
    if (divided && (pattern.startsWith(";") || (reader.rest && positive.digits.text === "")))
      malformed("the positive part needs a number");
    const negative = divided && reader.rest !== "" ? reader.subpattern() : undefined;
    if (reader.rest !== "")
      malformed(`the special character ${quote(reader.rest[0]!)} needs quotes`);
    return { positive, negative };
  });
}

export interface ZonedPattern {
  readonly signPosition: "leading" | "trailing" | "none";
  readonly digits: DigitPattern;
  /** What only a standard number could use: affixes, padding, grouping and a real fraction. */
  readonly ignored: string;
}

const NOT_ZONED = /'[^']*'|\*.|\.[\d#]*|[^+#\dVP]/gu;

/** Parses textNumberPattern for textNumberRep "zoned" (section 13.6.1.2). */
export function parseZonedPattern(pattern: string): ZonedPattern {
  return explained(pattern, () => {
    if (pattern.includes(";")) malformed("a zoned number cannot have a negative part");
    const stray = /[@E]/.exec(pattern.replace(/'[^']*'/g, ""));
    if (stray) malformed(`${quote(stray[0])} cannot be used in a zoned number`);
    const match = /^(\+?)([^+]+)(\+?)$/.exec(pattern.replace(NOT_ZONED, ""));
    if (!match || (match[1] && match[3])) {
      malformed('a zoned number is digits with at most one "+", at the start or at the end');
    }
    const signPosition = match[1] ? "leading" : match[3] ? "trailing" : "none";
    const ignored = pattern.match(NOT_ZONED)?.join("") ?? "";
    return { signPosition, digits: parseDigits(match[2]!), ignored };
  });
}
