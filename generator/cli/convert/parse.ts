import { exitCodes } from "../exit-codes.js";
import { isReplaceable, noOutput, writingTo } from "../output.js";
import { protectInputs } from "../overwriting.js";
import { BlobFiles } from "./blobs.js";
import { withRules } from "./checked-messages.js";
import { openContainer } from "./open-container.js";
import type { Conversion } from "./conversion.js";
import { beforeExi, exiOf, isExi } from "./exi/flags.js";
import { openInfosetOutput } from "./exi/output.js";
import type { Destination } from "./infoset-output.js";
import { DataFailure, exitCodeOf, Inputs } from "./inputs.js";
import { parseDocument } from "./parse-document.js";
import { isByParts, type ParseFlags } from "./parse-flags.js";
import { parseRecords } from "./parse-records.js";
import { parseTree } from "./parse-tree.js";
import type { Helper } from "./parts/helpers.js";
import { loadRecordJob } from "./record-job.js";
import { keepingRejects, type RejectsFile } from "./rejects.js";
import { documentRecordsOf, liveRecordsOf, openParse } from "./ways.js";

/** Writes an infoset for each input, once all of that has parsed. Returns the exit code. */
async function parseDocuments(
  conversion: Conversion,
  inputs: Inputs,
  flags: ParseFlags,
  blobs: BlobFiles,
): Promise<number> {
  const route = documentRecordsOf(conversion, flags);
  let exitCode = 0;
  const parseAll = (destination: Destination) =>
    inputs.forEach(async (input, label) => {
      const own = await (route
        ? parseDocument(conversion, route, input, flags, blobs, destination)
        : parseTree(conversion, input, flags, blobs, destination));
      if (own !== 0) inputs.noteLabel(label);
      if (own !== 0 && own !== exitCodes.validation) throw new DataFailure(own);
      exitCode ||= own;
    });
  const open = () => (flags.infosetType === "null" ? noOutput : openInfosetOutput(flags));
  if (inputs.files.length === 1) {
    await parseAll({ open, isReplaceable: () => isReplaceable(flags.output) });
    return exitCode;
  }
  const output = open();
  const container = openContainer(flags.infosetType, output);
  const openNext = () => {
    container.startInput?.();
    return { write: (bytes: Uint8Array) => container.write(bytes), close() {} };
  };
  await writingTo(output, () => parseAll({ open: openNext, isReplaceable: () => false }));
  return exitCode;
}

/** Reads each input from its start to its end, on this thread. Returns the exit code. */
export async function parseFiles(
  conversion: Conversion,
  files: readonly string[],
  flags: ParseFlags,
  rejects?: RejectsFile,
): Promise<number> {
  const inputs = new Inputs(files, conversion, flags.gzip);
  const blobs = new BlobFiles(flags.output);
  const route = liveRecordsOf(conversion, flags);
  const work = async () => {
    try {
      if (!route) return await parseDocuments(conversion, inputs, flags, blobs);
      const job = await loadRecordJob(conversion, flags, route);
      return await parseRecords(job, inputs, blobs, rejects);
    } catch (error) {
      if (!route) blobs.discard();
      blobs.checkWritten();
      throw error;
    } finally {
      blobs.discardUnnamed();
    }
  };
  return exitCodeOf(work());
}

/** `helpers` are the further threads of -j. Returns the exit code. */
export async function runParse(
  files: readonly string[],
  given: ParseFlags,
  helpers: readonly Helper[],
): Promise<number> {
  const opened = await openParse(files[0]!, beforeExi(given));
  const conversion = await withRules(opened.conversion, files[0]!, given);
  const flags = isExi(given) ? { ...opened.flags, exi: exiOf(conversion, given) } : opened.flags;
  for (const output of [flags.output, flags.rejects].filter((each) => each !== undefined)) {
    for (const file of files) protectInputs(file, { ...flags, output }, conversion.sources);
  }
  if (isByParts(flags)) {
    const { parseByParts } = await import("./parts/parse-parts.js");
    return parseByParts(conversion, files, flags, helpers);
  }
  return keepingRejects(conversion, flags, (rejects) =>
    parseFiles(conversion, files, flags, rejects),
  );
}
