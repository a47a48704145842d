import type { Jobs, Reply, Request } from "../messages.js";
import { loadPart } from "./site-parts.js";

/** A job's result is no longer wanted, which needs no message. */
export class Cancelled extends Error {}

/** A job that is no longer wanted may run on for so long, since a new worker must compile anew. */
const graceMilliseconds = 400;

interface Job extends Request {
  readonly signal: AbortSignal | undefined;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Runs jobs in turn in a worker, which is started when it is needed and can be ended at any time. */
export class Thread<Offered extends Jobs> {
  readonly #part: "parser" | "printer";
  readonly #onChange: () => void;
  #url: string | undefined;
  #worker: Worker | undefined;
  #running: Job | undefined;
  #waiting: Job[] = [];

  /** `onChange` is told whenever `isBusy` may have changed. */
  constructor(part: "parser" | "printer", onChange: () => void) {
    this.#part = part;
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#running !== undefined;
  }

  ask<Name extends keyof Offered & string>(
    name: Name,
    input: Parameters<Offered[Name]>[0],
    signal?: AbortSignal,
  ): ReturnType<Offered[Name]> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw new Cancelled();
      const job = { job: name, input, signal, resolve, reject };
      signal?.addEventListener("abort", () => {
        reject(new Cancelled());
        setTimeout(
          () => this.#running === job && this.#abandon(new Cancelled()),
          graceMilliseconds,
        );
      });
      this.#waiting.push(job);
      if (!this.#running) void this.#runNext();
    }) as ReturnType<Offered[Name]>;
  }

  /** Gives up every job. */
  stop(): void {
    for (const { reject } of this.#waiting.splice(0)) reject(new Cancelled());
    if (this.#running) this.#abandon(new Cancelled());
  }

  #abandon(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#running?.reject(reason);
    void this.#runNext();
  }

  async #runNext(): Promise<void> {
    this.#waiting = this.#waiting.filter(({ signal }) => !signal?.aborted);
    const job = (this.#running = this.#waiting.shift());
    this.#onChange();
    if (!job) return;
    try {
      this.#url ??= URL.createObjectURL(
        new Blob([await loadPart(this.#part)], { type: "text/javascript" }),
      );
    } catch (error) {
      if (this.#running === job) this.#abandon(error as Error);
      return;
    }
    if (this.#running !== job) return;
    this.#worker ??= new Worker(this.#url);
    this.#worker.onerror = ({ message }) =>
      this.#abandon(new Error(`The compiler has failed: ${message}`));
    this.#worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if (this.#running !== job) return;
      if ("failure" in reply) job.reject(new Error(reply.failure));
      else job.resolve(reply.result);
      void this.#runNext();
    };
    this.#worker.postMessage({ job: job.job, input: job.input } satisfies Request);
  }
}

/** Gives signals of which each aborts the one before. */
export class Latest {
  #controller = new AbortController();

  next(): AbortSignal {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}
