import { code, joined, Local, rt, runtimeType, type Declaration } from "../code/code.js";
import { literal } from "../code/literals.js";
import { publicAlias, publicConstant, publicFunction } from "../code/surface.js";
import type { Program } from "../context/program.js";
import type { PublicTypes } from "../sinks/public-types.js";
import { cursorParserOf, objectConstant } from "./processors.js";

/* The functions of a generated module that cut a file into parts. */

const [file, parts, range, options] = ["file", "parts", "range", "options"].map(
  (name) => new Local(name),
) as [Local, Local, Local, Local];

/** `scanner` is the same schema with nothing selected. `isForCommand` exports what they are made of. */
export function splittingFunctions(
  program: Program,
  scanner: Program,
  types: PublicTypes,
  isForCommand: boolean,
): Declaration[] {
  const { unit, lengths } = program.plan.records.splitting();
  const type = runtimeType("Splitting");
  const splitting = objectConstant("cursor", "splitting", type, [
    code`unit: ${unit}`,
    code`scanner: ${cursorParserOf(scanner, "scanner")}`,
    lengths && code`lengths: ${literal(lengths)}`,
  ]);
  if (isForCommand) return [publicConstant("splitFormat", type, splitting)];
  const settings = publicAlias(
    "SplitFileOptions",
    undefined,
    () => code`${runtimeType("SplitOptions")}<${types.variables}>`,
  );
  const fileParameter = { name: file, type: runtimeType("ByteSource") };
  const optionsParameter = { name: options, type: settings, isOptional: true };
  return [
    publicFunction("split", {
      comment: "Cuts a file between records into so many ranges, which can be read apart.",
      parameters: [fileParameter, { name: parts, type: code`number` }, optionsParameter],
      returns: code`${runtimeType("ByteRange")}[]`,
      result: code`${rt.splitFile}(${joined([splitting, file, parts, options])})`,
    }),
    publicFunction("partOf", {
      comment: "The option `part`, with which a reader takes one range of a file as its input.",
      parameters: [
        fileParameter,
        { name: range, type: runtimeType("ByteRange") },
        optionsParameter,
      ],
      returns: runtimeType("FilePart"),
      result: code`${rt.partOfFile}(${joined([splitting, file, range, options])})`,
    }),
    settings,
  ];
}
