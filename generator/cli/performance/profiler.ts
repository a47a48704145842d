import type { ParseState, Source } from "../../../runtime-min/core/parse-state.js";
import {
  Trace,
  type TracedTerm,
  type TraceMark,
  type TraceStep,
} from "../../../runtime-min/parse/trace.js";

/** What the tries at one term have cost. */
export interface Cost {
  tries: number;
  /** Less that of the terms inside. */
  ownMs: number;
  /** How far the parser went back, in all, when it gave up tries. */
  rereadBits: number;
}

interface SourceMark extends TraceMark {
  readonly source: Source;
}

/** Adds up the costs of a parse by the ids of terms, in memory that the input does not grow. */
export class Profiler extends Trace {
  readonly #costs: Map<number, Cost>;
  /** How far the data, or what a layer decoded, has been read since the parser last went back. */
  readonly #reached = new WeakMap<Source, number>();
  #since = performance.now();

  constructor(state: ParseState, costs: Map<number, Cost>) {
    super(state);
    this.#costs = costs;
  }

  #costOf({ id }: TracedTerm): Cost {
    if (!this.#costs.has(id)) this.#costs.set(id, { tries: 0, ownMs: 0, rereadBits: 0 });
    return this.#costs.get(id)!;
  }

  #charge({ term }: TraceStep): void {
    const now = performance.now();
    this.#costOf(term).ownMs += now - this.#since;
    this.#since = now;
  }

  #reach(position: number): void {
    const { source } = this.state;
    if (position > (this.#reached.get(source) ?? 0)) this.#reached.set(source, position);
  }

  override enter(term: TracedTerm, start: number, index?: number): void {
    // The document is entered before this class has its fields.
    if (this.open.length > 0) {
      this.#charge(this.current);
      this.#costOf(term).tries++;
      this.#reach(start);
    }
    super.enter(term, start, index);
  }

  override content(_start: number, end: number): void {
    this.#reach(end);
  }

  override value(): void {}

  override leave(end: number): void {
    this.#reach(end);
    super.leave(end);
  }

  override mark(position: number, term?: TracedTerm, index?: number): SourceMark {
    return Object.assign(super.mark(position, term, index), { source: this.state.source });
  }

  override backtrack(mark: SourceMark): void {
    const parent = this.open[mark.depth - 1]!;
    const last = parent.children.at(-1);
    const givenUp = last && last.serial > mark.serial ? last.term : (mark.term ?? parent.term);
    const reached = this.#reached.get(mark.source) ?? 0;
    this.#costOf(givenUp).rereadBits += Math.max(0, reached - mark.position);
    super.backtrack(mark);
    this.#reached.set(mark.source, mark.position);
  }

  protected closed(step: TraceStep): void {
    this.#charge(step);
    // A trace looks back at only the last child.
    const { children } = this.current;
    if (children.length > 1) this.current.children = children.slice(-1);
  }

  protected failed(): void {}
}
