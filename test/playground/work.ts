import { printOptions, type Work } from "../../generator/playground/project.js";
import { parent } from "../explain/formats.js";
import { annotation, schema } from "../schema/schema-text.js";

/** A schema whose root, r, has this content. */
export function schemaText(format: string, content: string, globals = ""): string {
  const include =
    '<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>';
  const defaults = annotation(`<dfdl:format ref="GeneralFormat" ${format}/>`);
  return schema(`${include}\n${defaults}\n${parent("r", content)}${globals}`);
}

/** `data` has a byte for each character. */
export function workWith(text: string, data: string, options: object = {}): Work {
  const files = [{ name: "r.xsd", text }];
  return {
    project: { files, main: "r.xsd", root: "", validate: false, options: printOptions(options) },
    data: { name: "data.bin", bytes: new Uint8Array(Buffer.from(data, "latin1")) },
  };
}

export function lineOf(text: string, piece: string): number {
  return text.slice(0, text.indexOf(piece)).split("\n").length;
}
