import { type Command, InvalidArgumentError, Option } from "commander";
import { copybookChoices, type CopybookOptions } from "../copybook/options.js";

export interface CopybookFlags extends Omit<CopybookOptions, "views"> {
  readonly view?: readonly string[];
}

const choiceHelp: Record<keyof typeof copybookChoices, string> = {
  framing: "what marks off the records (default: fixed)",
  rdw: "the byte order and place of an RDW's length; -data if it leaves itself out (default: ibm)",
  newline: "what is written after a line (default: nel for EBCDIC, else lf)",
  occurs: "the room that DEPENDING ON takes (default: full in fixed records, else used)",
  filler: "whether the infoset has the bytes that no field covers (default: keep)",
  padding: "what fills out text (default: space)",
  floats: "the form of COMP-1 and COMP-2 (default: ibm for EBCDIC, else ieee)",
  nativeOrder: "the byte order of COMP-1, COMP-2 and COMP-5 (default: big)",
  asciiSigns: "whether a signed -1 outside EBCDIC is J or q (default: letters)",
  decimalPoint: "comma is DECIMAL-POINT IS COMMA (default: period)",
  sourceFormat: "the layout of the copybook's lines (default: as they look)",
};

/** Every other command has these too, and its help points to that of import-copybook. */
const commonFlags = /^--(?:encoding|framing|view)$/;

function parseLength(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a number of bytes.");
}

function lengthOrName(text: string): number | string {
  return /^\d+$/.test(text) ? parseLength(text) : text;
}

function copybookOptions(): Option[] {
  const choices = Object.entries(copybookChoices).map(([name, words]) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return new Option(`--${flag} <kind>`, choiceHelp[name as keyof typeof choiceHelp]).choices(
      words,
    );
  });
  return [
    new Option("--encoding <name>", "the code page of the data (default: IBM037)"),
    choices[0]!,
    new Option(
      "--view <rule>",
      "the REDEFINES to read, as VIEW:FIELD=VALUE,…, VIEW:CONDITION or VIEW (repeatable)",
    ).argParser((rule, earlier: readonly string[] = []) => [...earlier, rule]),
    new Option("--header <bytes|name>", "what comes before the records").argParser(lengthOrName),
    new Option("--trailer <bytes|name>", "what comes after the records").argParser(lengthOrName),
    new Option(
      "--record-length <bytes>",
      "for fixed records that are longer than the copybook says",
    ).argParser(parseLength),
    ...choices.slice(1),
  ];
}

export function addImportFlags(command: Command): Command {
  for (const option of copybookOptions()) command.addOption(option);
  return command;
}

/** The same flags for a command whose schema may be a copybook. */
export function addCopybookFlags(command: Command): Command {
  for (const option of copybookOptions()) {
    option.description = `for a copybook: ${option.description}`;
    command.addOption(option.hideHelp(!commonFlags.test(option.long!)));
  }
  return command.addHelpText("after", "\nA copybook takes every flag of import-copybook.");
}

/** Undefined if no flag is about a copybook. */
export function copybookOptionsOf(flags: CopybookFlags): CopybookOptions | undefined {
  const given = copybookOptions().flatMap((option) => {
    const name = option.attributeName() as keyof CopybookFlags;
    return flags[name] === undefined ? [] : [[name === "view" ? "views" : name, flags[name]]];
  });
  return given.length > 0 ? (Object.fromEntries(given) as CopybookOptions) : undefined;
}
