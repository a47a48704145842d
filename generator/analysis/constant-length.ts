import { Delimiter } from "../../runtime-min/text/delimiter.js";
import { trailerBitsOf } from "../terms/layer.js";
import { fixedLengthInBits } from "../terms/length.js";
import { cautiously } from "../terms/memo.js";
import type { DelimiterSetting, ElementTerm, Term } from "../terms/term.js";
import { isRepresented, originalOf } from "../terms/traits.js";

/* Terms whose every occurrence has the same length, whatever it holds. */

type Measure = (term: Term) => number | undefined;

function lengthOfDelimiter({ role, text, encoding, ignoreCase }: DelimiterSetting) {
  if (typeof text !== "string" || !encoding.charset) return undefined;
  const { spellings = [] } = new Delimiter(role, text, encoding.charset, ignoreCase);
  const [length, other] = new Set(spellings.map((each) => each.length * 8));
  return other === undefined ? length : undefined;
}

/** How often a term occurs, if the data has no say in that. */
export function constantCount(term: Term): number | undefined {
  if (term.kind !== "element") return 1;
  const { kind, min, max } = term.occurs;
  return min === max && ["once", "fixed", "implicit"].includes(kind) ? max : undefined;
}

function lengthOfAll(terms: readonly Term[], start: number, measure: Measure): number | undefined {
  let end = start;
  for (const term of terms.filter(isRepresented)) {
    const [length, count] = [measure(term), constantCount(term)];
    if (length === undefined || count === undefined) return undefined;
    if (end % term.framing.alignmentInBits !== 0) return undefined;
    if (count > 1 && length % term.framing.alignmentInBits !== 0) return undefined;
    end += length * count;
  }
  return end - start;
}

function lengthOfElement({ content, nillable }: ElementTerm, start: number, measure: Measure) {
  if (content.kind === "calculated") return 0;
  if (content.kind === "enumeration") return measure(content.rep);
  const isOpen = ["implicit", "delimited"].includes(content.length.kind) && !nillable;
  return content.kind === "complex" && isOpen
    ? lengthOfAll([content.type.group], start, measure)
    : fixedLengthInBits(content.length);
}

/** `start` is the length of the framing before the content. */
function lengthOfContent(term: Term, start: number, measure: Measure): number | undefined {
  if (term.kind === "element") return lengthOfElement(term, start, measure);
  if (term.kind === "sequence") {
    const { separator, layer, children } = term;
    if (separator || (layer && trailerBitsOf(layer) === 0)) return undefined;
    const length = lengthOfAll(children, start, measure);
    return layer && length !== undefined
      ? Math.ceil(length / 8) * 8 + trailerBitsOf(layer)
      : length;
  }
  const lengths = new Set(term.children.map((branch) => lengthOfAll([branch], start, measure)));
  return term.lengthInBits ?? (lengths.size === 1 ? [...lengths][0] : undefined);
}

function measureWith(measureDelimiter: (setting: DelimiterSetting) => number | undefined): Measure {
  const measure: Measure = cautiously((term) => {
    if (originalOf(term) !== term) return lengthOfAll([originalOf(term)], 0, measure);
    const { initiator, terminator, leadingSkipInBits, trailingSkipInBits, alignmentInBits } =
      term.framing;
    const [first, last] = [initiator, terminator].map((each) =>
      each ? measureDelimiter(each) : 0,
    );
    if (first === undefined || last === undefined || alignmentInBits > 8) return undefined;
    if (first + last > 0 && mayLackDelimiters(term)) return undefined;
    const content = lengthOfContent(term, leadingSkipInBits + first, measure);
    if (content === undefined) return undefined;
    return leadingSkipInBits + first + content + last + trailingSkipInBits;
  }, undefined);
  return measure;
}

/** Whether an occurrence that is nil or empty may go without its initiator or terminator. */
export function mayLackDelimiters(term: Term): boolean {
  if (term.kind !== "element" || !("nil" in term.content)) return false;
  const { nil, emptyPolicy } = term.content;
  const policy = nil && "policy" in nil ? nil.policy : undefined;
  const { initiator, terminator } = term.framing;
  return [policy, emptyPolicy].some(
    (each) => each && ((initiator && !each.initiator) || (terminator && !each.terminator)),
  );
}

/** The length of one occurrence, if it is constant and needs no alignment fill. */
export const constantLengthInBits = measureWith(lengthOfDelimiter);

/** The same for a term that holds no delimiter. */
export const undelimitedLengthInBits = measureWith(() => undefined);
