import { startOfFile, type Boundary } from "../../../../runtime-min/parts/part.js";
import { checkRange, Splitter, type ByteRange } from "../../../../runtime-min/parts/split.js";
import { loadSplitting, type PartJob } from "./part-job.js";
import type { Place } from "./schedule.js";
import { sourceOf, type StoredFile } from "./stored-input.js";

/** So much is scanned in a moment, which also shows whether the range starts at a boundary. */
const maxQuickBytes = 0x1000000;

/** Stands for the counts until they are needed. */
const assumed = { records: 1, blocks: 1 };

/**
 * Where --range starts. To count the records before it may take a scan of all those, so that is put
 * off until a message needs a record's number, unless the schema needs it.
 */
export class RangeStart {
  /** Where the range ends, or Infinity if that is with the file. */
  readonly limit: number;
  isCounted: boolean;
  readonly #job: PartJob;
  readonly #file: StoredFile;
  readonly #range: ByteRange;

  constructor(job: PartJob, file: StoredFile, range: ByteRange) {
    checkRange(range, file.length);
    const { from, to, before } = range;
    const isEmpty = from === to && file.length > 0;
    this.limit = to < file.length || isEmpty ? to : Infinity;
    this.isCounted = from === 0 || isEmpty || before !== undefined;
    this.#job = job;
    this.#file = file;
    this.#range = range;
  }

  async firstPlace(): Promise<Place> {
    const { plan, flags } = this.#job;
    const { from, before = this.isCounted ? startOfFile : assumed } = this.#range;
    let boundary: Boundary = { ...before, byteOffset: from };
    if (!this.isCounted && (plan.needsCounts || plan.lengths || from <= maxQuickBytes))
      boundary = await this.count(boundary);
    // The lines of all the ranges, one after the other, are those of the file.
    const continues = from > 0 && flags.infosetType === "jsonl";
    return { input: 0, boundary, isFirst: true, continues };
  }

  /** Takes a boundary whose counts go on from those assumed, and gives it the true ones. */
  async count({ byteOffset, records, blocks }: Boundary): Promise<Boundary> {
    const { conversion, route, flags, plan } = this.#job;
    const splitting = await loadSplitting(conversion, route, flags, flags.rejects !== undefined);
    const options = { limits: flags.limit ?? {}, looksAhead: true };
    const before = new Splitter(splitting, sourceOf(this.#file), options).at(this.#range.from);
    this.isCounted = true;
    return {
      byteOffset,
      records: records - assumed.records + before.records,
      blocks: plan.unit === "block" ? blocks - assumed.blocks + before.blocks : 0,
    };
  }
}
