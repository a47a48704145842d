import {
  code,
  Declaration,
  joined,
  Local,
  rt,
  runtimeType,
  type Code,
  type Imported,
  type Operand,
} from "./code.js";
import { descriptionOf } from "./description.js";
import { cursorParserOf, parserOf, unparserOf } from "./processors.js";
import type { Program } from "./program.js";
import { publicTypesOf, type PublicTypes } from "./public-types.js";

/* The functions of a generated module. Each stands alone, so that a bundler drops the unused. */

export type ModulePart = "parse" | "unparse" | "cursor";

interface EntryTypes extends PublicTypes {
  readonly options: Declaration;
}

const data = new Local("data");
const value = new Local("value");
const options = new Local("options");

interface EntryFunction {
  readonly comment: string;
  readonly parameters: readonly Code[];
  readonly returns: Operand;
  readonly result: Code;
}

function entryFunction(
  hint: string,
  { comment, parameters, returns, result }: EntryFunction,
): Declaration {
  return new Declaration(
    { file: "index", hint, kind: "function", isPublic: true, comment },
    (self) => code`function ${self}(${joined(parameters)}): ${returns} {\nreturn ${result};\n}`,
  );
}

function parseFunctions(program: Program, types: EntryTypes): Declaration[] {
  const parameters = [code`${data}: Uint8Array`, code`${options}?: ${types.options}`];
  const outcome = code`${runtimeType("Outcome")}<{ readonly value: ${types.root} }>`;
  const safeParse = entryFunction("safeParse", {
    comment: "Like parse, but returns the error instead of throwing it.",
    parameters,
    returns: outcome,
    result: code`${rt.runParser}(${parserOf(program)}, ${data}, ${options}) as ${outcome}`,
  });
  const parse = entryFunction("parse", {
    comment: "Parses all of the data. Throws a DfdlError.",
    parameters,
    returns: types.root,
    result: code`${rt.orThrow}(${safeParse}(${data}, ${options}), ${options}).value`,
  });
  return [parse, safeParse];
}

function unparseFunctions(program: Program, types: EntryTypes): Declaration[] {
  const [target, offset] = [new Local("target"), new Local("offset")];
  const [input, settings] = [
    code`${value}: ${types.rootInput}`,
    code`${options}?: ${types.options}`,
  ];
  const unparser = unparserOf(program);
  const safeUnparse = entryFunction("safeUnparse", {
    comment: "Like unparse, but returns the error instead of throwing it.",
    parameters: [input, settings],
    returns: code`${runtimeType("Outcome")}<{ readonly bytes: Uint8Array; readonly lengthInBits: number }>`,
    result: code`${rt.runUnparser}(${unparser}, ${value}, ${options})`,
  });
  const unparse = entryFunction("unparse", {
    comment: "Writes an infoset as data. Throws a DfdlError.",
    parameters: [input, settings],
    returns: code`Uint8Array`,
    result: code`${rt.orThrow}(${safeUnparse}(${value}, ${options}), ${options}).bytes`,
  });
  const unparseInto = entryFunction("unparseInto", {
    comment: "Writes an infoset into the target, and returns the number of bytes written.",
    parameters: [input, code`${target}: Uint8Array`, code`${offset}?: number`, settings],
    returns: code`number`,
    result: code`${rt.runUnparserInto}(${joined([unparser, value, target, offset, options])})`,
  });
  return [unparse, safeUnparse, unparseInto];
}

function cursorFunctions(program: Program, types: EntryTypes): Declaration[] {
  const typeArguments = code`<${types.record}, ${types.root}>`;
  const cursor = entryFunction("cursor", {
    comment:
      "Reads record after record into the same objects. Without data, feed it with push and end.",
    parameters: [code`${data}?: Uint8Array`, code`${options}?: ${types.options}`],
    returns: code`${runtimeType("Cursor")}${typeArguments}`,
    result: code`${rt.openCursor}${typeArguments}(${cursorParserOf(program)}, ${data}, ${options})`,
  });
  return [cursor];
}

function infosetFunctions(program: Program, types: EntryTypes): Declaration[] {
  const description = descriptionOf(program);
  const input = code`${value}: ${types.rootInput}`;
  const text = new Local("text");
  const reader = (hint: string, form: string, read: Imported) =>
    entryFunction(hint, {
      comment: `Reads an infoset from ${form}. Throws a DfdlError if it does not fit the schema.`,
      parameters: [code`${text}: string | Uint8Array`],
      returns: types.rootInput,
      result: code`${read}(${description}, ${text}) as ${types.rootInput}`,
    });
  return [
    entryFunction("validate", {
      comment: "Everything in a value that breaks a type, a facet or a bound on occurrences.",
      parameters: [code`${value}: unknown`],
      returns: code`${runtimeType("DfdlError")}[]`,
      result: code`${rt.validateInfoset}(${description}, ${value})`,
    }),
    entryFunction("toXml", {
      comment: "An infoset as XML. With `types`, every simple element has an xsi:type.",
      parameters: [input, code`${options}?: { readonly types?: boolean }`],
      returns: code`string`,
      result: code`${rt.infosetToXml}(${description}, ${value}, ${options})`,
    }),
    reader("fromXml", "XML", rt.infosetFromXml),
    entryFunction("toJson", {
      comment: "An infoset as JSON.",
      parameters: [input],
      returns: code`string`,
      result: code`${rt.infosetToJson}(${description}, ${value})`,
    }),
    reader("fromJson", "JSON", rt.infosetFromJson),
  ];
}

/** The public declarations for those of `parts` that the schema's parseUnparsePolicy allows. */
export function entryOf(
  program: Program,
  parts: readonly ModulePart[],
): { readonly declarations: Declaration[]; readonly reexports: Imported[] } {
  const infosetTypes = publicTypesOf(program);
  const optionsType = new Declaration(
    { file: "types", hint: "Options", kind: "type", isPublic: true },
    (self) => code`type ${self} = ${runtimeType("RunOptions")}<${infosetTypes.variables}>;`,
  );
  const types = { ...infosetTypes, options: optionsType };
  const { directions } = program.analysis.document;
  const has = (part: ModulePart) =>
    parts.includes(part) && directions.includes(part === "cursor" ? "parse" : part);
  const declarations = [
    ...(has("parse") ? parseFunctions(program, types) : []),
    ...(has("unparse") ? unparseFunctions(program, types) : []),
    ...(has("cursor") ? cursorFunctions(program, types) : []),
    ...infosetFunctions(program, types),
    ...Object.values(types),
  ];
  const cursorTypes = has("cursor") ? ["Cursor"] : [];
  return {
    declarations,
    reexports: [rt.DfdlError, ...["Outcome", ...cursorTypes].map(runtimeType)],
  };
}
