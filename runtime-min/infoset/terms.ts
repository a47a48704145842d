import type { Primitive, Value } from "../core/simple-types.js";
import { evenFloatLexical } from "../values/floating-text.js";
import { toLexical } from "../values/lexical.js";
import type { ChoiceInfo, ElementInfo, TermInfo } from "./description.js";

export type BranchInfo = ChoiceInfo["branches"][number];

export function infosetKey(element: ElementInfo): string {
  return element.key ?? element.name;
}

/** The text of an element's value, which is Daffodil's where the description asks for that. */
export function lexicalOf({ bindings }: ElementInfo, primitive: Primitive, value: Value): string {
  return bindings && primitive === "float"
    ? evenFloatLexical(Number(value))
    : toLexical(primitive, value);
}

/** The property for the occurrences of an optional element after its first. They are invalid. */
export function surplusKey(key: string): string {
  return `${key}$surplus`;
}

/** The elements of a term in all its branches, without looking inside them. */
export function elementsOfTerm(term: TermInfo): ElementInfo[] {
  if (term.kind === "element") return [term];
  const terms = term.kind === "sequence" ? term.items : term.branches.map((each) => each.term);
  return terms.flatMap(elementsOfTerm);
}

/** The properties that a term can have in its parent's content. */
export function keysOfTerm(term: TermInfo): string[] {
  if (term.kind === "element") return [infosetKey(term), surplusKey(infosetKey(term))];
  if (term.kind === "sequence") return term.items.flatMap(keysOfTerm);
  return [term.caseKey, ...term.branches.flatMap((branch) => keysOfTerm(branch.term))];
}

/** Whether a term has no required element, or with `omitting` none that an input must give. */
export function isEmptiableTerm(term: TermInfo, omitting: boolean): boolean {
  switch (term.kind) {
    case "element":
      return (
        term.minOccurs === 0 ||
        term.unboundedByFormat === true ||
        (omitting && term.omissible === true)
      );
    case "sequence":
      return term.items.every((item) => isEmptiableTerm(item, omitting));
    case "choice":
      return term.branches.some((branch) => isEmptiableTerm(branch.term, omitting));
  }
}

function isComputedOrOptional(element: ElementInfo): boolean {
  return element.computed === true || isEmptiableTerm(element, false);
}

/** The branch that is taken when no element identifies one (section 15.1.3). */
export function findDefaultBranch({ branches }: ChoiceInfo): BranchInfo | undefined {
  return (
    branches.find(({ term }) => isEmptiableTerm(term, false)) ??
    branches.find(
      ({ term }) => isEmptiableTerm(term, true) && elementsOfTerm(term).every(isComputedOrOptional),
    ) ??
    branches.find(({ term }) => isEmptiableTerm(term, true))
  );
}

/** The first of the branches that have the most elements present, and the fewest missing. */
export function findBranchByPresence(
  choice: ChoiceInfo,
  isPresent: (element: ElementInfo) => boolean,
): BranchInfo | undefined {
  let best: BranchInfo | undefined;
  let bestScore = 0;
  for (const branch of choice.branches) {
    const elements = elementsOfTerm(branch.term);
    const isWhole = elements.every((each) => isPresent(each) || isEmptiableTerm(each, true));
    const count = elements.filter(isPresent).length;
    const score = count > 0 && isWhole ? count + 0.5 : count;
    if (score > bestScore) [best, bestScore] = [branch, score];
  }
  return best ?? findDefaultBranch(choice);
}

/** Says what a choice offers, for a message. */
export function listBranchNames({ branches }: ChoiceInfo): string {
  const names = branches.flatMap(({ cases }) => cases);
  return names.slice(0, 8).join(", ") + (names.length > 8 ? ", …" : "");
}

/** The way from the root to the element at hand. It becomes text only for an error. */
export class InfosetPath {
  readonly #names: string[] = [];
  readonly #positions: number[] = [];

  get depth(): number {
    return this.#names.length;
  }

  /** `position` counts from 1 in an array, and is otherwise 0. */
  push(name: string, position: number): void {
    this.#names.push(name);
    this.#positions.push(position);
  }

  pop(): void {
    this.#names.pop();
    this.#positions.pop();
  }

  toString(): string {
    const positions = this.#positions;
    return this.#names
      .map((name, depth) => (positions[depth] ? `/${name}[${positions[depth]}]` : `/${name}`))
      .join("");
  }
}
