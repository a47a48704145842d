import { parseLiteral, splitList } from "../../runtime-min/text/literal.js";
import { fixedLengthInBits } from "../terms/length.js";
import type { DelimiterSetting, SequenceTerm, Setting, Term } from "../terms/term.js";
import { anywhereWithin, innerTerms, isRepresented } from "../terms/traits.js";
import { constantCount } from "./constant-length.js";
import { termsOf, type Instance } from "./instances.js";
import { isOpaque } from "./skimming.js";

/* The delimiters inside a record, and the one that ends it. */

/** A term, and the instance that has the types of its expressions. */
export interface Placed {
  readonly instance: Instance;
  readonly term: Term;
}

export type PlacedDelimiter = Placed & {
  readonly setting: DelimiterSetting;
  /** It may come several times in a row, as a line end does before blank lines. */
  readonly repeats?: boolean;
};

/** A term and all that is inside it. */
export function placedWithin(instance: Instance, whole: Term): Placed[] {
  const placed = termsOf(whole).map((term): Placed => ({ instance, term }));
  const seen = new Set<Instance>();
  for (const { instance: owner, term } of placed) {
    const inner = term.kind === "element" ? owner.children.get(term) : undefined;
    if (!inner || seen.has(inner)) continue;
    seen.add(inner);
    for (const each of termsOf(inner.type.group)) placed.push({ instance: inner, term: each });
  }
  return placed;
}

/** The separator of a sequence, unless it can never be in the data. */
function separatorOf(term: Term): DelimiterSetting | undefined {
  if (term.kind !== "sequence" || !term.separator) return undefined;
  const [only, other] = term.children.filter(isRepresented);
  const isAlone = !other && (only?.kind !== "element" || !only.isArray);
  return isAlone && term.separator.position === "infix" ? undefined : term.separator.delimiter;
}

export function delimitersOfTerm(term: Term): DelimiterSetting[] {
  const { initiator, terminator } = term.framing;
  return [initiator, separatorOf(term), terminator].flatMap((setting) => setting ?? []);
}

export function delimitersOf(placed: Placed): PlacedDelimiter[] {
  return delimitersOfTerm(placed.term).map((setting) => ({ ...placed, setting }));
}

export function textOf(setting: Setting): string {
  return typeof setting === "string" ? setting : setting.source.text.replace(/\s+/g, "");
}

const newLines = ["%CR;%LF;", "%LF;", "%CR;", "%NEL;", "%LS;"];

/** A key for each text that a delimiter matches, which is the same however that is spelled. */
export function spellingsOf({ text }: DelimiterSetting): string[] {
  if (typeof text !== "string") return [textOf(text)];
  return splitList(text)
    .flatMap((literal) => newLines.map((each) => literal.replaceAll("%NL;", each)))
    .map((literal) => JSON.stringify(parseLiteral(literal.replaceAll("%WSP*;", ""))));
}

const holdsData = anywhereWithin((term) => {
  if (term.framing.leadingSkipInBits + term.framing.trailingSkipInBits > 0) return true;
  if (term.kind === "sequence") return term.separator !== undefined || term.layer !== undefined;
  if (!isOpaque(term) || !isRepresented(term)) return false;
  const content = term.kind === "element" ? term.content : undefined;
  return !content || !("length" in content) || fixedLengthInBits(content.length) !== 0;
});

function allAlike(delimiters: readonly PlacedDelimiter[]): boolean {
  return new Set(delimiters.map(({ setting }) => textOf(setting.text))).size === 1;
}

function endingsOfSingle(instance: Instance, term: Term | undefined): PlacedDelimiter[] {
  return term && constantCount(term) === 1 ? endingsOf({ instance, term }) : [];
}

/** A sequence may end in terms that hold only a delimiter, such as a line end and blank lines. */
function endingsOfSequence(instance: Instance, sequence: SequenceTerm): PlacedDelimiter[] {
  const children = sequence.children.filter(isRepresented);
  const last = sequence.separator ? children.length - 1 : children.findLastIndex(holdsData);
  const before = endingsOfSingle(instance, children[last]);
  const parts = children
    .slice(last + 1)
    .map((child) => placedWithin(instance, child).flatMap(delimitersOf))
    .filter((delimiters) => delimiters.length > 0);
  const tail = parts.flat();
  if (tail.length === 0) return before;
  const goesOn = before.length > 0 && allAlike([...before, ...tail]);
  const isRequired = ({ term }: Placed) => constantCount(term) === 1;
  if (!goesOn && !(allAlike(tail) && tail.some(isRequired))) return [];
  const repeats = goesOn || parts.length > 1 || !tail.every(isRequired);
  return [...(goesOn ? before : []), ...tail].map((each) => ({ ...each, repeats }));
}

/** Shared types would otherwise be visited once for each path. */
const knownEndings = new WeakMap<Instance, Map<Term, PlacedDelimiter[]>>();

/** The delimiter that is the last thing in an occurrence, once for each term that has it. */
export function endingsOf(placed: Placed): PlacedDelimiter[] {
  const known = knownEndings.get(placed.instance) ?? new Map<Term, PlacedDelimiter[]>();
  knownEndings.set(placed.instance, known);
  if (!known.has(placed.term)) {
    // A term that ends in itself has none.
    known.set(placed.term, []);
    known.set(placed.term, findEndings(placed));
  }
  return known.get(placed.term)!;
}

function findEndings(placed: Placed): PlacedDelimiter[] {
  const { instance, term } = placed;
  const { initiator, terminator, trailingSkipInBits } = term.framing;
  if (trailingSkipInBits > 0) return [];
  if (terminator) return [{ ...placed, setting: terminator }];
  if (isOpaque(term) || (term.kind === "sequence" && term.layer)) return [];
  const inner = innerTerms(term).filter(isRepresented);
  if (inner.length === 0) return initiator ? [{ ...placed, setting: initiator }] : [];
  if (term.kind === "element") return endingsOfSingle(instance.children.get(term)!, inner[0]);
  if (term.kind === "sequence") {
    const { separator } = term;
    if (separator?.position !== "postfix") return endingsOfSequence(instance, term);
    return [{ ...placed, setting: separator.delimiter }];
  }
  const branches = inner.map((each) => endingsOfSingle(instance, each));
  const distinct = [...new Map(branches.flat().map((each) => [each.term, each])).values()];
  return branches.every(({ length }) => length > 0) && allAlike(distinct) ? distinct : [];
}

/** Whether the delimiter that ends a record comes only there, as far as its own term goes. */
export function comesOnce({ term, setting }: PlacedDelimiter): boolean {
  if (term.kind !== "sequence" || setting !== term.separator?.delimiter) return true;
  const [only, other] = term.children.filter(isRepresented);
  return !other && constantCount(only!) === 1;
}
