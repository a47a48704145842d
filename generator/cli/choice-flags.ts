import { type Command, Option } from "commander";
import type { CompileOptions } from "../compiler/options.js";

/* The flags for choices and enumerations. Each has the name of its option. */

export type ChoiceFlags = Pick<CompileOptions, "branches" | "caseNames" | "enumerations">;

export function choiceOptionsOf({ branches, caseNames, enumerations }: ChoiceFlags): ChoiceFlags {
  return { branches, caseNames, enumerations };
}

export function addChoiceFlags(command: Command): Command {
  return command
    .option(
      "--branches <names>",
      "keep only these branches of their choices, such as ORDERS,INVOIC (repeatable)",
      (names: string, earlier: string[] = []) => [...earlier, names],
    )
    .addOption(
      new Option("--case-names <rule>", "what a branch is named after (default: first)").choices([
        "first",
        "distinct",
      ]),
    )
    .addOption(
      new Option(
        "--enumerations <mode>",
        "how strictly an xs:enumeration is typed and checked (default: open)",
      ).choices(["open", "proved", "checked"]),
    );
}
