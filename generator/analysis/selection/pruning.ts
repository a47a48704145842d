import { numbering } from "../../terms/memo.js";
import type { ComplexType, ElementTerm, GroupTerm, Term } from "../../terms/term.js";
import { canBeZeroLength, elementsOf, perTerm } from "../../terms/traits.js";
import type { Analysis } from "../analyse.js";
import { termsOf } from "../instances.js";
import { isInAnyOrder } from "../record-routes.js";
import { variablesSetWithin } from "../variables.js";
import {
  boxAsField,
  constantAsField,
  conversionCanFail,
  countedAsField,
  holdsBits,
  holdsChecks,
  isFramedByValue,
  uncalculated,
} from "./passing.js";
import { keyOfStarts } from "./starts.js";
import { anyTrial, trialsOfChildren, trialWithin, type Trial } from "./trials.js";

/* Copies of types in which all that is not wanted is hidden, and does as little as it can. */

/** What is wanted of a complex element's children, by their properties. */
export interface Wanted {
  readonly children: Map<string, Wanted | "whole">;
  /** It lies around the records, so the children that are not named stay as they are. */
  readonly keepsOthers?: boolean;
}

const nothing: Wanted = { children: new Map() };

/** What expressions ask of elements. */
export interface Referred {
  /** A path leads to them or through them. */
  readonly named: Set<ElementTerm>;
  /** The same when parsing. */
  readonly read: Set<ElementTerm>;
}

/** A type can be in exponentially many places, so later copies assume the worst of theirs. */
const maxCopies = 8;

const alwaysShows: (term: Term) => boolean = perTerm((term) => {
  if (term.kind === "element") return !term.hidden && term.occurs.kind === "once";
  return term.children[term.kind === "sequence" ? "some" : "every"](alwaysShows);
});

/** Less the asserts that can only refuse bad data. One with a pattern needs no value. */
function withoutAsserts<T extends Term>(term: T, { decides }: Trial): T {
  const { statements } = term;
  const dropped = statements.tests.filter(
    ({ kind, recoverable, condition }) =>
      kind === "assert" && !("pattern" in condition) && (recoverable || !decides),
  );
  const unused = new Set<unknown>(
    dropped.flatMap(({ condition, message }) => [condition, message]),
  );
  return {
    ...term,
    statements: {
      ...statements,
      tests: statements.tests.filter((each) => !dropped.includes(each)),
    },
    expressions: term.expressions.filter((each) => !unused.has(each)),
  };
}

export class Pruner {
  readonly #analysis: Analysis;
  readonly #referred: Referred;
  readonly #copies = new Map<ComplexType, Map<string, ComplexType>>();
  readonly #idOf = numbering();

  constructor(analysis: Analysis, referred: Referred) {
    this.#analysis = analysis;
    this.#referred = referred;
  }

  type(type: ComplexType, wanted: Wanted, given: Trial): ComplexType {
    const copies = this.#copies.get(type) ?? new Map<string, ComplexType>();
    this.#copies.set(type, copies);
    const keyOf = ({ decides, decidesIfResolved, next, scope }: Trial) =>
      [this.#idOf(wanted), decides, decidesIfResolved, keyOfStarts(next), keyOfStarts(scope)].join(
        " ",
      );
    const isSpare = wanted === nothing && copies.size >= maxCopies && !copies.has(keyOf(given));
    const trial = isSpare ? anyTrial : given;
    const key = keyOf(trial);
    if (!copies.has(key)) {
      // It is known before it is filled, since it may contain itself.
      const copy = { ...type };
      copies.set(key, copy);
      Object.assign(copy, this.#copy(type, wanted, trial));
    }
    return copies.get(key)!;
  }

  #copy(type: ComplexType, wanted: Wanted, start: Trial): ComplexType {
    const { daffodilCompatibility } = this.#analysis.tunables;
    const copies = new Map<Term, Term>();
    const sharers = new Map<string, number>();
    for (const { key } of type.members.values()) sharers.set(key, (sharers.get(key) ?? 0) + 1);
    const copyElement = (element: ElementTerm, trial: Trial, parent: GroupTerm) => {
      const { key } = type.members.get(element)!;
      const own = wanted.children.get(key) ?? (wanted.keepsOthers ? "whole" : undefined);
      if (own === "whole") return { ...element };
      // Elements that one property holds must have one type.
      const isShared = sharers.get(key)! > 1 && element.content.kind === "complex";
      const isAlike = !isShared || (!own && !this.#referred.named.has(element));
      if (own) return this.#partial(element, own, trial, isAlike);
      return this.#unwanted(element, trial, parent, isAlike);
    };
    const copyGroup = (group: GroupTerm, trial: Trial): GroupTerm => {
      const trials = trialsOfChildren(group, trialWithin(group, trial), daffodilCompatibility);
      const children = group.children.map((child, at) => {
        if (child.kind !== "element") return copyGroup(child, trials[at]!);
        const copy = copyElement(child, trials[at]!, group);
        copies.set(child, copy);
        return copy;
      });
      const copy = { ...(wanted.keepsOthers ? group : withoutAsserts(group, trial)), children };
      copies.set(group, copy);
      return copy;
    };
    const group = copyGroup(type.group, start);
    const members = new Map(
      [...type.members].map(([element, member]) => [copies.get(element) as ElementTerm, member]),
    );
    const choices = keptChoices(type, wanted, copies);
    return { ...type, group, members, choices, hasUnselected: alwaysShows(type.group) };
  }

  /** A complex element with some of its children. Without `isPlaced`, its place is not relied on. */
  #partial(element: ElementTerm, wanted: Wanted, trial: Trial, isPlaced: boolean): ElementTerm {
    const { content } = element;
    if (content.kind !== "complex") return element;
    const type = this.type(content.type, wanted, isPlaced ? trialWithin(element, trial) : anyTrial);
    const own = wanted.keepsOthers ? element : withoutAsserts(element, trial);
    return { ...own, content: { ...content, type } };
  }

