import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { SurfaceFile } from "../modules/surface-files.js";

/*
 * Loading ts-morph takes as long as compiling a middling schema, so a second thread loads it
 * meanwhile, and then prints the public surface while the first prints the rest.
 */

class SurfaceThread {
  readonly #worker = new Worker(new URL("surface-worker.js", import.meta.url), { execArgv: [] });
  readonly #waiting: ((text: string | undefined) => void)[] = [];
  #hasEnded = false;

  constructor() {
    this.#worker.on("message", (text: string) => {
      this.#waiting.shift()!(text);
      if (this.#waiting.length === 0) this.#worker.unref();
    });
    // Whatever went wrong, the work is done again in this thread, where it throws if it must.
    this.#worker.on("error", () => {});
    this.#worker.on("exit", () => {
      this.#hasEnded = true;
      for (const answer of this.#waiting.splice(0)) answer(undefined);
    });
    this.#worker.unref();
  }

  /** Undefined if the thread has ended. */
  async print(file: SurfaceFile): Promise<string | undefined> {
    if (this.#hasEnded) return undefined;
    this.#worker.postMessage(file);
    this.#worker.ref();
    return new Promise((answer) => this.#waiting.push(answer));
  }
}

let thread: SurfaceThread | undefined;

/** The thread serves every later call too, and keeps no process alive. */
export function startSurfaceThread(): void {
  if (availableParallelism() < 2) return;
  try {
    thread ??= new SurfaceThread();
  } catch {
    // Node's permission model may forbid threads.
  }
}

export async function printSurfaceAside(file: SurfaceFile): Promise<string> {
  return (
    (await thread?.print(file)) ?? (await import("../modules/structures.js")).printSurfaceFile(file)
  );
}
