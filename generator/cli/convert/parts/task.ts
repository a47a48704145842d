import type { DfdlError } from "../../../../runtime-min/core/errors.js";
import { noBoundaryError, Part, type Boundary } from "../../../../runtime-min/parts/part.js";
import { Misreadings } from "../../misreadings.js";
import { BlobFiles } from "../blobs.js";
import { LastBits } from "../last-bits.js";
import { checkStart } from "../record-job.js";
import { RejectsFile } from "../rejects.js";
import type { PartJob } from "./part-job.js";
import { sourceOf, type StoredFile } from "./stored-input.js";

/* A task converts one part in memory, and has no effect until its outcome is taken. */

export interface Task {
  readonly file: StoredFile;
  readonly label: string | undefined;
  readonly start: Boundary;
  /** It ends at the first boundary from here on. */
  readonly to: number;
  /** Where --range ends, or Infinity at the end of the file. */
  readonly limit: number;
  /** It is the first of its input. */
  readonly isFirst: boolean;
  readonly isTableBegun: boolean;
  /** An earlier task has written a record of the same input. */
  readonly continues: boolean;
  /** At least so many records have been rejected before it. */
  readonly rejected: number;
  /** For the output. Handing a plain buffer to another thread would slow every typed array of this one. */
  readonly memory: SharedArrayBuffer;
}

export type Message =
  | { readonly type: "warning"; readonly error: Pick<DfdlError, "kind" | "message"> }
  | { readonly type: "invalid"; readonly error: Pick<DfdlError, "message" | "bytes"> };

export interface Outcome {
  /** Where the next task of the input starts. Undefined if there is none. */
  readonly next: Boundary | undefined;
  readonly hasRecords: boolean;
  /** How much of the start of the file every task must read. */
  readonly headBytes: number;
  readonly memory: SharedArrayBuffer;
  /** Where each piece of the output ends in the memory. */
  readonly pieceEnds: readonly number[];
  readonly messages: readonly Message[];
  /** Warnings that are given once for an input. */
  readonly causes: readonly string[];
  readonly rejects: { readonly count: number; readonly lines: string[] };
  /** The names of the BLOB files in the output. */
  readonly blobs: readonly string[];
  /** What ended the task after those pieces. */
  readonly failure?: { readonly error: unknown };
}

class Pieces {
  readonly ends: number[] = [];
  memory: SharedArrayBuffer;

  constructor(memory: SharedArrayBuffer) {
    this.memory = memory;
  }

  readonly add = (piece: Uint8Array): void => {
    const start = this.ends.at(-1) ?? 0;
    const end = start + piece.length;
    if (end > this.memory.byteLength) {
      const grown = new SharedArrayBuffer(end * 2);
      if (start > 0) Buffer.from(grown).fill(new Uint8Array(this.memory, 0, start), 0, start);
      this.memory = grown;
    }
    // `set` copies to shared memory a byte at a time unless both sides are aligned alike.
    Buffer.from(this.memory).fill(piece, start, end);
    this.ends.push(end);
  };
}

export function runTask(job: PartJob, task: Task): Outcome {
  const { conversion, flags } = job;
  const { start, limit } = task;
  const file = sourceOf(task.file);
  const part = new Part(file, job.plan.unit, start, task.to, task.to === limit);
  const pieces = new Pieces(task.memory);
  const [messages, causes, lines]: [Message[], string[], string[]] = [[], [], []];
  const noteCause = (cause: string) => void causes.push(cause);
  const misreadings = new Misreadings(noteCause, job.layout?.record);
  if (!task.isFirst) misreadings.withoutSample();
  const blobs = new BlobFiles(flags.output);
  const lastBits = new LastBits(conversion.analysis.document.root);
  const rejects = new RejectsFile(conversion, flags, (text) => lines.push(text), task.rejected);
  const encoder = job.openEncoder({
    options: {
      part,
      validate: flags.validate !== "off",
      limits: flags.limit ?? {},
      blobs,
      onWarning: ({ kind, message }) =>
        messages.push({ type: "warning", error: { kind, message } }),
      onInvalid(error) {
        const bytes = "bytes" in error && { bytes: undefined };
        messages.push({ type: "invalid", error: { message: error.message, ...bytes } });
      },
      ...(flags.rejects !== undefined && rejects.optionsFor(task.label)),
    },
    write: pieces.add,
    misreadings,
    blobs,
    isTableBegun: task.isTableBegun,
    continues: task.continues,
    lastBits: job.route.length > 0 ? lastBits : undefined,
  });
  const { cursor } = encoder;
  let next: Boundary | undefined;
  let failure: Outcome["failure"];
  try {
    encoder.drain();
    const reached = part.end?.byteOffset ?? Infinity;
    if (reached > limit && !part.isEmpty) throw noBoundaryError(limit);
    next = reached < limit ? part.end : undefined;
    encoder.end(next !== undefined);
    if (!part.end) lastBits.warn(file.subarray(file.length - 1, file.length)[0]!, noteCause);
  } catch (error) {
    failure = { error: blobs.failure ?? error };
  }
  const count = rejects.count - task.rejected;
  const hasRecords = cursor.count - start.records > count;
  if (hasRecords) checkStart(job, misreadings, cursor);
  blobs.discardUnnamed();
  return {
    next,
    hasRecords,
    headBytes: part.headBytes,
    memory: pieces.memory,
    pieceEnds: pieces.ends,
    messages,
    causes,
    rejects: { count, lines },
    blobs: blobs.takeNamed(),
    ...(failure && { failure }),
  };
}
