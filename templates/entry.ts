import { code, Declaration, joined, Local, rt, runtimeType, type Imported } from "./code.js";
import { descriptionOf } from "./description.js";
import { entryFunction } from "./entry-function.js";
import { parserOf, unparserOf } from "./processors.js";
import type { Program } from "./program.js";
import { publicTypesOf, type PublicTypes } from "./public-types.js";
import { readingFunctions, writingFunctions } from "./streams.js";

/* The functions of a generated module. Each stands alone, so that a bundler drops the unused. */

export type ModulePart = "parse" | "unparse" | "cursor" | "description";

interface EntryTypes extends PublicTypes {
  readonly options: Declaration;
}

const data = new Local("data");
const value = new Local("value");
const options = new Local("options");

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

function publicDescription(program: Program): Declaration {
  const settings = {
    file: "index",
    hint: "description",
    kind: "constant",
    isPublic: true,
  } as const;
  return new Declaration(settings, (self) => code`const ${self} = ${descriptionOf(program)};`);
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
  const has = (part: Exclude<ModulePart, "description">) =>
    parts.includes(part) && directions.includes(part === "cursor" ? "parse" : part);
  const declarations = [
    ...(has("parse") ? parseFunctions(program, types) : []),
    ...(has("unparse") ? unparseFunctions(program, types) : []),
    ...(has("cursor") ? readingFunctions(program, types) : []),
    ...(has("unparse") ? writingFunctions(program, types) : []),
    ...infosetFunctions(program, types),
    ...(parts.includes("description") ? [publicDescription(program)] : []),
    ...Object.values(types),
  ];
  const cursorTypes = has("cursor") ? ["Cursor", "RecordStream", "BadRecord"] : [];
  return {
    declarations,
    reexports: [rt.DfdlError, ...["Outcome", ...cursorTypes].map(runtimeType)],
  };
}
