import { Option, type Command } from "commander";
import type { Limits } from "../../../runtime-min/core/options.js";
import { parseThreads } from "../convert/parse-flags.js";
import {
  addCommonFlags,
  addLimitFlag,
  addSchemaFlags,
  infosetTypeOption,
  parseTotal,
  type SchemaFlags,
} from "../flags.js";

const infosetTypes = ["xml", "json", "exi", "exisa", "null"] as const;

export interface PerformanceFlags extends SchemaFlags {
  readonly infosetType: (typeof infosetTypes)[number];
  readonly number: number;
  readonly threads: number;
  readonly unparse?: true;
  readonly profile?: true;
  readonly limit?: Partial<Limits>;
}

export function addPerformanceFlags(command: Command): Command {
  addSchemaFlags(command)
    .argument("<input>", "a file, or a folder of files")
    .addOption(infosetTypeOption(infosetTypes))
    .option("-N, --number <count>", "how many files to process in all", parseTotal, 1)
    .option("-t, --threads <threads>", "how many threads share them", parseThreads, 1)
    .option("-u, --unparse", "unparse infosets instead")
    .addOption(
      new Option("--profile", "list what each element costs instead").conflicts([
        "unparse",
        "threads",
      ]),
    );
  return addCommonFlags(addLimitFlag(command));
}