  #unwanted(element: ElementTerm, trial: Trial, parent: GroupTerm, isPlaced: boolean): ElementTerm {
    const { content } = element;
    const unchecked = withoutAsserts(element, trial);
    const expressions = unchecked.expressions.filter((each) => each !== element.outputValue);
    const hidden = { ...unchecked, expressions, outputValue: undefined, hidden: true };
    const { decides } = trialWithin(element, trial);
    const field = this.#isIdle(element, hidden) && this.#asField(hidden, decides, parent);
    if (field) return field;
    if (content.kind === "complex") return this.#partial(hidden, nothing, trial, isPlaced);
    if (content.kind !== "simple" || this.#referred.read.has(element)) return hidden;
    if (isFramedByValue(element, content) || (decides && conversionCanFail(content))) return hidden;
    return { ...hidden, content: { ...content, passedOver: "always" } };
  }

  /** Whether nothing depends on what an element holds. `hidden` has the statements that stay. */
  #isIdle(element: ElementTerm, hidden: ElementTerm): boolean {
    const { content } = element;
    const children = content.kind === "complex" ? elementsOf(content.type.group) : [];
    return (
      hidden.statements.tests.length === 0 &&
      variablesSetWithin(element).size === 0 &&
      ![element, ...children].some((each) => this.#referred.named.has(each))
    );
  }

  /** Something simpler that takes the same data as an idle element. */
  #asField(element: ElementTerm, decides: boolean, parent: GroupTerm): ElementTerm | undefined {
    const { content, isArray, nillable } = element;
    const { mixesBitOrders, document } = this.#analysis;
    if (content.kind === "calculated") return decides ? undefined : uncalculated(element);
    const isField = content.kind === "simple" && !isArray && !nillable;
    if (isField || mixesBitOrders || (decides && holdsChecks(element))) return undefined;
    const areAdjacent = parent.kind === "sequence" && !parent.separator && !isInAnyOrder(parent);
    const startsOnByte = !holdsBits(document.root);
    const constant = constantAsField(element, startsOnByte, areAdjacent);
    if (!constant) return decides ? undefined : boxAsField(element);
    // Unlike no occurrence, an empty field is aligned, and keeps an empty parent in the infoset.
    const mayBeEmpty = areAdjacent && startsOnByte && !canBeZeroLength(parent);
    return mayBeEmpty ? countedAsField(constant) : constant;
  }
}

/** A choice stays in the infoset if it is named, or holds something that stays. */
function keptChoices(
  type: ComplexType,
  { children, keepsOthers }: Wanted,
  copies: ReadonlyMap<Term, Term>,
): ComplexType["choices"] {
  const stays = (term: Term): boolean => {
    if (term.kind === "element") return !copies.get(term)!.hidden;
    const key = term.kind === "choice" ? type.choices.get(term)?.key : undefined;
    return key !== undefined && (!!keepsOthers || children.has(key));
  };
  const choices = [...type.choices];
  // A choice that is a branch of another shares its property.
  const keys = new Set(
    choices.flatMap(([choice, { key }]) => (termsOf(choice).some(stays) ? key : [])),
  );
  return new Map(
    choices
      .filter(([, { key }]) => keys.has(key))
      .map(([choice, cases]) => [copies.get(choice) as typeof choice, cases]),
  );
}
