import type { BlobFiles } from "../blobs.js";
import type { Container } from "../container.js";
import type { Progress } from "../progress.js";
import type { RejectsFile } from "../rejects.js";
import type { Outcome } from "./task.js";

/** Gives the outcomes of tasks their effects, in the order of the input. */
export class PartWriter {
  readonly #container: Container;
  readonly #progress: Progress;
  readonly #blobs: BlobFiles;
  readonly #rejects: RejectsFile | undefined;
  readonly #causes = new Set<string>();
  /** The memory of outcomes that are done with, which is not cleared or paged in again. */
  readonly #spare: SharedArrayBuffer[] = [];

  constructor(
    container: Container,
    progress: Progress,
    blobs: BlobFiles,
    rejects: RejectsFile | undefined,
  ) {
    this.#container = container;
    this.#progress = progress;
    this.#blobs = blobs;
    this.#rejects = rejects;
  }

  get rejected(): number {
    return this.#rejects?.count ?? 0;
  }

  lendMemory(): SharedArrayBuffer {
    return this.#spare.pop() ?? new SharedArrayBuffer(0);
  }

  /** Whether its task took a record for one that --max-rejects allows, and was wrong. */
  isOverMaxRejects({ rejects }: Outcome): boolean {
    return rejects.count > 0 && this.rejected + rejects.count > this.#rejects!.max;
  }

  /** `startsText` says that nothing of its input has been written. */
  write(outcome: Outcome, startsText: boolean): void {
    const { memory, pieceEnds, messages, causes, rejects, blobs } = outcome;
    this.#blobs.addNamed(blobs);
    if (startsText) this.#container.startInput?.();
    pieceEnds.forEach((end, at) => {
      const start = pieceEnds[at - 1] ?? 0;
      this.#container.write(new Uint8Array(memory, start, end - start));
    });
    this.#rejects?.addLines(rejects.lines, rejects.count);
    for (const { type, error } of messages) {
      if (type === "warning") this.#progress.onWarning(error);
      else this.#progress.onInvalid(error);
    }
    for (const cause of causes) {
      const key = `${this.#progress.label}: ${cause}`;
      if (!this.#causes.has(key)) this.#progress.warn(cause);
      this.#causes.add(key);
    }
    this.#spare.push(memory);
  }

  drop({ memory, blobs }: Outcome): void {
    this.#blobs.remove(blobs);
    this.#spare.push(memory);
  }
}
