import type { Splitting } from "../../../../runtime-min/parts/split.js";
import { planRecords } from "../../../analysis/plan/records.js";
import {
  findMainRecords,
  isFailureFinal,
  keysOfRoute,
  type RecordRoute,
} from "../../../analysis/record-routes.js";
import type { SplitPlan } from "../../../analysis/splitting.js";
import { CommandError } from "../../exit-codes.js";
import { printWarning } from "../../report.js";
import type { Conversion } from "../conversion.js";
import { limitsOfDocument } from "../parse-document.js";
import type { ParseFlags } from "../parse-flags.js";
import { loadRecordJob, type RecordJob } from "../record-job.js";
import { documentRecordsOf, liveRecordsOf } from "../ways.js";

/** A job by records that can start at any boundary. */
export interface PartJob extends RecordJob {
  readonly plan: SplitPlan;
  /** The user has asked for a document, which gives no output unless all of it parses. */
  readonly isUnasked: boolean;
}

/** Refuses records that depend on each other. `what` is the flag or the command. */
export function planParts({ analysis }: Conversion, records: RecordRoute, what: string): SplitPlan {
  const plan = planRecords(analysis, { records, packed: true }).splitting();
  if (!plan.obstacle) return plan;
  throw new CommandError("usage", `${what} cannot be used, since ${plan.obstacle}`);
}

/** The records of a document, if going by them gives what the whole tree gives. */
function unaskedRecordsOf(conversion: Conversion, flags: ParseFlags, what: string): RecordRoute {
  const { root } = conversion.analysis.document;
  const route = documentRecordsOf(conversion, flags);
  const likely = route ?? findMainRecords(conversion.analysis, "unparse");
  if (likely) planParts(conversion, likely, what);
  if (route && isFailureFinal(root, route)) return route;
  const advice = likely
    ? `add --records ${keysOfRoute(root, likely).join("/")}`
    : "name the element that repeats with --records, or add --stream";
  throw new CommandError("usage", `${what} needs records to go by; ${advice}`);
}

export async function loadPartJob(conversion: Conversion, given: ParseFlags): Promise<PartJob> {
  const what = given.range ? "--range" : given.resume ? "--resume" : "-j";
  const live = liveRecordsOf(conversion, given);
  const route = live ?? unaskedRecordsOf(conversion, given, what);
  const flags = live ? given : { ...given, limit: limitsOfDocument(given) };
  const plan = planParts(conversion, route, what);
  return { ...(await loadRecordJob(conversion, flags, route, true)), plan, isUnasked: !live };
}

/** A shorter stretch without a boundary is not worth a warning. */
const minUncutBytes = 0x800000;

/** Warns if most of a file lies before its first cut, as when the wrong element is taken for the record. */
export function warnIfUncut(route: RecordRoute, uncutBytes: number, fileBytes: number): void {
  if (uncutBytes < minUncutBytes || uncutBytes < fileBytes * 0.9) return;
  const unit = route.find(({ isArray }) => isArray)?.name ?? "message";
  printWarning(
    `most of the input is one part, since no ${unit} ends in it; name what repeats there with --records`,
  );
}

/** With `isDirty`, the boundaries come from the whole parser, which also knows bad values. */
export async function loadSplitting(
  conversion: Conversion,
  records: RecordRoute,
  { packed = true }: Pick<ParseFlags, "packed">,
  isDirty = false,
): Promise<Splitting> {
  const options = { records, packed, isSplit: true };
  if (!isDirty) return (await conversion.load(["scanner"], options)).splitFormat;
  const { cursorFormat } = await conversion.load(["cursor"], options);
  return { ...planParts(conversion, records, "split"), scanner: cursorFormat };
}
