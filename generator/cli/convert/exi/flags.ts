import { CommandError } from "../../exit-codes.js";
import type { ConversionFlags } from "../../flags.js";
import type { Conversion } from "../conversion.js";

export function isExi({ infosetType }: ConversionFlags): boolean {
  return infosetType === "exi" || infosetType === "exisa";
}

/** The flags of the conversion itself, which for EXI gives the XML that is then encoded. */
export function beforeExi<Flags extends ConversionFlags>(flags: Flags): Flags {
  if (!isExi(flags)) return flags;
  return { ...flags, infosetType: "xml", tunable: { ...flags.tunable, stringAsXml: "false" } };
}

/** The value of `exi` among the flags. */
export function exiOf(conversion: Conversion, { infosetType }: ConversionFlags) {
  return { schema: infosetType === "exisa" ? conversion.exiSchema() : undefined };
}

/** An EXI stream is one document, and each of its bits depends on all that came before. */
export function checkExiFlags(
  flags: ConversionFlags & {
    readonly range?: object;
    readonly resume?: true;
  },
  inputCount = 1,
): void {
  if (!isExi(flags)) return;
  const { stream, range, resume, infosetType } = flags;
  const refuseIf = (isGiven: unknown, what: string, reason: string) => {
    if (isGiven) throw new CommandError("usage", `-I ${infosetType} cannot ${what}: ${reason}`);
  };
  const [isOne, isWhole] = ["EXI holds one document", "EXI cannot be written in parts"];
  refuseIf(stream, "go with --stream", isOne);
  refuseIf(inputCount > 1, "take several inputs", isOne);
  refuseIf(range, "go with --range", isWhole);
  refuseIf(resume, "go with --resume", isWhole);
}
