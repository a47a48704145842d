import type { Failure, ParseState } from "../../runtime-min/core/parse-state.js";
import {
  Trace,
  type TracedTerm,
  type TraceMark,
  type TraceStep,
} from "../../runtime-min/parse/trace.js";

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

export function notesOf(step: TraceStep): StepNotes {
  return (step.notes ??= {}) as StepNotes;
}

/** Outside the window, so many of the last tries at each term stay. */
const tailLength = 2;

/** Keeps every step in a window and the way to one failure, in memory that the input does not grow. */
export class Recorder extends Trace {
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

  /** The root's step, once the parser has returned. */
  finish(): TraceStep {
    if (this.open.length > 1) this.backtrack(this.#start);
    return this.current.children[0]!;
  }

  protected failed(step: TraceStep): void {
    const {
      failures,
      expected,
      found,
      failedAt,
      failedBox,
      failedSource,
      trail,
      sites,
      available,
    } = this.state;
    if (failures === this.#lastFailure) return;
    this.#lastFailure = failures;
    const place = { failedAt, failedBox, failedSource, trail: trail.slice(0, 2), depth: 0 };
    const notes = notesOf(step);
    notes.failure = { ...place, expected, found, sites, available };
    if (failures === this.#cause) notes.isCause = notes.isKept = true;
  }

  protected closed(step: TraceStep): void {
    const notes = step.notes as StepNotes | undefined;
    if (notes) notes.recent = undefined;
    const reach = step.source.layerPosition ?? Math.max(step.start, (step.end ?? 0) - 1);
    const isKept = (reach >= this.#from && this.#stepsLeft-- > 0) || notes?.isKept;
    // Nothing else can come again and again in one parent.
    if (!isKept && step.index === 0 && step.outcome !== "failed") return;
    const parent = notesOf(this.current);
    parent.recent ??= new Map();
    const recent = parent.recent.get(step.term) ?? [];
    parent.recent.set(step.term, recent);
    // A step is closed twice if its separator fails.
    if (recent.at(-1) === step) recent.pop();
    if (isKept) notesOf(step).isKept = parent.isKept = true;
    else if (recent.push(step) > tailLength) this.#omit(recent.shift()!);
  }

  #omit(step: TraceStep): void {
    const { children } = this.current;
    const at = children.lastIndexOf(step);
    if (at < 0) return;
    children.splice(at, 1);
    const next = notesOf(children[at]!);
    next.omittedBefore = (next.omittedBefore ?? 0) + 1 + (notesOf(step).omittedBefore ?? 0);
  }
}

/** For a parse of which only the outcome matters. */
export class SilentTrace extends Trace {
  readonly #mark = super.mark(0);

  override mark(): TraceMark {
    return this.#mark;
  }

  override enter(): void {}
  override startAt(): void {}
  override content(): void {}
  override value(): void {}
  override leave(): void {}
  override pass(): void {}
  override backtrack(): void {}
  protected closed(): void {}
  protected failed(): void {}
}
