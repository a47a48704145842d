import { DfdlError } from "../../../../runtime-min/core/errors.js";
import { startOfFile, type Boundary } from "../../../../runtime-min/parts/part.js";
import type { Helper } from "./helpers.js";
import type { Outcome, Task } from "./task.js";

/*
 * Each task starts where the one before ends. To hand one to a helper, that end is foretold by the
 * scanner, which dirty data can mislead. So an outcome counts only if its task started exactly where
 * the last one that counted has ended, and the result is that of one thread whatever was foretold.
 */

/** How far a run has got. */
export interface Place {
  readonly input: number;
  readonly boundary: Boundary;
  /** Nothing of the input has been converted. */
  readonly isFirst: boolean;
  /** The text of the input has a record. */
  readonly continues: boolean;
}

/** What a schedule runs. */
export interface Work {
  readonly inputCount: number;
  /** Opens the input if need be. */
  taskAt(place: Place): Promise<Task>;
  run(task: Task): Outcome;
  /** The `next` of the task's outcome, if the data is good. */
  foretell(task: Task): Boundary | undefined;
  /** Writes an outcome. Returns the place to go on from, which is this one if it is to be run again. */
  take(place: Place, task: Task, outcome: Outcome): Promise<Place>;
  drop(outcome: Outcome): void;
}

export function startOfInput(input: number): Place {
  return { input, boundary: startOfFile, isFirst: true, continues: false };
}

export function placeAfter(place: Place, next: Boundary | undefined, hasRecords: boolean): Place {
  if (!next) return startOfInput(place.input + 1);
  const continues = place.continues || hasRecords;
  return { input: place.input, boundary: next, isFirst: false, continues };
}

function keyOf({ input, boundary, isFirst, continues }: Place): string {
  return [input, boundary.byteOffset, boundary.records, boundary.blocks, isFirst, continues].join();
}

interface Turn {
  readonly place: Place;
  readonly task: Task;
  /** Undefined once it has the outcome, or a helper has failed to give one. */
  waiting: Promise<void> | undefined;
  outcome: Outcome | undefined;
}

/** A helper must not run dry while the main thread does a task of its own, and then writes. */
const tasksPerHelper = 3;

export class Schedule {
  readonly #work: Work;
  readonly #helpers: readonly Helper[];
  /** The turns that have not been taken, in order. Their number bounds the memory. */
  readonly #turns: Turn[] = [];
  readonly #maxTurns: number;
  readonly #dropping = new Set<Promise<void>>();
  #place: Place;
  /** Where the next turn starts. Undefined if only the outcomes can tell. */
  #ahead: Place | undefined;

  constructor(work: Work, helpers: readonly Helper[], start: Place) {
    this.#work = work;
    this.#helpers = helpers;
    this.#maxTurns = (helpers.length + 1) * tasksPerHelper + helpers.length;
    this.#place = this.#ahead = start;
  }

  async run(): Promise<void> {
    try {
      while (this.#place.input < this.#work.inputCount) {
        for (let helper; (helper = this.#freeHelper()) && this.#canStart;)
          await this.#start(helper);
        const [first] = this.#turns;
        if (first && !first.waiting) await this.#take(first);
        else if (this.#canStart) await this.#start(undefined);
        else await first!.waiting;
        // Answers and signals arrive only between turns of the event loop.
        await new Promise(setImmediate);
      }
    } finally {
      this.#dropAll();
      await Promise.all(this.#dropping);
    }
  }

  get #canStart(): boolean {
    const isLeft = !!this.#ahead && this.#ahead.input < this.#work.inputCount;
    return isLeft && this.#turns.length < this.#maxTurns;
  }

  #freeHelper(): Helper | undefined {
    const least = Math.min(tasksPerHelper - 1, ...this.#helpers.map(({ load }) => load));
    return this.#helpers.find(({ load }) => load === least);
  }

  /** Without a helper, the task is done at once. */
  async #start(helper: Helper | undefined): Promise<void> {
    const place = this.#ahead!;
    this.#ahead = undefined;
    const task = await this.#work.taskAt(place).catch((error: unknown) => {
      // An input that cannot be read is tried again once those before it are written.
      if (this.#turns.length === 0) throw error;
    });
    if (!task) return;
    const turn: Turn = { place, task, waiting: undefined, outcome: undefined };
    this.#turns.push(turn);
    if (!helper || helper.load === Infinity) {
      const { next, hasRecords, failure } = (turn.outcome = this.#work.run(task));
      if (!failure) this.#ahead = placeAfter(place, next, hasRecords);
      return;
    }
    turn.waiting = helper.run(task).then((outcome) => {
      turn.waiting = undefined;
      turn.outcome = outcome;
    });
    try {
      this.#ahead = placeAfter(place, this.#work.foretell(task), true);
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
    }
  }

  async #take({ place, task, outcome }: Turn): Promise<void> {
    this.#turns.shift();
    this.#place = await this.#work.take(place, task, outcome ?? this.#work.run(task));
    const [following] = this.#turns;
    if (following && keyOf(following.place) === keyOf(this.#place)) return;
    this.#dropAll();
    this.#ahead = this.#place;
  }

  #dropAll(): void {
    for (const turn of this.#turns.splice(0)) {
      const dropping: Promise<void> = Promise.resolve(turn.waiting).then(() => {
        if (turn.outcome) this.#work.drop(turn.outcome);
        this.#dropping.delete(dropping);
      });
      this.#dropping.add(dropping);
    }
  }
}
