import { isHeaderLate } from "../../analysis/record-routes.js";
import type { ConversionFlags } from "../flags.js";
import type { Input } from "../input.js";
import { Misreadings } from "../misreadings.js";
import { openDocumentOutput, openRecordOutput } from "../output.js";
import { printWarning, reportDataError } from "../report.js";
import { runOptionsOf } from "../settings.js";
import { isDfdlError } from "../../tdml/failures.js";
import type { BlobFiles } from "./blobs.js";
import type { Conversion } from "./conversion.js";
import { withCure } from "./cures.js";
import { writingInfosets } from "./infoset-output.js";
import { LastBits } from "./last-bits.js";
import { Progress } from "./progress.js";
import { hasBlobOutside, layoutOfRoute } from "./record-layout.js";
import { survey } from "./survey.js";
import { writeText } from "./text-records.js";

const maxFirstRecords = 256;

/** The records that come before the input first pauses, for what they say of misreadings. */
class FirstRecords {
  isWanting = true;
  readonly #misreadings: Misreadings;
  #records: unknown[] | undefined = [];

  constructor(misreadings: Misreadings) {
    this.#misreadings = misreadings;
  }

  /** Says whether it wants the next one too. */
  readonly add = (record: unknown): boolean =>
    (this.isWanting &&= this.#records!.push(record) < maxFirstRecords);

  check(document: unknown): void {
    if (!this.#records?.length) return;
    this.#misreadings.checkStart([document, this.#records]);
    this.#records = undefined;
    this.isWanting = false;
  }
}

/**
 * Writes each message, or each record that the user has named, as soon as it is read. Returns the
 * exit code. An error comes after the last good record.
 */
export async function parseRecords(
  conversion: Conversion,
  input: Input,
  flags: ConversionFlags,
  blobs: BlobFiles,
): Promise<number> {
  const { analysis, named, load, rejecting } = conversion;
  const { infosetType, quoteInexact } = flags;
  const isWritten = infosetType !== "null";
  const module = await load(isWritten ? ["cursor", "text"] : ["cursor"], {
    packed: flags.packed ?? true,
  });
  const root = module.description;
  const layout =
    named && isWritten ? layoutOfRoute(root, analysis, named, infosetType === "jsonl") : undefined;
  const isDocument = layout !== undefined && infosetType !== "jsonl";
  const progress = new Progress(input, isWritten ? flags.output : undefined);
  const options = { ...runOptionsOf(flags, blobs), onInvalid: progress.onInvalid, ...rejecting };
  const misreadings = new Misreadings(printWarning);
  const lastBits = new LastBits(analysis.document.root);
  try {
    // The header is written first, so one that may come late takes a reading of its own.
    let known: { readonly document: unknown } | undefined;
    if (layout && isHeaderLate(analysis.document.root, named!)) {
      const store = hasBlobOutside(layout) ? blobs : blobs.unkept;
      known = await survey(
        module.cursorFormat,
        input.keep(),
        { limits: flags.limit ?? {}, blobs: store },
        progress,
      );
    }
    const watcher = named && lastBits;
    const start = new FirstRecords(misreadings);
    if (isWritten) {
      const hooks = { inspect: start.add, known };
      const reading = {
        conversion: module.textFormat,
        format: infosetType,
        options: { ...options, quoteInexact },
        hooks,
        lastBits: watcher,
      };
      const output = (isDocument ? openDocumentOutput : openRecordOutput)(flags.output);
      await writingInfosets(output, blobs, misreadings, async (write) => {
        await writeText(reading, input, progress, write, (cursor) =>
          start.check((known ?? cursor).document),
        );
      });
    } else {
      const parser = watcher?.watchingCursor(module.cursorFormat) ?? module.cursorFormat;
      const { document } = await survey(
        parser,
        input,
        options,
        progress,
        (cursor) => start.isWanting && start.add(cursor.copy()),
      );
      start.check(document);
    }
    lastBits.warn(input.lastByte);
  } catch (error) {
    if (isDocument) blobs.discard();
    progress.clear();
    blobs.checkWritten();
    if (!isDfdlError(error)) throw error;
    const { window } = input;
    return reportDataError(
      await withCure(error, conversion, window, flags),
      module.sources,
      window,
    );
  } finally {
    progress.clear();
  }
  return progress.finish();
}
