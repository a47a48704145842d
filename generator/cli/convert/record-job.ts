import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import type { RecordRoute } from "../../analysis/record-routes.js";
import type { Misreadings } from "../misreadings.js";
import { noOutput, openRecordOutput, type Output } from "../output.js";
import { printWarning } from "../report.js";
import { checkingEncoder, isChecked } from "./checked-messages.js";
import type { Conversion, ConversionModule } from "./conversion.js";
import type { OpenEncoder } from "./encoder.js";
import { openInfosetOutput } from "./exi/output.js";
import type { ParseFlags } from "./parse-flags.js";
import { layoutOfRoute, type RecordLayout } from "./record-layout.js";
import { tableEncoder, tableFormats } from "./table-encoders.js";
import { nullEncoder, textEncoder } from "./text-encoders.js";
import { isTable } from "./ways.js";

/** The generated code that writes records as they come, in the form that the flags name. */
export interface RecordJob {
  readonly conversion: Conversion;
  readonly flags: ParseFlags;
  /** Empty for messages. */
  readonly route: RecordRoute;
  readonly module: ConversionModule;
  /** Undefined for messages, and if nothing is written. */
  readonly layout: RecordLayout | undefined;
  /** The output is of no use unless it is whole. */
  readonly isOneDocument: boolean;
  readonly openEncoder: OpenEncoder;
}

/** With `isSplit`, it can read the parts of a file. */
export async function loadRecordJob(
  conversion: Conversion,
  flags: ParseFlags,
  route: RecordRoute,
  isSplit = false,
): Promise<RecordJob> {
  const type = flags.infosetType;
  const table = tableFormats.get(type);
  const part = table?.part ?? (type === "null" || isChecked(flags) ? "cursor" : "text");
  const packed = flags.packed ?? true;
  const module = await conversion.load([part], { records: route, packed, isSplit });
  const layout =
    route.length > 0 && type !== "null"
      ? layoutOfRoute(module.description, conversion.analysis, route, !!table || type === "jsonl")
      : undefined;
  const openTable = await table?.load(module);
  const openEncoder: OpenEncoder = (given) => {
    const { quoteInexact, escapeFormulas } = flags;
    const reading = { ...given, options: { ...given.options, quoteInexact, escapeFormulas } };
    if (isChecked(flags)) return checkingEncoder(conversion, module, flags, reading);
    if (openTable) return tableEncoder(openTable(reading), reading, layout);
    if (type === "null") return nullEncoder(module.cursorFormat, reading);
    return textEncoder(module.textFormat, type as TextFormat, reading);
  };
  const isOneDocument = !!table || (!!layout && type !== "jsonl");
  return { conversion, flags, route, module, layout, isOneDocument, openEncoder };
}

export function openOutputOf({ flags, isOneDocument }: RecordJob): Output {
  if (flags.infosetType === "null") return noOutput;
  return isOneDocument ? openInfosetOutput(flags) : openRecordOutput(flags.output);
}

/** Ends the sample of a reading. A table does not show the header, so that is left out. */
export function checkStart(
  { flags }: RecordJob,
  misreadings: Misreadings,
  source: { readonly document: unknown },
): void {
  misreadings.checkSample((sample) => (isTable(flags) ? sample : [source.document, sample]));
}

export function warnOfLostEnvelope({ conversion, flags, layout }: RecordJob): void {
  if (!isTable(flags) || conversion.named || !(layout?.header || layout?.trailer)) return;
  const path = layout.keys.join("/");
  printWarning(
    `the table has only ${path}; say so with --records ${path}, or take all with --stream`,
  );
}
