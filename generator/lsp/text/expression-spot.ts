import type { Span } from "../../xml/xml-source.js";
import { wordAt } from "./spot.js";

/** The name that the caret is at in an expression, which need not be complete. */
export type ExpressionSpot = { readonly span: Span } & (
  | { readonly kind: "variable" }
  | {
      /** An "operand" is the first step of a path, or a function. */
      readonly kind: "operand" | "step";
      readonly isAbsolute: boolean;
      /** Those before the name: ".", ".." or a local name. */
      readonly steps: readonly string[];
    }
);

const nameCharacter = /[\p{L}\p{N}\p{M}_.:-]/u;
const keywords = /^(?:if|then|else|and|or|div|idiv|mod|eq|ne|lt|le|gt|ge|intersect|except)$/;

function stepOf(written: string): string {
  if (written.startsWith("parent::")) return "..";
  return written.startsWith("self::") ? "." : written.slice(written.lastIndexOf(":") + 1);
}

/** The path that ends where `text` does. `text` has no complete predicate. */
function pathEnding(text: string): { isAbsolute: boolean; steps: string[] } {
  const steps: string[] = [];
  let rest = text.trimEnd();
  while (rest.endsWith("/")) {
    rest = rest.slice(0, -1).trimEnd();
    const { start } = wordAt(rest, rest.length, { start: 0, end: rest.length }, nameCharacter);
    const written = rest.slice(start);
    if (written === "" || written === "-" || keywords.test(written))
      return { isAbsolute: true, steps };
    steps.unshift(stepOf(written));
    rest = rest.slice(0, start).trimEnd();
  }
  return { isAbsolute: false, steps };
}

/** Undefined outside an expression, and in its strings and comments. */
export function expressionSpotAt(
  text: string,
  offset: number,
  value: Span,
): ExpressionSpot | undefined {
  const span = wordAt(text, offset, value, nameCharacter);
  let before = text.slice(value.start, span.start).replace(/&(?:apos|quot);/g, "'");
  if (!/^\s*\{(?!\{)/.test(before)) return undefined;
  before = before.replace(/'[^']*'|"[^"]*"|\(:.*?:\)/gs, "0");
  if (/['"}]|\(:/.test(before)) return undefined;
  if (before.endsWith("$")) return { kind: "variable", span };
  for (let longer; longer !== before;) {
    longer = before;
    before = before.replace(/\[[^[\]]*\]/g, "");
  }
  const kind = before.trimEnd().endsWith("/") ? "step" : "operand";
  return { kind, span, ...pathEnding(before) };
}
