import { currencySigns } from "../syntax/picture.js";

/* Numeric-edited pictures as number patterns (section 13.6.1.1). */

export interface EditedNumber {
  readonly pattern: string;
  readonly digits: number;
  readonly isInteger: boolean;
  /** The text of zero, where the pattern would give another. */
  readonly zero: string | undefined;
}

const currency = `[${currencySigns}]`;
const affixSymbol = new RegExp(`CR|DB|[B+-]|${currency}`, "g");
const suffixPattern = new RegExp(`B*(?:CR|DB|[+-]|${currency})?B*$`);
const prefixPattern = new RegExp(`^(?:[B+-]|${currency})*`);

function affix(symbols: string, isNegative: boolean): string {
  const text = symbols.replace(affixSymbol, (symbol) => {
    if (symbol === "+") return isNegative ? "-" : "+";
    const isShown = symbol !== "B" && (isNegative || currencySigns.includes(symbol));
    return isShown ? symbol : " ".repeat(symbol.length);
  });
  return text.replace(/ +|CR|DB/g, "'$&'").replaceAll("''", "");
}

function externalFloat(symbols: string): EditedNumber | undefined {
  const [, sign, mantissa] = /^([+-])(9+\.9+)E\+99$/.exec(symbols) ?? [];
  if (!mantissa) return undefined;
  const number = `${mantissa.replaceAll("9", "0")}E+00`;
  const pattern = `${sign === "+" ? sign : ""}${number};-${number}`;
  return { pattern, digits: mantissa.length - 1, isInteger: false, zero: undefined };
}

/** The picture around its digits. All but the first of a floating symbol become Z. */
function split(symbols: string) {
  const floating = [..."+-", ...currencySigns].find((each) => symbols.split(each).length > 2);
  const end = suffixPattern.exec(symbols)![0];
  const suffix = floating && end.includes(floating) ? /B*$/.exec(end)![0] : end;
  const body = symbols.slice(0, symbols.length - suffix.length);
  const prefix = floating ? body.slice(0, body.indexOf(floating)) : prefixPattern.exec(body)![0];
  const rest = body.slice(prefix.length);
  const digits = floating ? rest.slice(1).replaceAll(floating, "Z") : rest;
  return { prefix, floating: floating ?? "", digits, suffix };
}

/** Undefined where no pattern gives the same text, as for 99/99/99. */
export function editedNumber(symbols: string, isBlankWhenZero: boolean): EditedNumber | undefined {
  if (symbols.includes("E")) return externalFloat(symbols);
  const { prefix, floating, digits, suffix } = split(symbols);
  const [, whole, point = "", fraction = ""] =
    /^([Z*,]*[9,]*)(?:([.V])(9+|Z+|\*+))?$/.exec(digits) ?? [];
  if (whole === undefined || !/[Z*9]/.test(digits)) return undefined;
  const isGrouped = whole.includes(",");
  if (isGrouped && (point === "V" || !/^[^,]{0,3}(?:,[^,]{3})+$/.test(whole))) return undefined;
  if (whole.startsWith(",") && !floating) return undefined;
  // Padding on the left is the field's. Anywhere else it must be the pattern's.
  const fill = whole.includes("*") ? "*" : " ";
  const fixed = fill === "*" ? prefix : prefix.replace(/^B+/, "");
  const isPadded = /[Z*]/.test(whole) && (fill === "*" || fixed !== "");
  if (isPadded && (floating || point === "V")) return undefined;
  let integer = whole.replace(/^,/, "#,").replace(/[Z*]/g, "#").replaceAll("9", "0");
  if (point === "" && integer.endsWith("#")) integer = `${integer.slice(0, -1)}0`;
  const number = `${isPadded ? `*${fill}` : ""}${integer}${point}${"0".repeat(fraction.length)}`;
  const subpattern = (isNegative: boolean) => {
    const before = affix(fixed + floating, isNegative);
    return (isPadded ? before : before.replace(/^' +'/, "")) + number + affix(suffix, isNegative);
  };
  const isSigned = /[+-]|CR|DB/.test(symbols);
  const isAllSuppressed = !digits.includes("9");
  const stars = isAllSuppressed && digits.includes("*");
  const blank = symbols.replace("V", "").replace(stars ? /[^.]/g : /./g, stars ? "*" : " ");
  return {
    pattern: isSigned ? `${subpattern(false)};${subpattern(true)}` : subpattern(false),
    digits: digits.replace(/[,.V]/g, "").length,
    isInteger: point === "",
    zero: isBlankWhenZero || isAllSuppressed ? blank : undefined,
  };
}
