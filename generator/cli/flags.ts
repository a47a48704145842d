import { type Command, InvalidArgumentError, Option } from "commander";
import type { ExiSchema } from "../../runtime-min/exi/schema.js";
import { defaultLimits, type Limits } from "../../runtime-min/core/options.js";
import { featureNames, unknownFeature } from "../../templates/api/features.js";
import { suggestion } from "../schema/suggestion.js";
import { addChoiceFlags, type ChoiceFlags } from "./choice-flags.js";
import { addCopybookFlags, type CopybookFlags } from "./copybook-flags.js";
import { addValidateFlag, type ValidateFlags } from "./validate-flag.js";

export interface CommonFlags extends ValidateFlags {
  readonly path?: string[];
  readonly plugin?: string[];
  readonly extraEncoding?: string[];
  readonly define?: Record<string, string>;
  readonly tunable?: Record<string, string>;
  readonly config?: string;
  readonly fastPaths: boolean;
  readonly badValues?: "fail" | "null";
}

export interface SchemaFlags extends CommonFlags, CopybookFlags, ChoiceFlags {
  readonly schema: string;
  readonly root?: string;
}

export interface ConversionFlags extends SchemaFlags {
  readonly infosetType: "xml" | "json" | "jsonl" | "exi" | "exisa" | "null";
  /** No flag. The command sets it where it reads or writes EXI, with grammars for exisa. */
  readonly exi?: { readonly schema: ExiSchema | undefined };
  readonly quoteInexact?: boolean;
  readonly stream?: boolean;
  readonly packed?: boolean;
  readonly escapeFormulas?: true;
  readonly records?: string | undefined;
  readonly rejects?: string;
  readonly maxRejects?: number;
  readonly output: string;
  readonly limit?: Partial<Limits>;
}

export interface GenerateFlags
  extends CommonFlags, CopybookFlags, ChoiceFlags, Partial<Pick<SchemaFlags, "schema" | "root">> {
  readonly output?: string;
  readonly project?: string;
  readonly only?: string;
  readonly with?: string;
  readonly sourceMap?: true;
  readonly partial?: true;
  readonly packed?: true;
  readonly portable?: true;
  readonly records?: string;
  readonly bundle?: true;
  readonly module?: "esm" | "cjs";
  readonly importExtension?: "js" | "ts" | "none";
  readonly check?: true;
  readonly watch?: true;
}

export interface ExplainFlags extends SchemaFlags {
  readonly output: string;
  readonly html?: true;
  readonly from: number;
  readonly maxSteps: number;
  readonly limit?: Partial<Limits>;
}

export interface TestFlags extends CommonFlags {
  readonly json?: true;
  readonly list?: true;
  readonly regex?: true;
  readonly viaCursor?: true;
  readonly chunk?: number | "random";
  readonly strict?: true;
  readonly strictNamespaces?: true;
  readonly timeout: number;
  readonly jobs?: number;
}

export function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The namespace in `{namespace}name=value` may hold an equals sign. */
export const settingPattern = /^((?:\{[^}]*\})?[^={}]+)=(.*)$/s;

function assign(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = settingPattern.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as name=value.");
  return { ...earlier, [name]: value! };
}

function assignLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name = "", value] = /^(\w+)=(\d+|Infinity)$/.exec(text) ?? [];
  const known = [...Object.keys(defaultLimits), "maxRecursionDepth"];
  if (known.includes(name)) return { ...earlier, [name]: Number(value) };
  const names = known.join(", ");
  throw new InvalidArgumentError(`Write it as name=number, with one of the names ${names}.`);
}

/** The flag may be given more than once. */
export function addFeatures(list: string, earlier: string | undefined): string {
  const unknown = unknownFeature(list);
  if (unknown === undefined) return earlier === undefined ? list : `${earlier},${list}`;
  const hint = suggestion(unknown, featureNames) || ".";
  throw new InvalidArgumentError(`There is no feature "${unknown}"${hint}`);
}

export function parseCount(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1 to 999999.");
}

export function parseTotal(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1.");
}

export function parseOffset(text: string): number {
  if (/^(\d{1,15}|0x[\da-f]{1,12})$/i.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a number of bytes, such as 4096 or 0x1000.");
}

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError("Expected a port from 0 to 65535.");
}

export function addCommonFlags(command: Command): Command {
  return addValidateFlag(command)
    .option(
      "--path <dir>",
      "look for schemas in this folder or JAR too, before DAFFODIL_CLASSPATH (repeatable)",
      append,
    )
    .option("-D, --define <variable=value>", "set an external variable (repeatable)", assign)
    .option("-T, --tunable <tunable=value>", "set a tunable (repeatable)", assign)
    .option("-c, --config <file>", "read variables and tunables from a Daffodil configuration")
    .option("--plugin <module>", "load layers, functions and character sets (repeatable)", append)
    .option(
      "--extra-encoding <name>",
      'a code page, or "all", for an encoding that is an expression (repeatable)',
      append,
    )
    .option("--no-fast-paths", "generate only the general code, which gives the same results");
}

export function addSchemaFlags(command: Command, isRequired = true): Command {
  command
    .addOption(
      new Option("-s, --schema <file>", "the DFDL schema, or a COBOL copybook").makeOptionMandatory(
        isRequired,
      ),
    )
    .option(
      "-r, --root <name>",
      "the root, as name or {namespace}name (default: the first element)",
    );
  return addCopybookFlags(addChoiceFlags(command));
}

export function addLimitFlag(command: Command): Command {
  return command.option(
    "--limit <limit=number>",
    "set a limit on size or work (repeatable)",
    assignLimit,
  );
}

export function badValuesOption(): Option {
  const description = "what a value that cannot be converted gives (default: fail)";
  return new Option("--bad-values <outcome>", description).choices(["fail", "null"]);
}

export const defaultMaxRejects = 1000;

function parseMaximum(text: string): number {
  if (/^(\d{1,15}|Infinity)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number, or Infinity.");
}

export function addRejectFlags(command: Command): Command {
  return command
    .option("--rejects <file>", "write each bad record to this file, and go on after it")
    .option(
      "--max-rejects <count>",
      `fail if more records are bad (default: ${defaultMaxRejects})`,
      parseMaximum,
    );
}

/** Daffodil's command prints these as XML too. They differ only in the API that it goes through. */
const xmlSynonyms = ["scala-xml", "jdom", "w3cdom", "sax"];

export function infosetTypeOption(types: readonly string[]): Option {
  const option = new Option("-I, --infoset-type <type>", "the form of the infoset").choices(types);
  const choose = option.parseArg!;
  return option
    .argParser((type) => choose(xmlSynonyms.includes(type) ? "xml" : type, type))
    .default("xml");
}

export function addConversionFlags(command: Command, infosetTypes: readonly string[]): Command {
  addSchemaFlags(command)
    .argument("[file]", "the input, or - for standard input", "-")
    .addOption(infosetTypeOption(infosetTypes))
    .option("--stream", "take message after message, with a NUL between their infosets")
    .option("--nostream", "take one message, which is the default")
    .on("option:nostream", () => command.setOptionValue("stream", false))
    .option("--packed", "start a message at the bit after the last (default for parse)")
    .option("--no-packed", "start each message on a byte (default for unparse)")
    .option("--records <path>", "convert in flat memory, by this repeating element, such as a/b")
    .option("-o, --output <file>", "the output, or - for standard output", "-");
  return addCommonFlags(addLimitFlag(command));
}
