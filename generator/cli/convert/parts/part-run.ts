import type { DfdlError } from "../../../../runtime-min/core/errors.js";
import type { Boundary } from "../../../../runtime-min/parts/part.js";
import { Splitter, type Splitting } from "../../../../runtime-min/parts/split.js";
import { isDfdlError } from "../../../tdml/failures.js";
import type { BlobFiles } from "../blobs.js";
import { DataFailure, type Inputs } from "../inputs.js";
import { findCause } from "../parse-document.js";
import { partBytesOf } from "../parse-flags.js";
import { reportRecordError } from "../parse-records.js";
import { reportFailure } from "../parse-tree.js";
import type { Progress } from "../progress.js";
import { warnIfUncut, type PartJob } from "./part-job.js";
import type { PartWriter } from "./part-writer.js";
import type { RangeStart } from "./range.js";
import { placeAfter, type Place, type Work } from "./schedule.js";
import { sourceOf, storeInput, windowOf, type StoredInput } from "./stored-input.js";
import { runTask, type Outcome, type Task } from "./task.js";

/** Each task reads the start of the file again, which must stay a small share of its work. */
const minHeadsPerPart = 8;

/** The inputs of a run that are open. */
export class OpenInputs {
  readonly inputs: Inputs;
  readonly #open = new Map<number, StoredInput>();

  constructor(inputs: Inputs) {
    this.inputs = inputs;
  }

  async get(index: number): Promise<StoredInput> {
    const { files, compression } = this.inputs;
    if (!this.#open.has(index)) this.#open.set(index, await storeInput(files[index]!, compression));
    return this.#open.get(index)!;
  }

  closeBefore(end: number): void {
    for (const [index, input] of this.#open) {
      if (index < end && this.#open.delete(index)) input.close();
    }
  }
}

export interface RunParts {
  readonly job: PartJob;
  readonly open: OpenInputs;
  readonly writer: PartWriter;
  readonly progress: Progress;
  readonly blobs: BlobFiles;
  /** Undefined if there are no helpers. */
  readonly splitting: Splitting | undefined;
  readonly range: RangeStart | undefined;
  /** Hears of each place up to which all is written. */
  readonly onWritten: (place: Place) => void;
}

/** What a schedule does for the command. */
export class PartRun implements Work {
  readonly inputCount: number;
  readonly #parts: RunParts;
  #partBytes: number;
  /** The last task that was written, unless it ended its input. */
  #previous: Task | undefined;

  constructor(parts: RunParts) {
    this.inputCount = parts.open.inputs.files.length;
    this.#parts = parts;
    this.#partBytes = partBytesOf(parts.job.flags);
  }

  async taskAt({ input, boundary, isFirst, continues }: Place): Promise<Task> {
    const { open, writer, range } = this.#parts;
    const { file } = await open.get(input);
    const limit = range?.limit ?? Infinity;
    return {
      file,
      label: open.inputs.labelOf(input),
      start: boundary,
      to: Math.min(boundary.byteOffset + this.#partBytes, limit),
      limit,
      isFirst,
      isTableBegun: input > 0 || !isFirst,
      continues,
      rejected: writer.rejected,
      memory: writer.lendMemory(),
    };
  }

  run(task: Task): Outcome {
    return runTask(this.#parts.job, task);
  }

  foretell({ file, start, to, limit }: Task): Boundary | undefined {
    const { job, splitting } = this.#parts;
    const options = { limits: job.flags.limit ?? {}, looksAhead: true };
    const next = new Splitter(splitting!, sourceOf(file), options).next(start, to);
    return next && next.byteOffset < limit ? next : undefined;
  }

  drop(outcome: Outcome): void {
    this.#parts.writer.drop(outcome);
  }

  async take(place: Place, task: Task, outcome: Outcome): Promise<Place> {
    const { job, open, writer, progress, range, onWritten } = this.#parts;
    const { next, failure, messages, rejects } = outcome;
    if (range && !range.isCounted && (failure || messages.length + rejects.count > 0)) {
      this.drop(outcome);
      this.#previous = undefined;
      return { ...place, boundary: await range.count(place.boundary) };
    }
    if (task.rejected < writer.rejected && (failure || writer.isOverMaxRejects(outcome))) {
      this.drop(outcome);
      return place;
    }
    const meter = { readBytes: next?.byteOffset ?? task.file.length, totalBytes: task.file.length };
    progress.follow(meter, task.label);
    const { rejected } = writer;
    writer.write(outcome, !place.continues);
    if (failure) throw await this.#explained(this.#errorOf(task) ?? failure.error, place, task);
    this.#previous = next && { ...task, rejected };
    const isWhole = place.isFirst && !range && task.to < meter.readBytes - this.#partBytes;
    if (isWhole) warnIfUncut(job.route, meter.readBytes, meter.totalBytes);
    if (next) progress.show(next.records);
    else open.closeBefore(place.input + 1);
    if (job.flags.partSize === undefined)
      this.#partBytes = Math.max(this.#partBytes, outcome.headBytes * minHeadsPerPart);
    const after = placeAfter(place, next, outcome.hasRecords);
    onWritten(after);
    return after;
  }

  /** The cause of an error may lie in the record before, and so in the part before. */
  #errorOf({ to }: Task): DfdlError | undefined {
    if (!this.#previous) return undefined;
    const outcome = this.run({ ...this.#previous, to, memory: this.#parts.writer.lendMemory() });
    this.drop(outcome);
    const error = outcome.failure?.error;
    return isDfdlError(error) ? error : undefined;
  }

  /** Prints an error in the data as one thread does. Returns what to throw. */
  async #explained(error: unknown, { input }: Place, task: Task): Promise<unknown> {
    const { open, progress } = this.#parts;
    progress.clear();
    if (!isDfdlError(error)) return error;
    const stored = await open.get(input);
    const exitCode = await this.#report(error, stored, task.label);
    if (stored.isGunzipped) open.inputs.noteGunzipped();
    return new DataFailure(exitCode);
  }

  async #report(
    error: DfdlError,
    { file, isCopy }: StoredInput,
    label: string | undefined,
  ): Promise<number> {
    const { job, blobs, open } = this.#parts;
    const { conversion, route, flags, module, isUnasked } = job;
    const data = windowOf(file);
    const cause = isUnasked && (await findCause(conversion, route, flags, blobs, { error, data }));
    if (!cause) return reportRecordError(job, error, isCopy ? undefined : data, label);
    const exitCode = reportFailure(cause, module.sources, data);
    open.inputs.noteLabel(label);
    return exitCode;
  }
}
