import type { Constant } from "../../generator/codecs/plan.js";
import { code, joined, Local, rt, runtimeType, type Declaration } from "../code/code.js";
import { literal } from "../code/literals.js";
import { publicFunction } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { descriptionOf } from "../sinks/description.js";
import type { PublicTypes } from "../sinks/public-types.js";

/** `toExi` and `fromExi`, with the grammars of the schema. */
export function exiFunctions(program: Program, types: PublicTypes): Declaration[] {
  const [value, bytes, options] = [new Local("value"), new Local("bytes"), new Local("options")];
  const schema = literal(program.options.exiSchema!() as unknown as Constant);
  const grammars = program.constant("exiGrammars", schema, code`${runtimeType("ExiSchema")}`);
  const operands = (input: Local) => joined([descriptionOf(program), grammars, input, options]);
  const settings = { name: options, type: runtimeType("ExiOptions"), isOptional: true };
  return [
    publicFunction("toExi", {
      comment: "An infoset as EXI. With `schemaInformed`, it uses the schema's grammars.",
      parameters: [{ name: value, type: types.rootInput }, settings],
      returns: code`Uint8Array`,
      result: code`${rt.infosetToExi}(${operands(value)})`,
    }),
    publicFunction("fromExi", {
      comment: "Reads an infoset from EXI. Throws a DfdlError if it does not fit the schema.",
      parameters: [{ name: bytes, type: code`Uint8Array` }, settings],
      returns: types.rootInput,
      result: code`${rt.infosetFromExi}(${operands(bytes)}) as ${types.rootInput}`,
    }),
  ];
}
