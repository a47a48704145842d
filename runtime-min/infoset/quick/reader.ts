import { Fault } from "../../core/errors.js";
import { limitsOf, type LimitOptions } from "../../core/options.js";
import type { ElementInfo, GroupInfo } from "../description.js";
import type { MemberReader } from "./content-readers.js";
import { readPlanOf, readStepOf, type ReadStep } from "./read-plan.js";
import { isSpaceUnit, QuickScanner } from "./scanner.js";
import { unusual, type BranchSteps, type ChoiceStep, type QuickStep } from "./steps.js";

let strictUtf8: InstanceType<typeof TextDecoder> | undefined;

function textOf(source: string | Uint8Array): string | undefined {
  if (typeof source === "string") return source.charCodeAt(0) === 0xfeff ? source.slice(1) : source;
  try {
    strictUtf8 ??= new TextDecoder("utf-8", { fatal: true });
    return source instanceof Uint8Array ? strictUtf8.decode(source) : undefined;
  } catch {
    return undefined;
  }
}

/** The index after the last unit that is not white space. */
function endOfContent(units: Uint8Array, length = units.length): number {
  let end = length;
  while (end > 0 && isSpaceUnit(units[end - 1]!)) end--;
  return end;
}

/**
 * Makes an infoset's objects straight from text whose elements are in schema order. It shares them
 * out as `ChildMatch` does, looking one name ahead. A result of undefined is for the general reader.
 */
export abstract class QuickReader
  extends QuickScanner
  implements MemberReader<QuickStep<ReadStep>>
{
  /** The first four units of the next element's name. Zero at the end of its parent. */
  protected head = 0;
  protected nameAt = 0;
  /** How many more complex elements can open, well within maxInfosetDepth. */
  #levels = 0;

  /** What every document ends with. */
  protected abstract readonly lastUnit: number;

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
    const step = readStepOf(root);
    const { maxInfosetDepth } = limitsOf(options);
    if (source instanceof Uint8Array) {
      const end = endOfContent(source);
      if (source[end - 1] !== this.lastUnit) return undefined;
      this.loadBytes(source);
      const value = this.#readWhole(step, end, maxInfosetDepth);
      // A byte-order mark, or a name beyond ASCII, is understood only once it is decoded.
      if (value !== undefined) return value;
    }
    const text = textOf(source);
    if (text === undefined) return undefined;
    this.load(text);
    return this.#readWhole(step, endOfContent(this.units, text.length), maxInfosetDepth);
  }

  #readWhole(root: ReadStep, end: number, depthLeft: number): unknown {
    this.index = 0;
    const value = this.#attempt(root, depthLeft, true);
    this.unload();
    return this.index === end ? value : undefined;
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
      // A RangeError is a look beyond the last of the bytes.
      if (thrown === unusual || thrown instanceof Fault || thrown instanceof RangeError)
        return undefined;
      throw thrown;
    }
  }

  isNext(step: ReadStep): boolean {
    return (this.head & step.headMask) === step.head && this.hasName(step);
  }

  protected nil({ element }: ReadStep): null {
    if (!element.nillable) throw unusual;
    return null;
  }

  /** Reads the children of a complex element, from a look at the first. */
  protected content(step: ReadStep): object {
    const plan = (step.plan ??= readPlanOf(step.element.type as GroupInfo));
    const content = plan.make() as Record<string, unknown>;
    if (--this.#levels <= 0) throw unusual;
    if (plan.read) plan.read(this, plan.steps, content);
    else this.#fill(content, plan.steps);
    if (this.head !== 0) throw unusual;
    this.#levels++;
    return content;
  }

  take(step: ReadStep): unknown {
    const value = this.member(step);
    // The general reader would give this element the namesake that follows.
    if (step.most !== 1 && (step.most === 0 || this.isNext(step))) throw unusual;
    return value;
  }

  takeAll(step: ReadStep): unknown {
    return this.isNext(step) ? this.take(step) : [];
  }

  choose(step: ChoiceStep<ReadStep>, content: Record<string, unknown>): void {
    const branch = this.#branchOf(step);
    content[step.info.caseKey] = branch.info.cases[0];
    this.#fill(content, branch.steps);
  }

  #fill(content: Record<string, unknown>, steps: readonly QuickStep<ReadStep>[]): void {
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if (step.kind === "choice") this.choose(step, content);
      else if (this.isNext(step)) content[step.key] = this.take(step);
      else if (step.isArray) content[step.key] = [];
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
