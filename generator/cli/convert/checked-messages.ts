import { writeInfoset } from "../../../runtime-min/converters/record-formats.js";
import type { TextFormat } from "../../../runtime-min/converters/tag.js";
import type { DfdlError } from "../../../runtime-min/core/errors.js";
import { infosetToXml } from "../../../runtime-min/infoset/write-xml.js";
import { CommandError, exitCodes } from "../exit-codes.js";
import { protectInputs } from "../overwriting.js";
import { printError, printWarning } from "../report.js";
import { stopsAtInvalid } from "../validate-flag.js";
import type { Conversion, ConversionModule } from "./conversion.js";
import { watchText, type Encoder, type Reading } from "./encoder.js";
import { inPieces } from "./infoset-output.js";
import { DataFailure } from "./inputs.js";
import { isByParts, type ParseFlags } from "./parse-flags.js";
import { nullEncoder } from "./text-encoders.js";
import { isTable } from "./ways.js";

/* Validation that takes each infoset whole: by Schematron, or to end --stream at an invalid one. */

/** What takes the data in some other way than infoset by infoset. */
function findObstacle(flags: ParseFlags): string | undefined {
  if (isTable(flags)) return `-I ${flags.infosetType}`;
  if (isByParts(flags)) return "--jobs, --range or --resume";
  const given = (["records", "select", "rejects"] as const).find(
    (name) => flags[name] !== undefined,
  );
  return given && `--${given}`;
}

/** Whether `checkingEncoder` writes the messages. */
export function isChecked(flags: ParseFlags): boolean {
  return !!flags.schematron || (!!flags.stream && stopsAtInvalid(flags) && !findObstacle(flags));
}

/** The conversion with the rules of -V schematron, if that is given. */
export async function withRules(
  conversion: Conversion,
  file: string,
  flags: ParseFlags,
): Promise<Conversion> {
  if (!flags.schematron) return conversion;
  const obstacle = findObstacle(flags);
  if (obstacle)
    throw new CommandError(
      "usage",
      `-V schematron needs whole infosets, so it cannot go with ${obstacle}`,
    );
  const { loadValidator } = await import("../schematron/validator.js");
  const rules = loadValidator(flags, conversion.sources);
  protectInputs(file, flags, rules.files);
  return { ...conversion, rules };
}

export function findBrokenRules(
  { rules }: Conversion,
  { description }: Pick<ConversionModule, "description">,
  infoset: unknown,
): DfdlError[] {
  return rules?.validate(infosetToXml(description, infoset), printWarning) ?? [];
}

/** Writes each message, and fails after the first that is invalid. */
export function checkingEncoder(
  conversion: Conversion,
  module: ConversionModule,
  flags: ParseFlags,
  reading: Reading,
): Encoder {
  const type = flags.infosetType as TextFormat | "null";
  let isInvalid = false;
  const onInvalid = (error: DfdlError) => {
    // A value that --bad-values made null has its bytes, and is no reason to stop.
    isInvalid ||= !error.bytes;
    reading.options.onInvalid?.(error);
  };
  const write = (piece: Uint8Array) => {
    watchText(reading, piece);
    reading.write(piece);
  };
  const options = { ...reading.options, onInvalid };
  return nullEncoder(module.cursorFormat, { ...reading, options }, (message, number) => {
    if (type !== "null")
      inPieces(write, (text) => {
        if (number > 1 && type !== "jsonl") text("\0");
        writeInfoset(type, module.description, message, text, flags);
      });
    findBrokenRules(conversion, module, message).forEach(onInvalid);
    if (!isInvalid || !flags.stream) return;
    const advice = flags.schematron ? "" : "; -V on goes on after it";
    printError(`note: stopped after message ${number}, which is invalid${advice}`);
    throw new DataFailure(exitCodes.validation);
  });
}
