import type { RunOptions } from "../core/options.js";
import type { ParseState, Source } from "../core/parse-state.js";

/* What a parser that is built for tracing tells of its work. No other parser imports this. */

/** An element, a length prefix, a branch of a choice, or a layer. */
export interface TracedTerm {
  /** The generator's number for it. */
  readonly id: number;
  /** The property of the enclosing node that holds it, or that names it if it is a branch. */
  readonly key?: string;
  readonly isArray?: true;
  /** It puts its children in the enclosing node. */
  readonly isGroup?: true;
  readonly caseName?: string;
}

/** "undone" was parsed and then taken back. "absent" and "stopValue" add nothing to the infoset. */
export type StepOutcome = "parsed" | "failed" | "undone" | "absent" | "stopValue";

/** One try at a term. Positions are bits of `source`. */
export interface TraceStep {
  readonly term: TracedTerm;
  /** From 1 in an array, and otherwise 0. */
  readonly index: number;
  readonly serial: number;
  readonly source: Source;
  start: number;
  end: number | undefined;
  /** Of a simple element: what is between its delimiters. */
  content: readonly [start: number, end: number] | undefined;
  value: unknown;
  /** Undefined while it is open. */
  outcome: StepOutcome | undefined;
  children: TraceStep[];
  /** For a subclass of `Trace` to use. */
  notes: unknown;
}

/** A point that the parser may go back to, and the element that it then gives up, if it is one. */
export interface TraceMark {
  readonly depth: number;
  readonly position: number;
  readonly term: TracedTerm | undefined;
  readonly index: number;
  serial: number;
  failures: number;
}

/** The steps of one parse, as a tree. A subclass decides how much of it to keep. */
export abstract class Trace {
  protected readonly state: ParseState;
  /** From the document, which is no term, to the innermost step that is under way. */
  protected readonly open: TraceStep[] = [];
  #serial = 0;

  /** `state` must have options of its own, since the parser finds the trace there. */
  constructor(state: ParseState) {
    this.state = state;
    (state.options as TracedOptions).trace = this;
    this.enter({ id: -1 }, 0);
  }

  /** Told of each step once it is over. */
  protected abstract closed(step: TraceStep): void;
  /** Told of the innermost step that the state's last failure ends. */
  protected abstract failed(step: TraceStep): void;

  protected get current(): TraceStep {
    return this.open.at(-1)!;
  }

  enter(term: TracedTerm, start: number, index = 0): void {
    const step: TraceStep = {
      term,
      index,
      serial: ++this.#serial,
      source: this.state.source,
      start,
      end: undefined,
      content: undefined,
      value: undefined,
      outcome: undefined,
      children: [],
      notes: undefined,
    };
    this.open.at(-1)?.children.push(step);
    this.open.push(step);
  }

  /** Leaves skips and alignment out of the step. */
  startAt(position: number): void {
    this.current.start = position;
  }

  content(start: number, end: number): void {
    this.current.content = [start, end];
  }

  value(value: unknown): void {
    this.current.value = value;
  }

  leave(end: number): void {
    this.current.end = end;
    this.#close("parsed");
  }

  /** The occurrence that was just parsed is not put in the infoset. */
  pass(outcome: "absent" | "stopValue"): void {
    this.current.children.at(-1)!.outcome = outcome;
  }

  mark(position: number, term?: TracedTerm, index = 0): TraceMark {
    const { failures } = this.state;
    return { depth: this.open.length, position, term, index, serial: this.#serial, failures };
  }

  backtrack(mark: TraceMark): void {
    const { children } = this.open[mark.depth - 1]!;
    const hasFailed = this.state.failures > mark.failures;
    if (mark.term && this.open.length === mark.depth) {
      // What failed is the separator, before the element or after it.
      if (this.#serial > mark.serial) this.open.push(children.at(-1)!);
      else this.enter(mark.term, mark.position, mark.index);
    }
    if (hasFailed) this.failed(this.current);
    while (this.open.length > mark.depth) this.#close("failed");
    for (let at = children.length - 1; at >= 0 && children[at]!.serial > mark.serial; at--) {
      // A look for a nil notes no failure, and is not worth telling.
      if (!hasFailed) children.pop();
      else if (children[at]!.outcome !== "failed") children[at]!.outcome = "undone";
    }
    mark.serial = this.#serial;
    mark.failures = this.state.failures;
  }

  #close(outcome: StepOutcome): void {
    const step = this.open.pop()!;
    step.outcome = outcome;
    this.closed(step);
  }
}

interface TracedOptions extends RunOptions<unknown> {
  trace?: Trace;
}

export function traceOf(state: ParseState): Trace {
  return (state.options as TracedOptions).trace!;
}
