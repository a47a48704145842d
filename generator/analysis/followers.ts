import type { DelimiterSetting, ElementTerm, SequenceTerm, Term } from "../terms/term.js";
import { fixedLengthInBits } from "../terms/length.js";
import { cautiously } from "../terms/memo.js";
import { anywhereWithin, innerTerms, isRepresented } from "../terms/traits.js";
import { mayLackDelimiters } from "./constant-length.js";
import { isBox } from "./effects.js";
import { delimitersOfTerm, spellingsOf, textOf } from "./record-delimiters.js";
import { isInAnyOrder } from "./record-routes.js";
import { isOpaque } from "./skimming.js";

/*
 * What can follow an array that is found by trial. Where the data is none of that, the next
 * occurrence is known to exist: if it failed, so would the whole parse.
 */

/** Besides these, a delimiter in scope or the end of the data can always follow. */
export interface Followers {
  /** Whatever follows starts with one of these. */
  readonly marks?: readonly DelimiterSetting[];
  /** The array is all that a block holds, and this element's fill may follow. */
  readonly block?: Term;
  /** A trailer of at most so many bits ends the document. */
  readonly trailerBits?: number;
  /** A trailer ends the document, and has this delimiter at its end alone. */
  readonly trailerEnd?: DelimiterSetting;
}

export interface FollowerContext {
  parentsOf(term: Term): readonly Term[];
  /** Another message may follow the root. */
  readonly readsMessages: boolean;
  /** An occurrence that fails would fail as the first of a later array too. */
  readonly failsAgain: boolean;
}

function isConstant({ text, encoding }: DelimiterSetting): boolean {
  return typeof text === "string" && encoding.charset !== undefined;
}

/** Where a search for marks has got to: all ways have one, some way goes on, or one is not known. */
type Lead = "marked" | "open" | "unknown";

function laterSiblings(parent: Term, term: Term): Term[] {
  if (parent.kind !== "sequence") return [];
  return parent.children.slice(parent.children.indexOf(term) + 1).filter(isRepresented);
}

class MarkSearch {
  readonly marks = new Set<DelimiterSetting>();
  block: Term | undefined;
  readonly #array: ElementTerm;
  readonly #context: FollowerContext;

  constructor(array: ElementTerm, context: FollowerContext) {
    this.#array = array;
    this.#context = context;
  }

