import { type Command, Option } from "commander";

/* The flags that say which values a parser makes, and of what type. */

export interface ValueFlags {
  readonly select?: string | undefined;
  readonly int64?: "bigint" | "number" | undefined;
}

export function addValueFlags(command: Command): Command {
  return command
    .option(
      "--select <paths>",
      "parse only these fields of each record, such as id,address/city (repeatable)",
      (paths, earlier: string | undefined) =>
        earlier === undefined ? paths : `${earlier},${paths}`,
    )
    .addOption(
      new Option("--int64 <type>", "the type of integers that may need more than 53 bits").choices([
        "bigint",
        "number",
      ]),
    );
}
