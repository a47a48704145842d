import { Delimiter } from "../../../runtime-min/text/delimiter.js";
import { perObject } from "../../terms/memo.js";
import type { DelimiterSetting, SequenceTerm, Term } from "../../terms/term.js";
import { canBeZeroLength, perTerm } from "../../terms/traits.js";
import { mayEndInsideByte } from "../alignment.js";
import { mayLackDelimiters } from "../constant-length.js";
import { discriminates, isBox } from "../effects.js";
import { isInAnyOrder } from "../record-routes.js";

/* What the data at some place can start with, and which terms that rules out. */

/** The data ends there, or starts with one of these delimiters. Undefined is any data. */
export type Starts = readonly DelimiterSetting[] | undefined;

export function eitherOf(...all: readonly Starts[]): Starts {
  return all.includes(undefined) ? undefined : [...new Set(all.flatMap((each) => each!))];
}

/** The bytes of each alternative, a character for a byte. Undefined if only the data tells. */
const spellingsOf = perObject(({ role, text, encoding, ignoreCase }: DelimiterSetting) => {
  if (typeof text !== "string" || encoding.charset?.alignmentInBits !== 8) return undefined;
  const { spellings } = new Delimiter(role, text, encoding.charset, ignoreCase);
  return spellings?.map((bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
});

/** The same for starts that are alike. */
export function keyOfStarts(starts: Starts): string {
  const keys = starts?.map((each) => JSON.stringify(spellingsOf(each) ?? "any"));
  return keys ? [...new Set(keys)].sort().join() : "any";
}

/** Whether a delimiter cannot match data that has these starts. */
export function differs(delimiter: DelimiterSetting, starts: Starts): boolean {
  const isApart = (own: string, other: string) => !own.startsWith(other) && !other.startsWith(own);
  return (
    !delimiter.canBeEmpty &&
    !!starts?.every((start) =>
      spellingsOf(delimiter)?.every((own) =>
        spellingsOf(start)?.every((other) => isApart(own, other)),
      ),
    )
  );
}

export function isRequired(term: Term): boolean {
  if (term.kind !== "element") return true;
  const { kind, min } = term.occurs;
  return min > 0 && (kind === "once" || kind === "fixed" || kind === "implicit");
}

function startsInPlace(term: Term): boolean {
  const { leadingSkipInBits, alignmentInBits } = term.framing;
  return leadingSkipInBits === 0 && 8 % alignmentInBits === 0 && !mayLackDelimiters(term);
}

/** The terms of which one is sure to be parsed where a term without an initiator starts. */
function leadersOf(term: Term): readonly Term[] | undefined {
  if (isBox(term) || isInAnyOrder(term)) return undefined;
  if (term.kind === "element") {
    const { content, nillable } = term;
    return content.kind === "complex" && !content.closesCycle && !nillable && !content.emptyPolicy
      ? [content.type.group]
      : undefined;
  }
  if (term.kind === "sequence" && term.separator?.position === "prefix") return undefined;
  const leaders = term.kind === "choice" ? term.children : term.children.slice(0, 1);
  return leaders.length > 0 && leaders.every(isRequired) ? leaders : undefined;
}

/** What an occurrence of a term starts with. */
export const startsOf: (term: Term) => Starts = perTerm((term) => {
  if (!startsInPlace(term)) return undefined;
  const { initiator } = term.framing;
  if (initiator) return initiator.canBeEmpty ? undefined : [initiator];
  const leaders = leadersOf(term);
  return leaders && eitherOf(...leaders.map(startsOf));
});

function needsSeparator({ separator, children }: SequenceTerm): boolean {
  const required = children.filter(
    (each) => each.kind === "element" && each.content.kind !== "calculated" && isRequired(each),
  );
  return !!separator && required.length > (separator.position === "infix" ? 1 : 0);
}

/** Whether a term is a field that is empty where a delimiter in scope comes first. */
function stopsAtDelimiter(term: Term): boolean {
  if (term.kind !== "element" || term.content.kind !== "simple") return false;
  const { representation: text, length } = term.content;
  const { initiator, terminator } = term.framing;
  // Padding may look like a delimiter.
  const skipsPadding = text.kind === "text" && text.trims && text.justification !== "left";
  const isBare = startsInPlace(term) && !initiator && !terminator && !skipsPadding;
  return length.kind === "delimited" && term.occurs.kind === "once" && isBare;
}

/**
 * Whether framing alone refuses an occurrence of a term in data that has these starts. `scope` has
 * the delimiters that are in scope there.
 */
export function rulesOut(starts: Starts, term: Term, scope: readonly DelimiterSetting[]): boolean {
  if (!starts) return false;
  const own = startsOf(term);
  if (own?.every((each) => differs(each, starts))) return true;
  // A discriminator that only a skipped check kept the parser from would make the failure final.
  const isPlain =
    !discriminates(term) || (term.kind === "element" && term.content.kind === "simple");
  const isAtEnd = starts.length === 0;
  if (isAtEnd && isPlain && !canBeZeroLength(term) && !mayEndInsideByte(term)) return true;
  if (!startsInPlace(term) || term.framing.initiator) return false;
  if (term.kind === "sequence" && isPlain && !isBox(term) && needsSeparator(term)) {
    const isEmpty =
      !isInAnyOrder(term) &&
      stopsAtDelimiter(term.children[0]!) &&
      starts.every((each) => scope.includes(each));
    if ((isAtEnd || isEmpty) && differs(term.separator!.delimiter, starts)) return true;
  }
  return leadersOf(term)?.every((each) => rulesOut(starts, each, scope)) ?? false;
}
