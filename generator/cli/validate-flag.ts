import { type Command, InvalidArgumentError, Option } from "commander";

export interface ValidateFlags {
  /** Any mode but "off" checks facets and occurrences. */
  readonly validate: string;
  /** -V schematron, with which `validate` is "off". Without a file, the schema has the rules. */
  readonly schematron?: { readonly file?: string | undefined } | undefined;
}

/** As in Daffodil, unparse takes the validator and does not run it. */
const takersOfSchematron = ["parse", "unparse", "performance"];

export function addValidateFlag(command: Command): Command {
  const takesRules = takersOfSchematron.includes(command.name());
  const modes = [
    "off",
    "on",
    "limited",
    "daffodil",
    "xerces",
    ...(takesRules ? ["schematron"] : []),
  ];
  const description = `check facets and occurrences${takesRules ? ", or with schematron[=FILE] rules" : ""}`;
  const option = new Option("-V, --validate <mode>", description).choices(modes).default("off");
  const choose = option.parseArg!;
  option.argParser((text) => {
    const [, name, file] = /^(.*?)(?:=(.+))?$/s.exec(text)!;
    const isRules = choose(name!, name) === "schematron";
    if (file !== undefined && !isRules)
      throw new InvalidArgumentError("Only schematron takes a file.");
    command.setOptionValue("schematron", isRules ? { file } : undefined);
    return isRules ? "off" : name;
  });
  return command.addOption(option);
}

/** With a validator that Daffodil 4.2 has, --stream ends as there: after the first invalid message. */
export function stopsAtInvalid({ validate, schematron }: ValidateFlags): boolean {
  return !!schematron || validate === "daffodil" || validate === "xerces";
}
