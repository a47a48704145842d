import type { ChoiceInfo, ElementInfo, TermInfo } from "../description.js";
import { findDefaultBranch, isEmptiableTerm, type BranchInfo } from "../terms.js";

/*
 * The quick readers, writers and validator run flat lists of steps, which are built from the
 * description when a type is first met. They take only what is usual and good. At anything else
 * they give way to the general code, which alone reports errors.
 */

/** Thrown to give way to the general code. */
export const unusual = {};

export interface ElementStep {
  readonly kind: "element";
  readonly element: ElementInfo;
}

export type QuickStep<Element extends ElementStep> = Element | ChoiceStep<Element>;

export interface BranchSteps<Element extends ElementStep> {
  readonly info: BranchInfo;
  readonly steps: readonly QuickStep<Element>[];
  /** The elements that the branch can start with. */
  readonly starts: readonly Element[];
}

export class ChoiceStep<Element extends ElementStep> {
  readonly kind = "choice";
  readonly info: ChoiceInfo;
  readonly branches: readonly BranchSteps<Element>[];
  readonly defaultBranch: BranchSteps<Element> | undefined;
  readonly byCase = new Map<unknown, BranchSteps<Element>>();

  constructor(choice: ChoiceInfo, stepOf: (element: ElementInfo) => Element) {
    this.info = choice;
    this.branches = choice.branches.map((info) => {
      const steps = quickSteps(info.term, stepOf);
      const branch = { info, steps, starts: startsOf(steps) };
      for (const name of info.cases) if (!this.byCase.has(name)) this.byCase.set(name, branch);
      return branch;
    });
    this.defaultBranch = this.stepsOf(findDefaultBranch(choice));
  }

  stepsOf(branch: BranchInfo | undefined): BranchSteps<Element> | undefined {
    return this.branches.find(({ info }) => info === branch);
  }
}

function startsOf<Element extends ElementStep>(steps: readonly QuickStep<Element>[]): Element[] {
  const required = steps.findIndex(
    (step) => !isEmptiableTerm(step.kind === "element" ? step.element : step.info, true),
  );
  return (required < 0 ? steps : steps.slice(0, required + 1)).flatMap((step) =>
    step.kind === "element" ? [step] : step.branches.flatMap(({ starts }) => starts),
  );
}

export function quickSteps<Element extends ElementStep>(
  term: TermInfo,
  stepOf: (element: ElementInfo) => Element,
): QuickStep<Element>[] {
  if (term.kind === "sequence") return term.items.flatMap((item) => quickSteps(item, stepOf));
  return [term.kind === "element" ? stepOf(term) : new ChoiceStep(term, stepOf)];
}

/** Makes one thing for each part of a description. */
export function perInfo<Info extends object, Made>(
  make: (info: Info) => Made,
): (info: Info) => Made {
  const known = new WeakMap<Info, Made>();
  return (info) => {
    let made = known.get(info);
    if (made === undefined) known.set(info, (made = make(info)));
    return made;
  };
}
