import type { SourceLocation } from "../../diagnostics/diagnostics.js";
import { refuse, unsupported } from "../refusals.js";

export interface NumericPicture {
  readonly category: "numeric";
  readonly digits: number;
  /** The digits show the value times ten to this power. */
  readonly scale: number;
  readonly isSigned: boolean;
  /** The point takes a character, which some compilers allow together with S. */
  readonly hasPoint: boolean;
}

export interface TextPicture {
  /** The last three are those of N, G and U. */
  readonly category: "alphanumeric" | "edited" | "national" | "dbcs" | "utf8";
  /** In characters. */
  readonly length: number;
  /** Those of an edited number, written out, with "." for the point and "," between groups. */
  readonly symbols: string;
}

export type Picture = NumericPicture | TextPicture;

export const currencySigns = "$£¥€";
const symbolPattern = new RegExp(
  `(CR|DB|[ABEGNPSUVXZ019/,.+*${currencySigns}-])(?:\\((\\d+)\\))?`,
  "y",
);
/** More than any compiler allows, and few enough to write out. */
const maxNumberLength = 255;

function readNumeric(symbols: string): NumericPicture | undefined {
  const match = /^(S?)(?:V?(P+)(9+)|(9+)(P+)V?|(9*)(?:([V.])(9*))?)$/.exec(symbols);
  if (!match || !symbols.includes("9")) return undefined;
  const [, sign, leading, small = "", , trailing, , point, fraction = ""] = match;
  if (point === "." && !(sign && fraction)) return undefined;
  return {
    category: "numeric",
    digits: symbols.replace(/[^9]/g, "").length,
    scale: leading ? leading.length + small.length : trailing ? -trailing.length : fraction.length,
    isSigned: sign === "S",
    hasPoint: point === ".",
  };
}

export function readPicture(text: string, hasDecimalComma: boolean, at: SourceLocation): Picture {
  const malformed = (reason: string) => refuse(`PICTURE ${text} ${reason}`, at);
  const runs: [symbol: string, count: number][] = [];
  for (let from = 0; from < text.length; from = symbolPattern.lastIndex) {
    symbolPattern.lastIndex = from;
    const [, symbol, count = "1"] =
      symbolPattern.exec(text) ?? malformed(`is malformed at "${text.slice(from)}"`);
    if (!/^0*[1-9]\d{0,8}$/.test(count)) malformed(`has a count of ${count}`);
    runs.push([symbol!, Number(count)]);
  }
  const used = runs.map(([symbol]) => symbol).join("");
  if (used.includes("1")) unsupported(`the boolean PICTURE ${text}`, at);
  const length = runs.reduce(
    (sum, [symbol, count]) => sum + ("SVP".includes(symbol) ? 0 : symbol.length * count),
    0,
  );
  for (const [category, mark, allowed] of [
    ["alphanumeric", /[AX]/, /^[AX9B0/]+$/],
    ["national", /N/, /^[NB0/]+$/],
    ["dbcs", /G/, /^[GB]+$/],
    ["utf8", /U/, /^U+$/],
  ] as const) {
    if (!mark.test(used)) continue;
    if (!allowed.test(used)) malformed("mixes symbols that do not go together");
    return { category, length, symbols: "" };
  }
  if (runs.reduce((sum, [, count]) => sum + count, 0) > maxNumberLength)
    malformed("is too long for a number");
  let symbols = runs.map(([symbol, count]) => symbol.repeat(count)).join("");
  if (hasDecimalComma) symbols = symbols.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
  const numeric = readNumeric(symbols);
  if (numeric) return numeric;
  if (/^[SVP9]+$/.test(symbols) || /S|V.*V/.test(symbols)) malformed("is no valid number");
  return { category: "edited", length, symbols };
}
