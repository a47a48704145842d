import * as makers from "../../../../runtime-min/numbers/number-makers.js";
import type { BareNumberFormat } from "../../../../runtime-min/numbers/number-parser.js";
import { hasShapes } from "../../../../runtime-min/numbers/number-shapes.js";
import type { NumberSymbols } from "../../../../runtime-min/numbers/number-symbols.js";
import { hasPlainNegative, plainDigitsOf } from "../../../../runtime-min/numbers/plain-number.js";
import type { StandardNumberFormat } from "../../../../runtime-min/numbers/standard-format.js";
import { standardNumberSymbols } from "../../../../runtime-min/numbers/standard-number.js";
import type { RuntimeName } from "../../../codecs/plan.js";
import { escapedForRegex } from "./patterns.js";
import type { Direction, Setting } from "../../../terms/term.js";
import type { Recipe } from "./recipe.js";

/* Standard text numbers. The expressions here accept what `StandardNumberScanner` does, in linear time. */

const blank = String.raw`[\t\p{Zs}]`;
const signOrBlank = String.raw`[-+\t\p{Zs}]`;

/** ASCII letters, apart from the one that the Kelvin sign stands for in lower case. */
function isPlainWord(word: string): boolean {
  return /^[a-jl-z]*$/i.test(word);
}

function wordSyntax(word: string, ignoreCase: boolean): string {
  const either = (letter: string) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`;
  return ignoreCase ? [...word].map(either).join("") : word;
}

function wholeSyntax(format: StandardNumberFormat, grouping: string, point: string): string {
  if (grouping === "") return String.raw`\d*`;
  const own = escapedForRegex(grouping);
  const { strict, groupingSize: last, secondaryGroupingSize: other } = format;
  if (strict) return String.raw`\d{1,${other}}(?:${own}\d{${other}})*${own}\d{${last}}|\d*`;
  // Lax groups have any one kind of separator, which may be repeated, and may end at the point.
  const any = String.raw`(?!${point})[,.'‘’\p{Zs}]`;
  const groups = String.raw`(?:\k<mark>+\d{2,})*(?:\k<mark>+(?=${point}))?`;
  return String.raw`\d*(?:(?=(?<mark>${own}|${any}))${groups})?`;
}

function specialsOf({ domain, infinityRep, nanRep }: StandardNumberFormat): string[] {
  return domain.kind === "float" || domain.kind === "double" ? [infinityRep!, nanRep!] : [];
}

function hasBareSyntax(format: StandardNumberFormat, symbols: NumberSymbols): boolean {
  const { exponent, grouping, decimals } = symbols;
  const specials = specialsOf(format);
  const [infinity, nan] = specials.map((each) => each[0]!.toLowerCase());
  return (
    hasPlainNegative(format) &&
    hasShapes(format, symbols) &&
    format.zeroReps.length === 0 &&
    decimals.length === 1 &&
    /^[.,]$/.test(decimals[0]!) &&
    /^[.,'’_\p{Zs}]?$/u.test(grouping) &&
    grouping !== decimals[0] &&
    [exponent, ...specials].every(isPlainWord) &&
    (infinity === undefined || infinity !== nan)
  );
}

function syntaxOf(format: StandardNumberFormat, symbols: NumberSymbols): RegExp {
  const { strict, ignoreCase } = format;
  const point = escapedForRegex(symbols.decimals[0]!);
  const whole = wholeSyntax(format, symbols.grouping, point);
  const fraction = {
    required: String.raw`${point}(?<fraction>\d*)`,
    optional: String.raw`(?:${point}(?<fraction>\d*))?`,
    forbidden: "",
  }[format.point];
  const mark = (strict ? "" : `${blank}*`) + wordSyntax(symbols.exponent, ignoreCase);
  const exponent = String.raw`(?:${mark}(?<exponent>[-+]${symbols.exponent && "?"}\d+))?`;
  const finite = `(?<whole>${whole})${fraction}${exponent}`;
  const [infinity, nan] = specialsOf(format).map((each) => wordSyntax(each, ignoreCase));
  const number = nan ? `(?:(?<infinity>${infinity})|(?<nan>${nan})|${finite})` : finite;
  if (strict) return new RegExp(`^(?<signs>-?)${number}$`, "u");
  const head = String.raw`[\0- ]*(?![\0- ])(?<signs>${signOrBlank}*)(?!${signOrBlank})`;
  return new RegExp(String.raw`^${head}${number}(?:${blank}*(?! )\p{Zs})?[\0- ]*$`, "u");
}

function bareFactoryOf(format: StandardNumberFormat): RuntimeName {
  if (specialsOf(format).length > 0) return "floatingNumberParser";
  return format.groupingSize > 0 || format.scientific ? "shapedNumberParser" : "plainNumberParser";
}

function makerNameOf(domain: StandardNumberFormat["domain"]): RuntimeName {
  const maker = makers.makerFor(domain);
  return Object.entries(makers).find(([, each]) => each === maker)![0] as RuntimeName;
}

/** Undefined if a symbol is an expression. */
export function numberRecipe(
  format: StandardNumberFormat,
  settings: readonly Setting[],
  direction: Direction,
): Recipe | undefined {
  if (!settings.every((each) => typeof each === "string")) return undefined;
  const symbols = standardNumberSymbols(format, settings[0]!, ...settings.slice(1));
  const constants = [{ ...symbols }];
  if (direction === "unparse") return { factory: "standardNumberPrinter", format, constants };
  const { domain, scale, strict } = format;
  const parts = [makerNameOf(domain)];
  const plain = plainDigitsOf(format, symbols);
  if (!plain || !hasBareSyntax(format, symbols)) {
    return { factory: "standardNumberParser", format, constants, parts };
  }
  const bare: BareNumberFormat = {
    domain,
    scale,
    syntax: syntaxOf(format, symbols),
    plain,
    strict,
  };
  return { factory: bareFactoryOf(format), format: bare, parts };
}
