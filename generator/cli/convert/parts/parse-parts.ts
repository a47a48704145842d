import { isDfdlError } from "../../../tdml/failures.js";
import { CommandError } from "../../exit-codes.js";
import { openDocumentOutput, writingTo, type Output } from "../../output.js";
import { printError, printWarning } from "../../report.js";
import { BlobFiles } from "../blobs.js";
import { filling, openContainer } from "../open-container.js";
import type { Conversion } from "../conversion.js";
import { withExi } from "../exi/output.js";
import { DataFailure, exitCodeOf, Inputs } from "../inputs.js";
import type { ParseFlags } from "../parse-flags.js";
import { Progress } from "../progress.js";
import { openOutputOf, warnOfLostEnvelope } from "../record-job.js";
import { keepingRejects, type RejectsFile } from "../rejects.js";
import { Checkpoint } from "./checkpoint.js";
import type { Helper } from "./helpers.js";
import { loadPartJob, loadSplitting, type PartJob } from "./part-job.js";
import { OpenInputs, PartRun } from "./part-run.js";
import { PartWriter } from "./part-writer.js";
import { RangeStart } from "./range.js";
import { Schedule, startOfInput, type Place } from "./schedule.js";

/* `parse` with -j, --range or --resume. */

interface Setting {
  readonly job: PartJob;
  readonly open: OpenInputs;
  readonly helpers: readonly Helper[];
  readonly checkpoint: Checkpoint | undefined;
}

function openOutput({ job, checkpoint }: Setting): Output {
  if (checkpoint) return checkpoint.open("output");
  const isHeld = job.isUnasked && job.flags.infosetType !== "null";
  return isHeld
    ? withExi(openDocumentOutput(job.flags.output, true), job.flags)
    : openOutputOf(job);
}

async function rangeOf({ job, open, checkpoint }: Setting): Promise<RangeStart | undefined> {
  if (!job.flags.range) return undefined;
  const range = new RangeStart(job, (await open.get(0)).file, job.flags.range);
  range.isCounted ||= checkpoint?.state?.isCounted ?? false;
  return range;
}

function noteResuming({ inputs }: OpenInputs, { input, boundary }: Place): void {
  const label = inputs.labelOf(input);
  printError(`note: resuming at byte ${boundary.byteOffset}${label ? ` of ${label}` : ""}`);
}

/** Returns the exit code. */
async function convertParts(setting: Setting, rejects: RejectsFile | undefined): Promise<number> {
  const { job, open, helpers, checkpoint } = setting;
  const { conversion, flags, route } = job;
  const earlier = checkpoint?.state;
  const shown = flags.infosetType === "null" ? undefined : flags.output;
  const progress = new Progress(undefined, shown, earlier?.tally);
  const blobs = new BlobFiles(flags.output);
  const output = openOutput(setting);
  const notes = [...(earlier?.notes ?? [])];
  const length = checkpoint?.outputBytes ?? 0;
  const container = openContainer(flags.infosetType, output, { length, notes });
  const writer = new PartWriter(container, progress, blobs, rejects);
  const convertAll = async () => {
    const range = await rangeOf(setting);
    const splitting =
      helpers.length > 0 ? await loadSplitting(conversion, route, flags) : undefined;
    const onWritten = (place: Place) => {
      const [isCounted, { rejected }, { tally }] = [range?.isCounted ?? true, writer, progress];
      if (place.input < open.inputs.files.length)
        checkpoint?.offer({ place, isCounted, rejected, tally, notes });
    };
    const run = new PartRun({ job, open, writer, progress, blobs, splitting, range, onWritten });
    if (earlier) noteResuming(open, earlier.place);
    const start = earlier?.place ?? (await range?.firstPlace()) ?? startOfInput(0);
    await new Schedule(run, helpers, start).run();
  };
  await writingTo(output, async () => {
    // Only a fault in the data would come again. After another, such as a full disk, a run can resume.
    let isLeft = false;
    try {
      await filling(container, convertAll);
    } catch (error) {
      isLeft = !(error instanceof DataFailure || isDfdlError(error));
      if (job.isOneDocument && !(checkpoint && isLeft)) blobs.discard();
      throw error;
    } finally {
      progress.clear();
      await checkpoint?.settle(isLeft);
    }
  });
  const failure = helpers.find((each) => each.failure)?.failure;
  if (failure) printWarning(`a thread has failed, and the others did its work: ${failure}`);
  return progress.finish();
}

/** Returns the exit code. */
export async function parseByParts(
  conversion: Conversion,
  files: readonly string[],
  flags: ParseFlags,
  helpers: readonly Helper[],
): Promise<number> {
  if (flags.resume && flags.infosetType === "null")
    throw new CommandError("usage", "--resume needs an output, which -I null does not give");
  const open = new OpenInputs(new Inputs(files, conversion, flags.gzip));
  const job = await loadPartJob(conversion, flags);
  warnOfLostEnvelope(job);
  const checkpoint =
    flags.resume && new Checkpoint(files, conversion.sources, flags, job.isOneDocument);
  const setting = { job, open, helpers, checkpoint };
  const resumed = checkpoint && {
    open: () => checkpoint.open("rejects"),
    count: checkpoint.state?.rejected ?? 0,
  };
  try {
    const work = (rejects: RejectsFile | undefined) => exitCodeOf(convertParts(setting, rejects));
    return await keepingRejects(conversion, flags, work, resumed);
  } finally {
    open.closeBefore(Infinity);
  }
}
