import type { VariableDeclaration } from "../schema/components.js";
import { endOfParentElements } from "../terms/end-of-parent.js";
import { trailerBitsOf } from "../terms/layer.js";
import { cautiously } from "../terms/memo.js";
import { floatingElements } from "../terms/sequence.js";
import type { ElementTerm, Expression, Term } from "../terms/term.js";
import {
  anywhereWithin,
  innerTerms,
  isRepresented,
  leftOutAs,
  originalOf,
} from "../terms/traits.js";
import { constantCount, mayLackDelimiters, undelimitedLengthInBits } from "./constant-length.js";
import { termsOf, type Instance } from "./instances.js";
import { subexpressionsOf } from "./needs.js";
import { alignsBeyondByte } from "./prefixes.js";
import { variablesSetWithin } from "./variables.js";

/*
 * To skim a record is to follow its delimiters, lengths and counts, and to convert only the values
 * that those depend on. That finds the end of a record which has a bad value.
 */

/** A skim is worked out for each path, so a schema that is large when expanded gets none. */
const maxSkimmedTerms = 1000;

/** Whether a term's length is found without a look at the terms inside it. */
export function isOpaque(term: Term): boolean {
  if (term.kind !== "element") return term.kind === "choice" && term.lengthInBits !== undefined;
  const { content } = term;
  return content.kind !== "complex" || !["implicit", "delimited"].includes(content.length.kind);
}

export const startsWithInitiator: (term: Term) => boolean = cautiously((term) => {
  const { initiator } = term.framing;
  if (initiator) return !initiator.canBeEmpty && !mayLackDelimiters(term);
  const isRequired = (each: Term) => each.kind !== "element" || each.occurs.min > 0;
  const inner = innerTerms(term).filter(isRepresented);
  const first = term.kind === "choice" ? inner : inner.slice(0, 1);
  return first.length > 0 && first.every((each) => isRequired(each) && startsWithInitiator(each));
}, false);

/** Whether a skim can tell how often a term occurs without trying its values. */
export function hasPlainCount(term: Term): boolean {
  return term.kind !== "element" || term.occurs.kind === "expression" || !!constantCount(term);
}

/** Whether a skim can tell what is in one occurrence of a term, as far as its own level goes. */
export function hasPlainContent(term: Term): boolean {
  if (mayLackDelimiters(term) || leftOutAs(term)) return false;
  if (isOpaque(term) || undelimitedLengthInBits(term) !== undefined) return true;
  if (term.kind === "element") return !term.nillable;
  if (term.kind === "sequence") {
    const isReadInPlace =
      !term.layer ||
      (trailerBitsOf(term.layer) > 0 &&
        !alignsBeyondByte(term) &&
        term.children.flatMap(endOfParentElements).length === 0);
    return isReadInPlace && !term.unordered && floatingElements(term).length === 0;
  }
  const initiators = term.children.map((each) => originalOf(each).framing.initiator?.text);
  const areDistinct =
    !initiators.includes(undefined) && new Set(initiators).size === initiators.length;
  return term.dispatch !== undefined || areDistinct;
}

function skimmedTerms(term: Term): readonly Term[] {
  return isOpaque(term) || undelimitedLengthInBits(term) !== undefined ? [] : innerTerms(term);
}

/** Whether a skim gets through all of a term that is well framed, but for branches that are left out. */
export const skimsWhole: (term: Term) => boolean = cautiously(
  (term) =>
    leftOutAs(term) !== undefined ||
    (hasPlainContent(term) &&
      skimmedTerms(term).every((each) => hasPlainCount(each) && skimsWhole(each))),
  false,
);

const expandedSize: (term: Term) => number = cautiously(
  (term) =>
    (isOpaque(term) ? [] : innerTerms(term)).reduce((sum, each) => sum + expandedSize(each), 1),
  Infinity,
);

export function canSkim(record: ElementTerm): boolean {
  return expandedSize(record) <= maxSkimmedTerms;
}

/** What a skim of one record must really parse. */
export class Skim {
  readonly #parsed = new Set<Term>();
  readonly #passedThrough = new Set<Term>();
  readonly #variables = new Set<VariableDeclaration>();
  readonly #record: ElementTerm;
  /** Whether a term must be entered, even if its length is constant. */
  holdsParsed: (term: Term) => boolean = () => false;

