import { Fault } from "../../core/errors.js";
import { limitsOf, type LimitOptions } from "../../core/options.js";
import type { ElementInfo, GroupInfo } from "../description.js";
import { readPlanOf, readStepOf, type ReadStep } from "./read-plan.js";
import { QuickScanner } from "./scanner.js";
import { unusual, type BranchSteps, type ChoiceStep, type QuickStep } from "./steps.js";

const strictUtf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

function textOf(source: string | Uint8Array): string | undefined {
  if (typeof source === "string") return source.charCodeAt(0) === 0xfeff ? source.slice(1) : source;
  try {
    return source instanceof Uint8Array ? strictUtf8.decode(source) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Makes an infoset's objects straight from text whose elements are in schema order. It shares them
 * out as `ChildMatch` does, looking one name ahead. A result of undefined is for the general reader.
 */
export abstract class QuickReader extends QuickScanner {
  /** The first four units of the next element's name. Zero at the end of its parent. */
  protected head = 0;
  protected nameAt = 0;
  /** How many more complex elements can open, well within maxInfosetDepth. */
  #levels = 0;

  /** For a name whose head matches. */
  protected abstract hasName(step: ReadStep): boolean;
  /** Reads the occurrences of the next element, and looks ahead. */
  protected abstract member(step: ReadStep): unknown;
  protected abstract document(root: ReadStep): unknown;
  /** Reads an occurrence that follows another, with what separates them. */
  protected abstract laterItem(step: ReadStep): unknown;

  readDocument(
    root: ElementInfo,
    source: string | Uint8Array,
    options: LimitOptions = {},
  ): unknown {
    const text = textOf(source);
    if (text === undefined) return undefined;
    this.load(
      text,
      typeof source !== "string" && source.length === text.length ? source : undefined,
    );
    this.index = 0;
    const value = this.#attempt(readStepOf(root), limitsOf(options).maxInfosetDepth, true);
    const isAtEnd = value !== undefined && this.skipSpace() === 0 && this.index === text.length;
    this.load("");
    return isAtEnd ? value : undefined;
  }

  /** Reads on from `index` in the loaded text, where `depthLeft` levels may yet open. */
  readItem(step: ReadStep, index: number, depthLeft: number): unknown {
    this.index = index;
    return this.#attempt(step, depthLeft, false);
  }

  #attempt(step: ReadStep, depthLeft: number, isDocument: boolean): unknown {
    this.lines = 0;
    this.#levels = Math.min(depthLeft / 2 - 2, 1000) | 0;
    if (this.#levels <= 0) return undefined;
    try {
      return isDocument ? this.document(step) : this.laterItem(step);
    } catch (thrown) {
      if (thrown === unusual || thrown instanceof Fault) return undefined;
      throw thrown;
    }
  }

  protected isNext(step: ReadStep): boolean {
    return (this.head & step.headMask) === step.head && this.hasName(step);
  }

  protected nil({ element }: ReadStep): null {
    if (!element.nillable) throw unusual;
    return null;
  }

  /** Reads the children of a complex element, from a look at the first. */
  protected content(step: ReadStep): object {
    const plan = (step.plan ??= readPlanOf(step.element.type as GroupInfo));
    const content = plan.make();
    if (--this.#levels <= 0) throw unusual;
    this.#fill(content as Record<string, unknown>, plan.steps);
    if (this.head !== 0) throw unusual;
    this.#levels++;
    return content;
  }

  #fill(content: Record<string, unknown>, steps: readonly QuickStep<ReadStep>[]): void {
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if (step.kind === "choice") {
        const branch = this.#branchOf(step);
        content[step.info.caseKey] = branch.info.cases[0];
        this.#fill(content, branch.steps);
      } else if (this.isNext(step)) {
        content[step.key] = this.member(step);
        // The general reader would give this element the namesake that follows.
        if (step.most !== 1 && (step.most === 0 || this.isNext(step))) throw unusual;
      } else if (step.isArray) {
        content[step.key] = [];
      }
    }
  }

  #branchOf({ branches, defaultBranch }: ChoiceStep<ReadStep>): BranchSteps<ReadStep> {
    for (const branch of branches) {
      for (const start of branch.starts) if (this.isNext(start)) return branch;
    }
    if (!defaultBranch) throw unusual;
    return defaultBranch;
  }
}
