import { isAlwaysThere, isBlocked } from "../../generator/analysis/record-routes.js";
import type { Constant } from "../../generator/codecs/plan.js";
import { code, joined, Local, rt, runtimeType, type Declaration } from "../code/code.js";
import { literal } from "../code/literals.js";
import { publicAlias, publicFunction } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { checkedOptions, descriptionOf } from "../sinks/description.js";
import type { PublicTypes } from "../sinks/public-types.js";
import { TextSink } from "../sinks/text.js";
import { directParserOf, objectConstant, reusedSinkOf } from "./processors.js";

/* The functions of a generated module that turn data into text with no objects between. */

const [data, format, write, options] = ["data", "format", "write", "options"].map(
  (name) => new Local(name),
) as [Local, Local, Local, Local];

/** Why a document, or its lines too, cannot be written before all the records are read. */
function refusalsOf({ plan: { records } }: Program): Constant | undefined {
  if (records.isHeaderLate) {
    const reason = "an element that belongs before the records may follow them in the data";
    return { document: reason, lines: reason };
  }
  const repeated = records.route.slice(0, -1).find(({ isArray }) => isArray);
  if (!repeated) return undefined;
  const reason = `${repeated.name} repeats too, so make that the record`;
  return isBlocked(records.route) ? { document: reason } : { document: reason, lines: reason };
}

/** The runtime's `TextConversion`. */
export function textConversionOf(program: Program): Declaration {
  return program.once(textConversionOf, () => {
    const { document, records } = program.plan;
    const sink = new TextSink(program, reusedSinkOf(program));
    const refusals = refusalsOf(program);
    const layout = {
      keys: records.keys,
      isAlwaysThere: isAlwaysThere(document.root, records.route),
      ...(refusals && { refusals }),
    };
    return objectConstant(sink.file, "textConversion", runtimeType("TextConversion"), [
      code`parser: ${directParserOf(program, sink, "textParser")}`,
      code`description: ${descriptionOf(program)}`,
      records.route.length > 0 ? code`records: ${literal(layout)}` : undefined,
    ]);
  });
}

export function convertingFunctions(program: Program, types: PublicTypes): Declaration[] {
  const conversion = textConversionOf(program);
  const settings = publicAlias(
    "ConvertOptions",
    undefined,
    () => code`${runtimeType("ConverterOptions")}<${types.variables}>`,
  );
  const formatParameter = { name: format, type: runtimeType("TextFormat") };
  const optionsParameter = { name: options, type: settings, isOptional: true };
  const checked = checkedOptions(program, options);
  return [
    publicFunction("convert", {
      comment: "All of the data as JSON, JSON Lines or XML, in UTF-8. Throws a DfdlError.",
      parameters: [{ name: data, type: code`Uint8Array` }, formatParameter, optionsParameter],
      returns: code`Uint8Array`,
      result: code`${rt.convertWhole}(${joined([conversion, data, format, checked])})`,
    }),
    publicFunction("converter", {
      comment:
        "The same for data that comes in chunks. What `write` gets is valid until it returns.",
      parameters: [
        formatParameter,
        { name: write, type: code`(bytes: Uint8Array) => void` },
        optionsParameter,
      ],
      returns: runtimeType("Converter"),
      result: code`new ${rt.TextConverter}(${joined([conversion, format, write, checked])})`,
    }),
    settings,
  ];
}
