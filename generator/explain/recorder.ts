import type { Failure } from "../../runtime-min/parse/report.js";
import type { ParseState } from "../../runtime-min/parse/state.js";
import { Trace, type TracedTerm, type TraceStep } from "../../runtime-min/parse/trace.js";

export interface Window {
  readonly fromBitPosition: number;
  readonly maxSteps: number;
}

/** What is known of a step beyond what the parser tells. */
export interface StepNotes {
  failure?: Failure;
  isCause?: boolean;
  /** It is in the window, or leads to the cause, or holds such a step. */
  isKept?: boolean;
  omittedBefore?: number;
  /** While it is open: the latest children that are not kept, for each term. */
  recent?: Map<TracedTerm, TraceStep[]> | undefined;
}

/** Outside the window, so many of the last tries at each term stay. */
const tailLength = 2;

/** Keeps every step in a window and the way to one failure, in memory that the input does not grow. */
export class Recorder extends Trace {
  readonly #notes = new Map<TraceStep, StepNotes>();
  readonly #start = this.mark(0);
  readonly #from: number;
  readonly #cause: number | undefined;
  #stepsLeft: number;
  #lastFailure = 0;

  /** `cause` is the number of a failure. */
  constructor(state: ParseState, window: Window, cause?: number) {
    super(state);
    this.#from = window.fromBitPosition;
    this.#stepsLeft = window.maxSteps;
    this.#cause = cause;
  }

  notesOf(step: TraceStep): StepNotes {
    let notes = this.#notes.get(step);
    if (!notes) this.#notes.set(step, (notes = {}));
    return notes;
  }

  /** The root's step, once the parser has returned. */
  finish(): TraceStep {
    if (this.open.length > 1) this.backtrack(this.#start);
    return this.current.children[0]!;
  }

  protected failed(step: TraceStep): void {
    const { failures, found, failedAt, failedBox, failedSource, trail, sites, available } =
      this.state;
    if (failures === this.#lastFailure) return;
    this.#lastFailure = failures;
    const place = { failedAt, failedBox, failedSource, trail: trail.slice(0, 2), depth: 0 };
    const notes = this.notesOf(step);
    notes.failure = { ...place, found, sites, available };
    if (failures === this.#cause) notes.isCause = notes.isKept = true;
  }

  protected closed(step: TraceStep): void {
    const notes = this.#notes.get(step);
    if (notes) notes.recent = undefined;
    const reach = step.source.layerPosition ?? Math.max(step.start, (step.end ?? 0) - 1);
    const isInWindow = reach >= this.#from && this.#stepsLeft-- > 0;
    const parent = this.notesOf(this.current);
    if (isInWindow || notes?.isKept) {
      this.notesOf(step).isKept = parent.isKept = true;
      // A step that is opened again, to fail on its separator, may be waiting to be left out.
      const recent = parent.recent?.get(step.term);
      if (recent?.at(-1) === step) recent.pop();
      return;
    }
    parent.recent ??= new Map();
    const recent = parent.recent.get(step.term) ?? [];
    parent.recent.set(step.term, recent);
    if (recent.at(-1) !== step && recent.push(step) > tailLength) this.#omit(recent.shift()!);
  }

  #omit(step: TraceStep): void {
    const { children } = this.current;
    const at = children.lastIndexOf(step);
    if (at >= 0) {
      children.splice(at, 1);
      const next = this.notesOf(children[at]!);
      next.omittedBefore = (next.omittedBefore ?? 0) + 1 + (this.notesOf(step).omittedBefore ?? 0);
    }
    this.#forget(step);
  }

  #forget(step: TraceStep): void {
    this.#notes.delete(step);
    for (const child of step.children) this.#forget(child);
  }
}
