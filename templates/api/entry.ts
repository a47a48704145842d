import {
  code,
  joined,
  Local,
  rt,
  runtimeType,
  type Declaration,
  type Imported,
} from "../code/code.js";
import { publicAlias, publicConstant, publicFunction } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { checkedOptions, descriptionOf } from "../sinks/description.js";
import { readableRootOf } from "../sinks/readers.js";
import { publicTypesOf, type PublicTypes } from "../sinks/public-types.js";
import { convertingFunctions, textConversionOf } from "./converters.js";
import { exiFunctions } from "./exi.js";
import { directionOf, type HasPart, type Part } from "./features.js";
import { splittingFunctions } from "./parts.js";
import {
  cursorParserOf,
  documentUnparserOf,
  parserOf,
  tracedParserOf,
  unparserOf,
} from "./processors.js";
import { cursorTypes, readingFunctions, writingFunctions } from "./streams.js";
import { columnsFunctions, csvFunctions } from "./tables.js";

/* The functions of a generated module. Each stands alone, so that a bundler drops the unused. */

interface EntryTypes extends PublicTypes {
  readonly options: Declaration;
}

const data = new Local("data");
const value = new Local("value");
const options = new Local("options");
const parserType = code`${runtimeType("Parser")}<unknown>`;

/** `parse` does not name the traced parser, so that a bundler can drop that. */
function partialParseFunctions(
  program: Program,
  traced: Program,
  types: EntryTypes,
): Declaration[] {
  const parameters = [
    { name: data, type: code`Uint8Array` },
    { name: options, type: types.options, isOptional: true },
  ];
  const parser = parserOf(program);
  const checked = checkedOptions(program, options);
  const whole = code`${rt.runParser}(${parser}, ${data}, ${checked})`;
  const parse = publicFunction("parse", {
    comment: "Parses all of the data. Throws a DfdlError.",
    parameters,
    returns: types.root,
    result: code`${rt.orThrow}(${whole}, ${options}).value as ${types.root}`,
  });
  const outcome = code`${runtimeType("PartialOutcome")}<${types.root}>`;
  const operands = joined([parser, tracedParserOf(traced, "tree"), data, checked]);
  const safeParse = publicFunction("safeParse", {
    comment: "Like parse, but returns the error, and with `partial` what was parsed before it.",
    parameters: [
      parameters[0]!,
      { ...parameters[1]!, type: code`${types.options} & { readonly partial?: boolean }` },
    ],
    returns: outcome,
    result: code`${rt.runPartialParser}(${operands}) as ${outcome}`,
  });
  return [parse, safeParse];
}

