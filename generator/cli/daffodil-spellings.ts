import { type Command, Option } from "commander";
import { isFile } from "../api/node-host.js";
import { daffodilCodesFlag } from "./daffodil-exit-codes.js";
import { CommandError } from "./exit-codes.js";
import { settingPattern } from "./flags.js";

/* What else a script for Daffodil may say. It is accepted, or refused with what to do instead. */

const noSavedParsers = "give the schema with -s, or import the module that dfdlc generate writes";

const commandsOfBoth = ["parse", "unparse", "test", "performance", "generate"];

const absentCommands = {
  "save-parser": noSavedParsers,
  exi: "parse and unparse take -I exi and -I exisa",
};

const absentFlags = {
  "-P, --parser <file>": noSavedParsers,
  "-t, --trace": "dfdlc explain shows each step of a parse",
  "-d, --debug [file]": "use dfdlc explain, or set breakpoints with dfdlc generate --source-map",
};

function refusal(name: string, advice: string): () => never {
  return () => {
    throw new CommandError("usage", `dfdlc has no ${name}: ${advice}`);
  };
}

export function addDaffodilSpellings(program: Command): void {
  program.addOption(new Option("-v, --verbose").hideHelp());
  program.addOption(new Option(daffodilCodesFlag).hideHelp());
  for (const command of program.commands) {
    if (commandsOfBoth.includes(command.name()))
      command.option(daffodilCodesFlag, "end with the exit code that Daffodil would");
    for (const [flags, advice] of Object.entries(absentFlags)) {
      const option = new Option(flags).hideHelp();
      if (command.options.some(({ short }) => short === option.short)) continue;
      command.addOption(option).on(`option:${option.name()}`, refusal(option.long!, advice));
    }
    if (command.name() !== "test") continue;
    command
      .addOption(new Option("-i, --info").hideHelp())
      .addOption(new Option("-I, --implementation <name>").choices(["daffodil"]).hideHelp());
  }
  for (const [name, advice] of Object.entries(absentCommands)) {
    program
      .command(name, { hidden: true })
      .allowUnknownOption()
      .allowExcessArguments()
      .action(refusal(name, advice));
  }
}

/** Daffodil reads `-Da=1 b=2` as `-Da=1 -Db=2`. The name of a file stays an operand. */
export function spreadSettings(commandLine: readonly string[]): string[] {
  let flag: string | undefined;
  return commandLine.map((word, index) => {
    const isOperand = !word.startsWith("-") && commandLine[index - 1] !== flag;
    if (flag && isOperand && settingPattern.test(word) && !isFile(word)) return flag + word;
    if (commandLine[index - 1] !== flag || flag === undefined) flag = /^-[DT]/.exec(word)?.[0];
    return word;
  });
}
