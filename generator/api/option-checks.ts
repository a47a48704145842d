import { unknownFeature } from "../../templates/api/features.js";
import { copybookChoices, type CopybookOptions } from "../copybook/options.js";
import { suggestion } from "../schema/suggestion.js";
import { ConfigError } from "./errors.js";

/* Configurations and options often come from JavaScript, where no type checker sees them. */

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);
/** The text of a schema is easily given in place of its path. */
const isPath = (value: unknown) => typeof value === "string" && !/^\s*(?:<|$)/.test(value);
const listOf = (isItem: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(isItem);
const isStringList = listOf((item) => typeof item === "string");
const isOneOrMore = (value: unknown) =>
  typeof value === "string" || (isStringList(value) && (value as string[]).length > 0);
const isSelection = (value: unknown) =>
  (typeof value === "string" || isStringList(value)) &&
  unknownFeature(value as string | string[]) === undefined;
const someFeatures =
  'features such as "parse,json", from parse, unparse, cursor, writer, streams, xml, json, validate and convert';

const kinds = {
  "a string": (value: unknown) => typeof value === "string",
  "a path": isPath,
  // The TDML runner passes a schema that it has read already.
  "the path of a file": (value: unknown) =>
    isPath(value) || (isObject(value) && "location" in value),
  "a boolean": (value: unknown) => typeof value === "boolean",
  "a number": (value: unknown) => typeof value === "number" && value >= 0,
  "a whole number": (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0,
  "a whole number or a name": (value: unknown): boolean =>
    typeof value === "string" || kinds["a whole number"](value),
  '"fail" or "null"': (value: unknown) => value === "fail" || value === "null",
  '"esm" or "cjs"': (value: unknown) => value === "esm" || value === "cjs",
  '"js", "ts" or "none"': (value: unknown) => value === "js" || value === "ts" || value === "none",
  "a function": (value: unknown) => typeof value === "function",
  "an object": isObject,
  "an object with the functions read and resolve": (value: unknown) =>
    isObject(value) &&
    ["read", "resolve"].every((name) => typeof Reflect.get(value, name) === "function"),
  "a list of strings": isStringList,
  'paths such as "id,address/city"': isOneOrMore,
  'names such as "ORDERS,INVOIC"': isOneOrMore,
  '"first" or "distinct"': (value: unknown) => value === "first" || value === "distinct",
  '"open", "proved" or "checked"': (value: unknown) =>
    value === "open" || value === "proved" || value === "checked",
  '"bigint" or "number"': (value: unknown) => value === "bigint" || value === "number",
  [someFeatures]: isSelection,
  "a list that is not empty": (value: unknown) => Array.isArray(value) && value.length > 0,
};

export type Fields<T> = Readonly<Record<keyof T, keyof typeof kinds>>;

export const sharedFields = {
  paths: "a list of strings",
  plugins: "a list of strings",
  extraEncodings: "a list of strings",
  tunables: "an object",
  variables: "an object",
  only: someFeatures,
  int64: '"bigint" or "number"',
  caseNames: '"first" or "distinct"',
  enumerations: '"open", "proved" or "checked"',
  with: someFeatures,
  fastPaths: "a boolean",
  partial: "a boolean",
  packed: "a boolean",
  portable: "a boolean",
  badValues: '"fail" or "null"',
  bundle: "a boolean",
  sourceMap: "a boolean",
  module: '"esm" or "cjs"',
  importExtension: '"js", "ts" or "none"',
} as const;

const optionFields = {
  ...sharedFields,
  schema: "the path of a file",
  host: "an object with the functions read and resolve",
  copybook: "an object",
  out: "a path",
  project: "a path",
  root: "a string",
  records: "a string",
  select: 'paths such as "id,address/city"',
  branches: 'names such as "ORDERS,INVOIC"',
  check: "a boolean",
  declarations: "a boolean",
  onWarning: "a function",
  from: "a number",
  maxSteps: "a number",
  lengthInBits: "a number",
  limits: "an object",
  validate: "a boolean",
} as const;

/** Throws a `ConfigError` unless `value` has only the fields given, each of its kind. */
export function checked<T>(
  value: unknown,
  place: string,
  fields: Fields<T>,
  required: readonly (keyof T)[],
  isTolerated: (unknownName: string) => boolean = () => false,
): T {
  if (!isObject(value)) throw new ConfigError(`${place} must be an object`);
  const names = Object.keys(fields);
  const unknown = Object.keys(value).find((name) => !names.includes(name) && !isTolerated(name));
  if (unknown !== undefined)
    throw new ConfigError(`${place} has no setting "${unknown}"${suggestion(unknown, names)}`);
  for (const name of names as (keyof T & string)[]) {
    const given: unknown = Reflect.get(value, name);
    if (given === undefined ? !required.includes(name) : kinds[fields[name]](given)) continue;
    throw new ConfigError(`${place} needs ${name} to be ${fields[name]}`);
  }
  const copybook: unknown = Reflect.get(value, "copybook");
  if (copybook !== undefined) checkCopybook(copybook, `copybook in ${place}`);
  return value as T;
}

function checkCopybook(value: unknown, place: string): void {
  const choices = Object.entries<readonly string[]>(copybookChoices);
  const fields = {
    ...Object.fromEntries(choices.map(([name]) => [name, "a string"])),
    encoding: "a string",
    recordLength: "a whole number",
    header: "a whole number or a name",
    trailer: "a whole number or a name",
    views: "a list of strings",
  } as Fields<CopybookOptions>;
  const options = checked<CopybookOptions>(value, place, fields, []);
  for (const [name, words] of choices) {
    const given = options[name as keyof typeof copybookChoices];
    if (given !== undefined && !words.includes(given))
      throw new ConfigError(`${place} needs ${name} to be one of ${words.join(", ")}`);
  }
}

/** Options may be part of a larger object, so only a near miss of one that is absent is refused. */
export function checkOptions(
  caller: string,
  options: object,
  required: readonly (keyof typeof optionFields)[] = ["schema"],
): void {
  // Words near these, such as "hosts" and "modules", are too common in a larger object to be slips.
  const common = ["host", "module"];
  const isTolerated = (name: string) =>
    suggestion(
      name,
      Object.keys(optionFields).filter((each) => !(each in options) && !common.includes(each)),
    ) === "";
  checked(options, `the options argument of ${caller}`, optionFields, required, isTolerated);
}
