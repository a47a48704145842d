import { isIntegerPrimitive, type Primitive, type Value } from "../../core/simple-types.js";
import type { ElementInfo, GroupInfo } from "../description.js";
import { findExpectation, isContent, type Content } from "../walker.js";
import { branchStepsOf, ContentStep } from "./content-steps.js";
import { quickSteps, unusual, type QuickStep } from "./steps.js";

/** The text around the values of an element, at one place in a document. */
export interface Markup {
  /** Before its first occurrence, when that is its parent's first child and when it is not. */
  readonly first: string;
  readonly later: string;
  /** Before each further occurrence, and after the last. */
  readonly next: string;
  readonly end: string;
  readonly nil: string;
  readonly open: string;
  readonly close: string;
  /** For a complex element without children. */
  readonly closeEmpty: string;
  child(element: ElementInfo): Markup;
}

/** How a format writes values. */
export interface Spelling {
  /** Of an xs:string, between `open` and `close`. */
  string(element: ElementInfo, value: string): string;
  other(element: ElementInfo, primitive: Primitive, value: Value): string;
}

export class WriteStep extends ContentStep {
  readonly markup: Markup;
  readonly primitive: Primitive | undefined;
  readonly isInteger: boolean;
  /* The markup that is usually written together, each as one flat string. */
  readonly firstOpen: string;
  readonly laterOpen: string;
  readonly nextOpen: string;
  readonly close: string;
  readonly closeEnd: string;
  /** Of a complex element, once one has been met. */
  children: readonly QuickStep<WriteStep>[] | undefined;

  constructor(element: ElementInfo, markup: Markup) {
    super(element);
    this.markup = markup;
    this.primitive = element.type.kind === "simple" ? element.type.primitive : undefined;
    this.isInteger = isIntegerPrimitive(this.primitive ?? "");
    this.firstOpen = [markup.first, markup.open].join("");
    this.laterOpen = [markup.later, markup.open].join("");
    this.nextOpen = [markup.next, markup.open].join("");
    this.close = markup.close;
    this.closeEnd = [markup.close, markup.end].join("");
  }
}

class QuickWriter {
  readonly #spelling: Spelling;
  #settled = "";
  #text = "";

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  write(root: WriteStep, value: unknown): string {
    this.#occurrence(root, value, root.firstOpen, true);
    return this.#settled + this.#text;
  }

  /** `start` is one of the step's openings. */
  #occurrence(step: WriteStep, value: unknown, start: string, isLast: boolean): void {
    const { markup, primitive } = step;
    const close = isLast ? step.closeEnd : step.close;
    if (value === null) {
      if (!step.element.nillable) throw unusual;
      const lead = start.slice(0, start.length - markup.open.length);
      this.#text += lead + markup.nil + (isLast ? markup.end : "");
    } else if (primitive) {
      this.#text = this.#text + start + this.#spell(step, primitive, value) + close;
    } else {
      if (!isContent(value)) throw unusual;
      step.children ??= childSteps(step);
      this.#text += start;
      const isEmpty = this.#children(step.children, value, true);
      this.#text += isEmpty ? markup.closeEmpty + (isLast ? markup.end : "") : close;
    }
  }

  #spell({ element, isInteger }: WriteStep, primitive: Primitive, value: unknown): string {
    if (isInteger && Number.isSafeInteger(value)) return `${value as number}`;
    if (primitive === "string" && typeof value === "string") {
      return this.#spelling.string(element, value);
    }
    if (findExpectation(primitive, value) !== undefined) throw unusual;
    return this.#spelling.other(element, primitive, value as Value);
  }

  /** Returns whether the parent is still empty. */
  #children(steps: readonly QuickStep<WriteStep>[], content: Content, wasEmpty: boolean): boolean {
    let isEmpty = wasEmpty;
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if (step.kind === "choice") {
        isEmpty = this.#children(branchStepsOf(step, content), content, isEmpty);
        continue;
      }
      const value = step.valueIn(content);
      if (value === undefined) {
        if (step.isRequired) throw unusual;
        continue;
      }
      const start = isEmpty ? step.firstOpen : step.laterOpen;
      if (!step.isArray) this.#occurrence(step, value, start, true);
      else if ((value as unknown[]).length > 0) this.#items(step, value as unknown[], start);
      else continue;
      isEmpty = false;
    }
    return isEmpty;
  }

  #items(step: WriteStep, items: readonly unknown[], start: string): void {
    for (let at = 0; at < items.length; at++) {
      this.#occurrence(step, items[at], at === 0 ? start : step.nextOpen, at === items.length - 1);
      if (this.#text.length < 0x10000) continue;
      // Joined strings take seven times the room of their text, until slicing makes them one.
      this.#settled += this.#text.slice(0, -1);
      this.#text = this.#text.slice(-1);
    }
  }
}

function childSteps({ element, markup }: WriteStep): QuickStep<WriteStep>[] {
  // Steps are kept for each path, of which a recursive type has no end.
  if (element.recursive) throw unusual;
  return quickSteps(
    element.type as GroupInfo,
    (child) => new WriteStep(child, markup.child(child)),
  );
}

/** The text of a document, or undefined if the general writer has to say what is wrong. */
export function writeQuickly(
  root: WriteStep,
  value: unknown,
  spelling: Spelling,
): string | undefined {
  try {
    return new QuickWriter(spelling).write(root, value);
  } catch (thrown) {
    if (thrown === unusual || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
