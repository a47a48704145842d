import type { ElementInfo } from "../description.js";
import { infosetKey, isEmptiableTerm, surplusKey } from "../terms.js";
import { findBranchOfContent, type Content } from "../walker.js";
import { unusual, type ChoiceStep, type ElementStep, type QuickStep } from "./steps.js";

/** A step through the objects of an infoset, as `InfosetWalker` takes it. */
export class ContentStep implements ElementStep {
  readonly kind = "element";
  readonly element: ElementInfo;
  readonly isArray: boolean;
  readonly isRequired: boolean;
  readonly #key: string;
  readonly #surplusKey: string | undefined;

  constructor(element: ElementInfo) {
    this.element = element;
    this.isArray = element.array === true;
    this.isRequired = !isEmptiableTerm(element, true);
    this.#key = infosetKey(element);
    this.#surplusKey = element.unboundedByFormat && surplusKey(this.#key);
  }

  /** An array if `isArray`, or undefined. */
  valueIn(content: Content): unknown {
    const value = content[this.#key];
    if (value === undefined) return value;
    const isUsual = this.isArray
      ? Array.isArray(value)
      : this.#surplusKey === undefined || content[this.#surplusKey] === undefined;
    if (!isUsual) throw unusual;
    return value;
  }
}

export function branchStepsOf<Element extends ElementStep>(
  choice: ChoiceStep<Element>,
  content: Content,
): readonly QuickStep<Element>[] {
  const branch =
    choice.byCase.get(content[choice.info.caseKey]) ??
    choice.stepsOf(findBranchOfContent(choice.info, content));
  if (!branch) throw unusual;
  return branch.steps;
}
