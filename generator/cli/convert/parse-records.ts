import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { isHeaderLate } from "../../analysis/record-routes.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { DataWindow } from "../data-window.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { writingTo } from "../output.js";
import { reportDataError } from "../report.js";
import type { BlobFiles } from "./blobs.js";
import { filling, openContainer } from "./open-container.js";
import type { Container } from "./container.js";
import { withCure } from "./cures.js";
import { feed, type Survey } from "./feed.js";
import { DataFailure, type Inputs } from "./inputs.js";
import { LastBits } from "./last-bits.js";
import { Progress } from "./progress.js";
import { checkStart, openOutputOf, warnOfLostEnvelope, type RecordJob } from "./record-job.js";
import { hasBlobOutside } from "./record-layout.js";
import type { RejectsFile } from "./rejects.js";
import { nullEncoder } from "./text-encoders.js";
import { isTable } from "./ways.js";

/** What the inputs of one run share. */
interface Run {
  readonly job: RecordJob;
  readonly container: Container;
  readonly progress: Progress;
  readonly blobs: BlobFiles;
  readonly rejects: RejectsFile | undefined;
}

/** The header is written first, so one that may come late takes a reading of its own. */
async function findLateHeader(
  { job, blobs, progress }: Run,
  input: Input,
): Promise<Survey | undefined> {
  const { conversion, flags, route, layout } = job;
  if (!layout || isTable(flags) || !isHeaderLate(conversion.analysis.document.root, route))
    return undefined;
  const { cursorFormat } = await conversion.load(["cursor"], { records: route });
  const options = {
    limits: flags.limit ?? {},
    blobs: hasBlobOutside(layout) ? blobs : blobs.unkept,
  };
  const reading = { options, misreadings: Misreadings.unheeded() };
  return feed(nullEncoder(cursorFormat, reading), input.keep(), progress);
}

async function convertInput(run: Run, input: Input, isFirst: boolean): Promise<void> {
  const { job, container, progress, blobs, rejects } = run;
  const { flags, route } = job;
  const known = await findLateHeader(run, input);
  const misreadings = new Misreadings(progress.warn, job.layout?.record);
  const lastBits = new LastBits(job.conversion.analysis.document.root);
  container.startInput?.();
  const encoder = job.openEncoder({
    options: {
      validate: flags.validate !== "off",
      limits: flags.limit ?? {},
      blobs,
      onWarning: progress.onWarning,
      onInvalid: progress.onInvalid,
      ...rejects?.optionsFor(progress.label),
    },
    write: (piece) => container.write(piece),
    misreadings,
    blobs,
    isTableBegun: !isFirst,
    known,
    lastBits: route.length > 0 ? lastBits : undefined,
  });
  await feed(encoder, input, progress, () => {
    if (encoder.cursor.count > 0) checkStart(job, misreadings, known ?? encoder.cursor);
  });
  lastBits.warn(input.lastByte, progress.warn);
}

/** Prints the error that ended a job by records, and returns the exit code. */
export async function reportRecordError(
  { conversion, flags, route, module }: RecordJob,
  error: DfdlError,
  data: DataWindow | undefined,
  label: string | undefined,
): Promise<number> {
  const named = isTable(flags) ? route : conversion.named;
  const explained = await withCure(error, { ...conversion, named }, data, flags);
  if (label !== undefined) explained.message = `${label}: ${explained.message}`;
  return reportDataError(explained, module.sources, data);
}

/**
 * Writes each message, named record or row as soon as it is read. Returns the exit code. An error
 * comes after the last good record.
 */
export async function parseRecords(
  job: RecordJob,
  inputs: Inputs,
  blobs: BlobFiles,
  rejects: RejectsFile | undefined,
): Promise<number> {
  const { infosetType } = job.flags;
  warnOfLostEnvelope(job);
  const progress = new Progress(undefined, infosetType === "null" ? undefined : job.flags.output);
  const output = openOutputOf(job);
  const run = { job, container: openContainer(infosetType, output), progress, blobs, rejects };
  const convertAll = () =>
    inputs.forEach(async (input, label, index) => {
      progress.follow(input, label);
      try {
        await convertInput(run, input, index === 0);
      } catch (error) {
        progress.clear();
        blobs.checkWritten();
        if (!isDfdlError(error)) throw error;
        throw new DataFailure(await reportRecordError(job, error, input.window, label));
      }
    });
  try {
    await writingTo(output, () => filling(run.container, convertAll));
  } catch (error) {
    if (job.isOneDocument) blobs.discard();
    throw error;
  }
  return progress.finish();
}