function parseFunctions(program: Program, types: EntryTypes): Declaration[] {
  const parameters = [
    { name: data, type: code`Uint8Array` },
    { name: options, type: types.options, isOptional: true },
  ];
  const outcome = code`${runtimeType("Outcome")}<{ readonly value: ${types.root} }>`;
  const safeParse = publicFunction("safeParse", {
    comment: "Like parse, but returns the error instead of throwing it.",
    parameters,
    returns: outcome,
    result: code`${rt.runParser}(${parserOf(program)}, ${data}, ${checkedOptions(program, options)}) as ${outcome}`,
  });
  const parse = publicFunction("parse", {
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
    { name: value, type: types.rootInput },
    { name: options, type: types.options, isOptional: true },
  ];
  const unparser = unparserOf(program);
  const checked = checkedOptions(program, options);
  const safeUnparse = publicFunction("safeUnparse", {
    comment: "Like unparse, but returns the error instead of throwing it.",
    parameters: [input, settings],
    returns: code`${runtimeType("Outcome")}<{ readonly bytes: Uint8Array; readonly lengthInBits: number }>`,
    result: code`${rt.runUnparser}(${unparser}, ${value}, ${checked})`,
  });
  const unparse = publicFunction("unparse", {
    comment: "Writes an infoset as data. Throws a DfdlError.",
    parameters: [input, settings],
    returns: code`Uint8Array`,
    result: code`${rt.orThrow}(${safeUnparse}(${value}, ${options}), ${options}).bytes`,
  });
  const unparseInto = publicFunction("unparseInto", {
    comment: "Writes an infoset into the target, and returns the number of bytes written.",
    parameters: [
      input,
      { name: target, type: code`Uint8Array` },
      { name: offset, type: code`number`, isOptional: true },
      settings,
    ],
    returns: code`number`,
    result: code`${rt.runUnparserInto}(${joined([unparser, value, target, offset, checked])})`,
  });
  return [unparse, safeUnparse, unparseInto];
}

function infosetFunctions(program: Program, types: EntryTypes, has: HasPart): Declaration[] {
  const description = descriptionOf(program);
  const input = { name: value, type: types.rootInput };
  const text = new Local("text");
  const reader = (hint: string, form: string, read: Imported) =>
    publicFunction(hint, {
      comment: `Reads an infoset from ${form}. Throws a DfdlError if it does not fit the schema.`,
      parameters: [
        { name: text, type: code`string | Uint8Array` },
        { name: options, type: runtimeType("LimitOptions"), isOptional: true },
      ],
      returns: types.rootInput,
      result: code`${read}(${readableRootOf(program)}, ${text}, ${options}) as ${types.rootInput}`,
    });
  return [
    has("validate") &&
      publicFunction("validate", {
        comment: "Everything in a value that breaks a type, a facet or a bound on occurrences.",
        parameters: [{ name: value, type: code`unknown` }],
        returns: code`${runtimeType("DfdlError")}[]`,
        result: code`${rt.validateInfoset}(${description}, ${value})`,
      }),
    has("toXml") &&
      publicFunction("toXml", {
        comment: "An infoset as XML. With `types`, every simple element has an xsi:type.",
        parameters: [
          input,
          { name: options, type: code`{ readonly types?: boolean }`, isOptional: true },
        ],
        returns: code`string`,
        result: code`${rt.infosetToXml}(${description}, ${value}, ${options})`,
      }),
    has("fromXml") && reader("fromXml", "XML", rt.infosetFromXml),
    has("toJson") &&
      publicFunction("toJson", {
        comment:
          "An infoset as JSON. `quoteInexact` quotes the numbers that a double would change.",
        parameters: [
          input,
          { name: options, type: code`{ readonly quoteInexact?: boolean }`, isOptional: true },
        ],
        returns: code`string`,
        result: code`${rt.infosetToJson}(${description}, ${value}, ${options})`,
      }),
    has("fromJson") && reader("fromJson", "JSON", rt.infosetFromJson),
  ].filter((each) => each !== false);
}

/** What the functions of the other parts are made of, for the command to run in its own way. */
function processorConstants(program: Program, has: HasPart): Declaration[] {
  const writesRecords = has("unparse") && program.plan.records.route.length > 0;
  return [
    has("parse") && publicConstant("treeFormat", parserType, parserOf(program)),
    has("cursor") &&
      publicConstant("cursorFormat", runtimeType("CursorParser"), cursorParserOf(program)),
    has("convert") &&
      publicConstant("textFormat", runtimeType("TextConversion"), textConversionOf(program)),
    writesRecords &&
      publicConstant(
        "documentFormat",
        runtimeType("DocumentUnparser"),
        documentUnparserOf(program),
      ),
  ].filter((each) => each !== false);
}

/** The types that have the first pick of names. Any other is exported if one of these names it. */
function chiefTypes(types: EntryTypes, has: HasPart): Declaration[] {
  const isWanted = (...users: Part[]) => has("allTypes") || users.some(has);
  return [
    types.root,
    isWanted("unparse", "writer", "toXml", "fromXml", "toJson", "fromJson", "exi") &&
      types.rootInput,
    isWanted("cursor", "parseStreams") && types.record,
    isWanted("writer") && types.recordInput,
    types.variables,
    types.options,
  ].filter((each) => each !== false);
}

/**
 * The public declarations for what is selected and the schema's parseUnparsePolicy allows. With
 * `traced`, which is the same schema without fast paths, `safeParse` can give a partial infoset.
 * `scanner`, which is the same schema with nothing selected, is given for the part "split".
 */
export function entryOf(
  program: Program,
  parts: ReadonlySet<Part>,
  traced?: Program,
  scanner?: Program,
): {
  readonly declarations: Declaration[];
  readonly reexports: Imported[];
  readonly namedLast: Set<Declaration | Imported>;
} {
  const infosetTypes = publicTypesOf(program);
  const optionsType = publicAlias(
    "Options",
    undefined,
    () => code`${runtimeType("RunOptions")}<${infosetTypes.variables}>`,
  );
  const types = { ...infosetTypes, options: optionsType };
  const has: HasPart = (part) => {
    const direction = directionOf(part);
    return parts.has(part) && (!direction || program.plan.document.directions.includes(direction));
  };
  const reads = has("cursor") || has("parseStreams");
  const declarations = [
    ...(has("parse") && !traced ? parseFunctions(program, types) : []),
    ...(has("parse") && traced ? partialParseFunctions(program, traced, types) : []),
    ...(has("unparse") ? unparseFunctions(program, types) : []),
    ...(reads ? readingFunctions(program, types, has) : []),
    ...(has("columns") ? columnsFunctions(program, types) : []),
    ...(has("convert") ? convertingFunctions(program, types) : []),
    ...(has("csv") ? csvFunctions(program, types) : []),
    ...(has("split") ? splittingFunctions(program, scanner!, types, has("processors")) : []),
    ...(has("writer") ? writingFunctions(program, types, has) : []),
    ...infosetFunctions(program, types, has),
    ...(has("exi") ? exiFunctions(program, types) : []),
    ...(has("description")
      ? [publicConstant("description", runtimeType("ElementInfo"), descriptionOf(program))]
      : []),
    ...(has("trace")
      ? [publicConstant("traced", parserType, tracedParserOf(program, "nothing"))]
      : []),
    ...(has("processors") ? processorConstants(program, has) : []),
    ...chiefTypes(types, has),
  ];
  const runtimeTypes = [
    "Outcome",
    ...(has("parse") && traced ? ["PartialOutcome", "PartialInfoset"] : []),
    ...(has("cursor") ? ["Cursor"] : []),
    ...(has("parseStreams") ? ["RecordStream"] : []),
    ...(has("columns") ? ["ColumnCursor", "ColumnBatch", "ColumnField"] : []),
    ...(has("convert") || has("csv") ? ["Converter"] : []),
    ...(has("convert") ? ["TextFormat"] : []),
    ...(has("split") ? ["ByteRange", "ByteSource"] : []),
    ...(reads || has("columns") || has("csv") || has("convert") ? ["BadRecord"] : []),
  ];
  const later = has("cursor") ? cursorTypes(types) : { declarations: [], reexports: [] };
  return {
    declarations: [...declarations, ...later.declarations],
    reexports: [
      rt.DfdlError,
      rt.serializeError,
      rt.deserializeError,
      runtimeType("DfdlErrorData"),
      ...runtimeTypes.map(runtimeType),
      ...later.reexports,
    ],
    namedLast: new Set([...later.declarations, ...later.reexports]),
  };
}
