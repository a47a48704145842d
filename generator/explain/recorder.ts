import type { Failure, Note, ParseState } from "../../runtime-min/core/parse-state.js";
import {
  Trace,
  type TracedTerm,
  type TraceMark,
  type TraceStep,
} from "../../runtime-min/parse/trace.js";
import type { InvalidPaths, PathNode } from "./invalid-paths.js";
import { maxFindings, type Finding } from "./steps.js";

export interface Window {
  readonly fromBitPosition: number;
  /** If given, the window is the `maxSteps` steps that begin from this one on. */
  readonly fromSerial?: number | undefined;
  readonly maxSteps: number;
}

/** What an earlier parse found to be wrong. */
export interface Faults {
  /** The number of the failure that it reported. */
  readonly cause: number | undefined;
  readonly invalid: InvalidPaths;
}

/** What is known of a step beyond what the parser tells. */
export interface StepNotes {
  failure?: Failure;
  isCause?: boolean;
  findings?: Finding[];
  invalid?: PathNode;
  /** It is in the window, or something is wrong with it, or it holds such a step. */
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

/** Outside the window, the first failure at each of so many sites stays. */
const maxNewFailures = 50;

/** Keeps every step in a window and the ways to failures, in memory that the input does not grow. */
export class Recorder extends Trace {
  readonly #start = this.mark(0);
  readonly #window: Window;
  readonly #faults: Faults;
  /** The step that each recoverable assert or warning arose in, while there is room. */
  readonly #owners = new Map<Note, TraceStep>();
  readonly #failedSites = new Set<number>();
  #newFailuresLeft = maxNewFailures;
  #stepsLeft: number;
  #lastFailure = 0;

  constructor(state: ParseState, window: Window, faults: Faults) {
    super(state);
    this.#window = window;
    this.#stepsLeft = window.maxSteps;
    this.#faults = faults;
    notesOf(this.current).invalid = faults.invalid.document;
  }

  /** The root's step, once the parser has returned. */
  finish(hasParsed: boolean): TraceStep {
    if (this.open.length > 1) this.backtrack(this.#start);
    if (hasParsed) this.#reportNotes();
    return this.current.children[0]!;
  }

  override enter(term: TracedTerm, start: number, index?: number): void {
    const parent = this.open.at(-1);
    super.enter(term, start, index);
    // The document is entered before this class has its fields.
    if (!parent) return;
    this.#claimNotes(parent);
    const outer = (parent.notes as StepNotes | undefined)?.invalid;
    const invalid = this.#faults.invalid.below(outer, this.current);
    if (invalid) Object.assign(notesOf(this.current), { invalid, isKept: true });
  }

  #claimNotes(step: TraceStep): void {
    const owners = this.#owners;
    for (let note = this.state.notes; note && !owners.has(note); note = note.previous) {
      if (owners.size >= maxFindings) return;
      owners.set(note, step);
      notesOf(step).isKept = true;
    }
  }

  /** Only the notes that no backtracking took away count. */
  #reportNotes(): void {
    for (let note = this.state.notes; note; note = note.previous) {
      const step = this.#owners.get(note);
      if (!step) continue;
      const findings = (notesOf(step).findings ??= []);
      Object.assign(this.state.options, {
        onWarning: (error: Finding["error"]) => findings.unshift({ kind: "warning", error }),
      });
      const error = note.report({ bitPosition: 0 });
      if (error) findings.unshift({ kind: "invalid", error });
    }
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
      reachedEnd,
    } = this.state;
    if (failures === this.#lastFailure) return;
    this.#lastFailure = failures;
    const place = { failedAt, failedBox, failedSource, trail: trail.slice(0, 2), depth: 0 };
    const notes = notesOf(step);
    notes.failure = { ...place, expected, found, sites, available, reachedEnd };
    if (failures === this.#faults.cause) notes.isCause = notes.isKept = true;
    if (this.#failedSites.has(trail[0]!)) return;
    this.#failedSites.add(trail[0]!);
    if (!this.#isInWindow(step) && this.#newFailuresLeft-- > 0) notes.isKept = true;
  }

  #isInWindow({ serial, source, start, end = 0 }: TraceStep): boolean {
    const { fromBitPosition, fromSerial, maxSteps } = this.#window;
    if (fromSerial !== undefined) return serial >= fromSerial && serial < fromSerial + maxSteps;
    return (
      this.#stepsLeft > 0 && (source.layerPosition ?? Math.max(start, end - 1)) >= fromBitPosition
    );
  }

  protected closed(step: TraceStep): void {
    this.#claimNotes(step);
    const notes = step.notes as StepNotes | undefined;
    if (notes) notes.recent = undefined;
    const isInWindow = this.#isInWindow(step);
    if (isInWindow) this.#stepsLeft--;
    const isKept = isInWindow || notes?.isKept;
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