  #mark(term: Term, delimiter: DelimiterSetting): Lead {
    if (!isConstant(delimiter) || delimiter.canBeEmpty || mayLackDelimiters(term)) return "unknown";
    this.marks.add(delimiter);
    return "marked";
  }

  #afterContent(term: Term): Lead {
    const { terminator, trailingSkipInBits } = term.framing;
    if (terminator) return this.#mark(term, terminator);
    return trailingSkipInBits > 0 ? "unknown" : "open";
  }

  #startOfAll(terms: readonly Term[]): Lead {
    for (const term of terms.filter(isRepresented)) {
      const lead = this.#start(term);
      if (lead !== "open") return lead;
    }
    return "open";
  }

  #startOfContent(term: Term): Lead {
    if (term.kind === "choice") {
      const leads = term.children.map((branch) => this.#startOfAll([branch]));
      return (["unknown", "open"] as const).find((each) => leads.includes(each)) ?? "marked";
    }
    if (term.kind === "sequence") {
      if (term.layer || isInAnyOrder(term)) return "unknown";
      const [first, ...others] = term.children.filter(isRepresented);
      if (!term.separator || !first) return this.#startOfAll(term.children);
      // The separator of the array's own sequence is in scope.
      if (first === this.#array) return this.#startOfAll([first, ...others]);
      const isMarked = term.separator.position !== "prefix" && this.#start(first) === "marked";
      return isMarked ? "marked" : "unknown";
    }
    const { content } = term;
    if (content.kind !== "complex" || content.nil || content.emptyPolicy) return "unknown";
    return content.length.kind === "prefixed" ? "unknown" : this.#start(content.type.group);
  }

  readonly #start: (term: Term) => Lead = cautiously<Term, Lead>((term) => {
    if (term === this.#array && this.#context.failsAgain) return "open";
    const { initiator, leadingSkipInBits, alignmentInBits } = term.framing;
    if (leadingSkipInBits > 0 || alignmentInBits > 8) return "unknown";
    let lead = initiator ? this.#mark(term, initiator) : this.#startOfContent(term);
    if (lead === "open") lead = isBox(term) ? "unknown" : this.#afterContent(term);
    if (lead !== "marked" || term.kind !== "element") return lead;
    const { kind, min } = term.occurs;
    return min > 0 && kind !== "parsed" && kind !== "expression" ? lead : "open";
  }, "unknown");

  #isBlock(box: Term): boolean {
    if (box.kind !== "element" || box.content.kind !== "complex" || this.block) return false;
    const members = [...box.content.type.members.keys()];
    if (!members.every((each) => each === this.#array || each.hidden)) return false;
    this.block = box;
    return true;
  }

  /** Whether the marks tell all that can come after the last occurrence of a term. */
  readonly tellsAfter: (term: Term) => boolean = cautiously((term) => {
    const parents = this.#context.parentsOf(term);
    if (parents.length === 0)
      return !this.#context.readsMessages || this.#start(term) !== "unknown";
    return parents.every((parent) => {
      if (parent.kind !== "element" && isInAnyOrder(parent)) return false;
      let lead = this.#startOfAll(laterSiblings(parent, term));
      if (lead === "open" && isBox(parent)) return this.#isBlock(parent);
      if (lead === "open") lead = this.#afterContent(parent);
      if (lead !== "open") return lead === "marked";
      const mayRepeat = parent.kind === "element" && parent.occurs.kind !== "once";
      return !(mayRepeat && this.#start(parent) === "unknown") && this.tellsAfter(parent);
    });
  }, false);
}

function mostBitsOfDelimiter(delimiter: DelimiterSetting | undefined): number {
  if (!delimiter) return 0;
  const text = textOf(delimiter.text);
  if (!isConstant(delimiter) || /%WSP[*+];/.test(text)) return Infinity;
  // No entity stands for more than two units.
  return text.replace(/%[^;%]*;/g, "..").length * delimiter.encoding.charset!.maxBitsPerUnit;
}

function mostBitsOfAll(terms: readonly Term[], separator?: SequenceTerm["separator"]): number {
  const countOf = (term: Term) => {
    if (term.kind !== "element") return 1;
    return ["once", "fixed", "implicit"].includes(term.occurs.kind) ? term.occurs.max : Infinity;
  };
  const each = (term: Term) => mostBitsOf(term) + mostBitsOfDelimiter(separator?.delimiter);
  return terms.filter(isRepresented).reduce((sum, term) => sum + countOf(term) * each(term), 0);
}

function mostBitsOfContent(term: Term): number {
  if (term.kind === "sequence")
    return term.layer || isInAnyOrder(term)
      ? Infinity
      : mostBitsOfAll(term.children, term.separator);
  if (term.kind === "choice")
    return term.lengthInBits ?? Math.max(0, ...term.children.map((each) => mostBitsOfAll([each])));
  const { content } = term;
  if (!("length" in content) || !isOpaque(term)) return mostBitsOfAll(innerTerms(term));
  return fixedLengthInBits(content.length) ?? Infinity;
}

/** A bound on one occurrence that starts on a byte, and on the bits up to the next byte. */
const mostBitsOf: (term: Term) => number = cautiously((term) => {
  const { initiator, terminator, leadingSkipInBits, trailingSkipInBits, alignmentInBits } =
    term.framing;
  return [
    leadingSkipInBits,
    alignmentInBits > 8 ? alignmentInBits : 0,
    mostBitsOfDelimiter(initiator),
    mostBitsOfContent(term),
    mostBitsOfDelimiter(terminator),
    trailingSkipInBits,
  ].reduce((sum, bits) => sum + Math.ceil(bits / 8) * 8, 0);
}, Infinity);

/** Whether a term can go on past a delimiter that is in scope all through it. */
function passesOver(whole: Term, end: DelimiterSetting): boolean {
  const spellings = new Set(spellingsOf(end));
  const mayHoldEnd = (each: DelimiterSetting) =>
    each !== end &&
    (!isConstant(each) ||
      /%WSP/.test(textOf(each.text)) ||
      textOf(each.text).includes(textOf(end.text)) ||
      spellingsOf(each).some((spelling) => spellings.has(spelling)));
  return anywhereWithin((term) => {
    const { leadingSkipInBits, trailingSkipInBits, alignmentInBits } = term.framing;
    if (leadingSkipInBits + trailingSkipInBits > 0 || alignmentInBits > 8) return true;
    if (isBox(term) || delimitersOfTerm(term).some(mayHoldEnd)) return true;
    if (term.kind !== "element" || term.content.kind !== "simple") return false;
    const { representation: text, length } = term.content;
    return length.kind !== "delimited" || text.kind !== "text" || !!text.escape;
  })(whole);
}

/** What ends the document after an array that lies in no other, and in no specified length. */
function trailerAfter(array: Term, { parentsOf }: FollowerContext): Followers | undefined {
  const placed: { trailer: Term; separator: SequenceTerm["separator"] }[] = [];
  let trailerBits = 0;
  for (let term = array; ;) {
    const [parent, other] = parentsOf(term);
    if (!parent) break;
    const isPlain =
      parent.kind === "element" ? parent.occurs.kind === "once" : !isInAnyOrder(parent);
    if (other || !isPlain || isBox(parent) || parent.framing.trailingSkipInBits > 0)
      return undefined;
    const separator = parent.kind === "sequence" ? parent.separator : undefined;
    const later = laterSiblings(parent, term);
    placed.push(...later.map((trailer) => ({ trailer, separator })));
    trailerBits += mostBitsOfAll(later, separator) + mostBitsOfDelimiter(parent.framing.terminator);
    if (separator?.position === "postfix" && term !== array)
      trailerBits += mostBitsOfDelimiter(separator.delimiter);
    term = parent;
  }
  if (trailerBits < Infinity) return { trailerBits };
  if (placed.length !== 1) return undefined;
  const { trailer, separator } = placed[0]!;
  const isOnce =
    trailer.kind !== "element" || (!trailer.isArray && trailer.occurs.kind !== "parsed");
  const trailerEnd = trailer.framing.terminator ?? separator?.delimiter;
  const isLine = trailerEnd && isConstant(trailerEnd) && !trailerEnd.canBeEmpty;
  return isOnce && isLine && !passesOver(trailer, trailerEnd) ? { trailerEnd } : undefined;
}

/** Undefined if the schema does not tell. */
export function findFollowers(array: ElementTerm, context: FollowerContext): Followers | undefined {
  const search = new MarkSearch(array, context);
  if (!search.tellsAfter(array))
    return context.readsMessages ? undefined : trailerAfter(array, context);
  const { marks, block } = search;
  return { marks: [...marks], ...(block && { block }) };
}
