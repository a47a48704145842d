import { statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { partBytesOf, type ParseFlags } from "../parse-flags.js";
import type { Outcome, Task } from "./task.js";

/** A further thread of -j. Whatever it fails at, the main thread does. */
export interface Helper {
  /** How many tasks it has yet to answer. Infinity unless it can take one. */
  readonly load: number;
  /** Why it has ended, if it was not stopped. */
  readonly failure: string | undefined;
  /** Undefined if the task has failed, or the thread has. */
  run(task: Task): Promise<Outcome | undefined>;
  stop(): Promise<unknown>;
}

export interface HelperData {
  readonly file: string;
  readonly flags: ParseFlags;
}

/** The first message says that the thread is ready. Each further one answers a task. */
export type Answer = Outcome | undefined;

class HelperThread implements Helper {
  failure: string | undefined;
  readonly #worker: Worker;
  readonly #waiting: ((answer: Answer) => void)[] = [];
  #isReady = false;

  constructor(workerData: HelperData) {
    // The main thread has printed the schema's warnings.
    const options = { workerData, execArgv: [], stderr: true };
    this.#worker = new Worker(new URL("helper-thread.js", import.meta.url), options);
    this.#worker.stderr.resume();
    this.#worker.on("message", (answer: Answer) => {
      this.#waiting.shift()?.(answer);
      this.#isReady = true;
    });
    this.#worker.on("error", (error) => (this.failure = String(error)));
    this.#worker.on("exit", () => {
      this.#isReady = false;
      for (const answer of this.#waiting.splice(0)) answer(undefined);
    });
  }

  get load(): number {
    return this.#isReady ? this.#waiting.length : Infinity;
  }

  run(task: Task): Promise<Answer> {
    this.#worker.postMessage(task);
    return new Promise((answer) => this.#waiting.push(answer));
  }

  stop(): Promise<unknown> {
    return this.#worker.terminate();
  }
}

/** Infinity for what has no size, or may grow when gzip is undone. */
function knownBytes(file: string): number {
  try {
    const stats = file === "-" || /\.gz$/i.test(file) ? undefined : statSync(file);
    return stats?.isFile() ? stats.size : Infinity;
  } catch {
    // Whatever opens it will say what is wrong.
    return 0;
  }
}

/** No more than there may be parts for. */
export function startHelpers(files: readonly string[], flags: ParseFlags): Helper[] {
  const { jobs = 1, range } = flags;
  if (jobs === 1) return [];
  const sizes = range ? [range.to - range.from] : files.map(knownBytes);
  const parts = sizes.reduce((sum, size) => sum + Math.ceil(size / partBytesOf(flags)), 0);
  const length = Math.min(jobs, parts) - 1;
  return Array.from({ length }, () => new HelperThread({ file: files[0]!, flags }));
}
