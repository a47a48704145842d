import type { DfdlError } from "../../../../runtime-min/core/errors.js";
import { splitFile, type ByteRange } from "../../../../runtime-min/parts/split.js";
import { isDfdlError } from "../../../tdml/failures.js";
import { writeDocument } from "../../output.js";
import { printWarning, reportDataError } from "../../report.js";
import { Inputs } from "../inputs.js";
import type { SplitFlags } from "../parse-flags.js";
import { openParse } from "../ways.js";
import { loadSplitting, planParts, warnIfUncut } from "./part-job.js";
import { sourceOf, storeInput, windowOf } from "./stored-input.js";

/** Prints the ranges that `parse --range` takes. Returns the exit code. */
export async function runSplit(name: string, given: SplitFlags): Promise<number> {
  // The records are those that a range takes, which are messages if the schema has no main array.
  const asRange = { ...given, infosetType: "jsonl", range: { from: 0, to: 0 } } as const;
  const { conversion, flags } = await openParse(name, asRange);
  const route = conversion.named ?? [];
  const { unit } = planParts(conversion, route, "split");
  const splitting = await loadSplitting(conversion, route, flags, given.dirty);
  const { compression } = new Inputs([name], conversion, flags.gzip);
  const { file, close } = await storeInput(name, compression);
  let hasFailed = false;
  const onWarning = ({ message }: DfdlError) => {
    hasFailed = true;
    printWarning(`the rest of the data is one part, because of a ${message}`);
  };
  const lineOf = ({ from, to, before = { records: 0, blocks: 0 } }: ByteRange) => {
    const counts = unit === "block" ? `${before.records}:${before.blocks}` : `${before.records}`;
    return `${JSON.stringify({ from, to, before: given.counts && counts })}\n`;
  };
  try {
    const options = { limits: flags.limit ?? {}, looksAhead: true, onWarning };
    const ranges = splitFile(splitting, sourceOf(file), given.parts, options);
    if (given.parts > 1 && !hasFailed) warnIfUncut(route, ranges[0]!.to, file.length);
    await writeDocument(flags.output, ranges.map(lineOf).join(""));
    return 0;
  } catch (error) {
    if (!isDfdlError(error)) throw error;
    return reportDataError(error, conversion.sources, windowOf(file));
  } finally {
    close();
  }
}
