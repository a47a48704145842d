import type { NumberSymbols } from "./number-symbols.js";
import { makeNumeral, type Numeral } from "./numeral.js";
import type { NumberAffixes, StandardNumberFormat } from "./standard-format.js";

/** What lax parsing takes for a grouping separator besides the declared one, as ICU does. */
const LAX_GROUPING = /[,.'‘’\p{Zs}]/u;
/** Beyond any exponent that gives a value, and small enough to add to exactly. */
const EXPONENT_CEILING = 1e12;

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function isBlank(code: number): boolean {
  return code === 0x20 || code === 9 || (code >= 0xa0 && /\p{Zs}/u.test(String.fromCharCode(code)));
}

/** Control characters are passed over around a number, but not within it. */
function withoutOuterControls(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

/**
 * Reads text by a number pattern, after ICU's DecimalFormat. The counts of digits in the pattern
 * play no part. Lax parsing skips blanks, takes a leading sign, and lets an affix be missing.
 */
export class StandardNumberScanner {
  readonly #format: StandardNumberFormat;
  readonly #symbols: NumberSymbols;
  readonly #positive: NumberAffixes;
  readonly #negative: NumberAffixes;
  /** Those that are not empty, the longest first. */
  readonly #prefixes: readonly string[];
  #text = "";
  #index = 0;

  constructor(format: StandardNumberFormat, symbols: NumberSymbols) {
    const needed = (affix: string): string =>
      format.strict ? affix : affix.replace(/[\0- \p{Zs}]/gu, "");
    const reduce = (affixes: NumberAffixes): NumberAffixes => ({
      ...affixes,
      prefix: needed(affixes.prefix),
      suffix: needed(affixes.suffix),
    });
    this.#format = format;
    this.#symbols = symbols;
    this.#positive = reduce(format.positive);
    this.#negative = reduce(format.negative);
    this.#prefixes = longestFirst([this.#positive.prefix, this.#negative.prefix]);
  }

  /** The number as written, before scaling. Infinity and NaN are given as a `number`. */
  scan(text: string): Numeral | number | undefined {
    const { strict, padding } = this.#format;
    if (!strict) text = withoutOuterControls(text);
    this.#text = text;
    this.#index = 0;
    let prefix = "";
    let minus = false;
    let special: number | undefined;
    let padded = false;
    while (this.#index < text.length) {
      if (prefix === "" && (prefix = this.#takeAffix(this.#prefixes)) !== "") continue;
      if (!strict && this.#take("-")) minus = true;
      else if (!strict && this.#take("+")) continue;
      else if ((special = this.#takeSpecial()) !== undefined) break;
      else if (padding && this.#take(padding.character)) padded = true;
      else if (!this.#takeBlank()) break;
    }
    // Padding with zeros swallows the digits of zero itself.
    const onlyZeros = padded && padding?.character === "0" && !/[1-9]/.test(text);
    const number = special ?? this.#takeNumber(onlyZeros);
    if (number === undefined) return undefined;
    const suffix = this.#takeTail(prefix);
    if (suffix === undefined) return undefined;
    if (Number.isNaN(number)) return NaN;
    const negative = this.#isNegative(prefix, suffix);
    if (negative === undefined) return undefined;
    if (!negative && !minus) return number;
    if (typeof number === "number") return -number;
    return { negative: true, digits: number.digits, exponent: number.exponent };
  }

  /** Undefined if strict parsing found affixes that are not a pair. */
  #isNegative(prefix: string, suffix: string): boolean | undefined {
    const positive = this.#positive;
    const negative = this.#negative;
    const inPositive = prefix === positive.prefix;
    if (inPositive && suffix === positive.suffix) {
      return positive.minusInPrefix || positive.minusInSuffix;
    }
    if (prefix === negative.prefix && suffix === negative.suffix) return true;
    if (this.#format.strict) return undefined;
    if (prefix !== "") return !inPositive || positive.minusInPrefix;
    return suffix !== "" && (suffix !== positive.suffix || positive.minusInSuffix);
  }

  /** Takes all that follows the number, and returns its suffix, or undefined if text is left. */
  #takeTail(prefix: string): string | undefined {
    if (this.#index === this.#text.length) return "";
    const { strict, padding, positive, negative } = this.#format;
    const suffixes = longestFirst(
      [this.#positive, this.#negative]
        .filter((affixes) => affixes.prefix === prefix || (!strict && prefix === ""))
        .map((affixes) => affixes.suffix),
    );
    const pad = padding?.position.endsWith("Suffix") ? padding.character : undefined;
    // Where a blank stands for the plus sign after a number, the sign itself may.
    const hasSignColumn = !strict && positive.suffix === " " && negative.suffix === "-";
    let suffix = "";
    while (this.#index < this.#text.length) {
      if (suffix === "" && (suffix = this.#takeAffix(suffixes)) !== "") continue;
      if (suffix === "" && hasSignColumn && this.#take("+")) suffix = "+";
      else if (!this.#take(pad) && !this.#takeBlank()) return undefined;
    }
    return hasSignColumn && suffix === "+" ? "" : suffix;
  }

  #takeSpecial(): number | undefined {
    const { domain, nanRep, infinityRep } = this.#format;
    if (domain.kind !== "float" && domain.kind !== "double") return undefined;
    const infinityFirst = (infinityRep?.length ?? 0) > (nanRep?.length ?? 0);
    if (infinityFirst && this.#take(infinityRep)) return Infinity;
    return this.#take(nanRep) ? NaN : this.#take(infinityRep) ? Infinity : undefined;
  }

  #takeNumber(mayBeEmpty: boolean): Numeral | undefined {
    const whole = this.#takeGroups();
    if (whole === undefined) return undefined;
    const hasPoint = this.#symbols.decimals.some((separator) => this.#takeExactly(separator));
    if (this.#format.point === (hasPoint ? "forbidden" : "required")) return undefined;
    const fraction = hasPoint ? this.#takeDigits() : "";
    if (whole === "" && fraction === "" && !mayBeEmpty) return undefined;
    return makeNumeral(false, whole + fraction, this.#takeExponent() - fraction.length);
  }

  /** The digits before the point, or undefined if they are wrongly grouped. */
  #takeGroups(): string | undefined {
    const { strict, groupingSize, secondaryGroupingSize } = this.#format;
    let digits = this.#takeDigits();
    const separator = this.#groupingHere();
    if (separator === undefined) return digits;
    const firstSize = digits.length;
    let lastSize = -1;
    for (;;) {
      const start = this.#index;
      if (!this.#takeExactly(separator)) break;
      while (!strict && this.#takeExactly(separator));
      const group = this.#takeDigits();
      if (group === "") {
        if (strict || !this.#atPoint()) this.#index = start;
        break;
      }
      const sizeFits = lastSize < 0 || lastSize === secondaryGroupingSize;
      if (strict ? !sizeFits : group.length === 1) return undefined;
      digits += group;
      lastSize = group.length;
    }
    if (!strict || lastSize < 0) return digits;
    const fits = firstSize > 0 && firstSize <= secondaryGroupingSize && lastSize === groupingSize;
    return fits ? digits : undefined;
  }

  #groupingHere(): string | undefined {
    const { grouping, exponent } = this.#symbols;
    const character = this.#text[this.#index];
    if (grouping === "" || character === undefined) return undefined;
    if (this.#text.startsWith(grouping, this.#index)) return grouping;
    if (this.#format.strict || this.#atPoint() || character === exponent) return undefined;
    return LAX_GROUPING.test(character) ? character : undefined;
  }

  #atPoint(): boolean {
    return this.#symbols.decimals.some((point) => this.#text.startsWith(point, this.#index));
  }

  /** Zero, with nothing taken, if there is none. */
  #takeExponent(): number {
    const { exponent } = this.#symbols;
    const start = this.#index;
    let marked = this.#take(exponent);
    while (!marked && this.#takeBlank()) marked = this.#take(exponent);
    const minus = this.#take("-");
    const signed = minus || this.#take("+");
    const digits = this.#takeDigits();
    if (digits !== "" && (marked || (exponent === "" && signed))) {
      return Math.min(Number(digits), EXPONENT_CEILING) * (minus ? -1 : 1);
    }
    this.#index = start;
    return 0;
  }

  #takeDigits(): string {
    const start = this.#index;
    while (isDigit(this.#text.charCodeAt(this.#index))) this.#index++;
    return this.#text.slice(start, this.#index);
  }

  /** The first of the affixes that is here, or "". */
  #takeAffix(affixes: readonly string[]): string {
    const start = this.#index;
    next: for (const affix of affixes) {
      for (const character of affix) {
        while (this.#index > start && this.#takeBlank());
        if (this.#take(character)) continue;
        this.#index = start;
        continue next;
      }
      return affix;
    }
    return "";
  }

  #takeBlank(): boolean {
    if (this.#format.strict || !isBlank(this.#text.charCodeAt(this.#index))) return false;
    this.#index++;
    return true;
  }

  #takeExactly(symbol: string): boolean {
    if (!this.#text.startsWith(symbol, this.#index)) return false;
    this.#index += symbol.length;
    return true;
  }

  #take(symbol: string | undefined): boolean {
    if (!symbol) return false;
    if (this.#takeExactly(symbol)) return true;
    if (!this.#format.ignoreCase) return false;
    const found = this.#text.slice(this.#index, this.#index + symbol.length);
    if (found.toLowerCase() !== symbol.toLowerCase()) return false;
    this.#index += found.length;
    return true;
  }
}

function longestFirst(affixes: readonly string[]): string[] {
  return affixes.filter((affix) => affix !== "").sort((left, right) => right.length - left.length);
}