  /** `owner` is the instance of the type that has the record. */
  constructor(owner: Instance, record: ElementTerm) {
    this.#record = record;
    for (let known = -1; known < this.#parsed.size + this.#variables.size;) {
      known = this.#parsed.size + this.#variables.size;
      this.holdsParsed = anywhereWithin((term) => this.parses(term) || this.#setsVariable(term));
      this.#visit(owner, record, new Set());
    }
  }

  /** Whether a term is parsed as usual, since the framing depends on it. */
  parses(term: Term): boolean {
    if (term === this.#record) return false;
    return this.#parsed.has(term) || (isOpaque(term) && this.#setsVariable(term));
  }

  /** Whether a path to a parsed element leads through this one. */
  keeps(element: ElementTerm): boolean {
    return this.#passedThrough.has(element);
  }

  /** The length of a term that is passed over unseen, wherever it starts. */
  skippedBits(term: Term): number | undefined {
    return isOpaque(term) || !this.holdsParsed(term) ? undelimitedLengthInBits(term) : undefined;
  }

  /** How many of the terms from `first` on are passed over in one step, and their length. */
  skippedTogether(terms: readonly Term[], first: number, end: number): [number, number] {
    const { alignmentInBits, leadingSkipInBits } = terms[first]!.framing;
    let [at, bits] = [first, 0];
    for (; at < end; at++) {
      const term = terms[at]!;
      const isOnce = term.kind !== "element" || term.occurs.kind === "once";
      const length = isOnce && !this.parses(term) ? this.skippedBits(term) : undefined;
      const { framing } = term;
      const isAligned =
        alignmentInBits % framing.alignmentInBits === 0 &&
        (bits - leadingSkipInBits + framing.leadingSkipInBits) % framing.alignmentInBits === 0;
      if (length === undefined || !isAligned) break;
      bits += length;
    }
    return [at - first, bits];
  }

  #setsVariable(term: Term): boolean {
    return [...variablesSetWithin(term)].some((each) => this.#variables.has(each));
  }

  #visit(instance: Instance, term: Term, seen: Set<Instance>): void {
    if (this.parses(term)) return this.#visitWhole(instance, term, seen);
    if (term.kind === "element" && term.occurs.kind === "expression" && term !== this.#record) {
      this.#need(instance, term.occurs.count);
    }
    if (undelimitedLengthInBits(term) !== undefined && !this.holdsParsed(term)) return;
    if (!isRepresented(term)) return;
    const { tests, setVariables } = term.statements;
    const unused = new Set<unknown>(
      tests.flatMap(({ condition, message }) => [condition, message]),
    );
    if (term.kind === "element") for (const { value } of setVariables) unused.add(value);
    for (const each of term.expressions) if (!unused.has(each)) this.#need(instance, each);
    if (isOpaque(term)) return;
    const inner = term.kind === "element" ? instance.children.get(term)! : instance;
    for (const each of innerTerms(term)) this.#visit(inner, each, seen);
  }

  #visitWhole(instance: Instance, whole: Term, seen: Set<Instance>): void {
    for (const term of termsOf(whole)) {
      for (const each of term.expressions) this.#need(instance, each);
      const inner = term.kind === "element" ? instance.children.get(term) : undefined;
      if (inner && !seen.has(inner)) this.#visitWhole(inner, inner.type.group, seen.add(inner));
    }
  }

  #need(instance: Instance, expression: Expression): void {
    if (!expression.directions.includes("parse")) return;
    for (const node of subexpressionsOf(instance.typed.get(expression)!)) {
      if (node.kind === "variable") this.#variables.add(node.variable);
      if (node.kind !== "query" || node.path.kind === "open") continue;
      for (const { steps } of node.path.ways) {
        for (const step of steps) {
          for (const element of step.elements) {
            const isWhole = step === steps.at(-1) || element.isArray || isOpaque(element);
            (isWhole ? this.#parsed : this.#passedThrough).add(element);
          }
        }
      }
    }
  }
}
