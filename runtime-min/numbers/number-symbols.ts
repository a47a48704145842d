import { Fault, quote } from "../core/errors.js";
import {
  literalCharacter,
  literalText,
  parseLiteral,
  splitList,
  type LiteralPart,
} from "../text/literal.js";
import type { StandardNumberFormat } from "./standard-format.js";

/** The symbols of a standard number that may come from expressions, with entities resolved. */
export interface NumberSymbols {
  readonly exponent: string;
  /** Empty if digits are not grouped. */
  readonly grouping: string;
  /** The first is written. */
  readonly decimals: readonly string[];
}

export function parseGroupingSeparator(text: string): string {
  return literalCharacter(text);
}

export function parseDecimalSeparators(text: string): string[] {
  const literals = splitList(text);
  if (literals.length === 0) throw new Fault("a separator cannot be empty", "schema");
  return literals.map(literalCharacter);
}

/** Parses one item of textStandardZeroRep. */
export function parseZeroRep(literal: string): LiteralPart[] {
  const parts = parseLiteral(literal);
  if (parts.some((part) => part.kind === "byte")) {
    throw new Fault(`a byte value entity is not allowed in ${quote(literal)}`, "schema");
  }
  const classes = parts.map((part) => (part.kind === "class" ? part.name : undefined));
  if (classes.includes("NL") || classes.includes("ES")) {
    throw new Fault(`%NL; and %ES; are not allowed in ${quote(literal)}`, "schema");
  }
  return parts;
}

/** What a representation of zero is unparsed as. */
export function zeroRepText(literal: string): string {
  const characters = parseZeroRep(literal).map((part) => {
    if (part.kind === "character") return String.fromCodePoint(part.codePoint);
    return part.kind === "class" && part.name === "WSP*" ? "" : " ";
  });
  return characters.join("");
}

/** Matches the whole of any representation of zero. */
export function zeroRepMatcher(literals: readonly string[], ignoreCase: boolean): RegExp {
  const whiteSpace = "[\\p{White_Space}\\u180e]";
  const source = (part: LiteralPart): string => {
    if (part.kind === "character") return `\\u{${part.codePoint.toString(16)}}`;
    return part.kind === "class" ? part.name.replace("WSP", whiteSpace) : "";
  };
  const alternatives = literals.map((literal) => parseZeroRep(literal).map(source).join(""));
  return new RegExp(`^(?:${alternatives.join("|")})$`, ignoreCase ? "iu" : "u");
}

function named<T>(property: string, convert: (text: string) => T, text: string): T {
  try {
    return convert(text);
  } catch (error) {
    throw error instanceof Fault ? new Fault(`${property}: ${error.message}`, error.kind) : error;
  }
}

/** The rule that follows table 31. */
function requireDistinct(symbols: Record<string, readonly (string | undefined)[]>): void {
  const owners = new Map<string, string>();
  for (const [property, texts] of Object.entries(symbols)) {
    for (const text of texts) {
      if (!text) continue;
      const owner = owners.get(text);
      if (owner !== undefined) {
        const where = owner === property ? `twice in ${owner}` : `in ${owner} and in ${property}`;
        throw new Fault(
          `a number's symbols must be distinct, but ${quote(text)} is ${where}`,
          "schema",
        );
      }
      owners.set(text, property);
    }
  }
}

export function resolveNumberSymbols(
  format: StandardNumberFormat,
  exponentRep: string,
  groupingSeparator: string | undefined,
  decimalSeparator: string | undefined,
): NumberSymbols {
  const exponent = named("textStandardExponentRep", literalText, exponentRep);
  const grouping =
    groupingSeparator === undefined
      ? ""
      : named("textStandardGroupingSeparator", parseGroupingSeparator, groupingSeparator);
  const decimals =
    decimalSeparator === undefined
      ? undefined
      : named("textStandardDecimalSeparator", parseDecimalSeparators, decimalSeparator);
  requireDistinct({
    textStandardDecimalSeparator: decimals ?? [],
    textStandardGroupingSeparator: [grouping],
    textStandardExponentRep: [exponent],
    textStandardInfinityRep: [format.infinityRep],
    textStandardNaNRep: [format.nanRep],
    textStandardZeroRep: format.zeroReps.map((rep) => (/%WSP/.test(rep) ? rep : literalText(rep))),
  });
  return { exponent, grouping, decimals: decimals ?? [grouping === "." ? "," : "."] };
}
