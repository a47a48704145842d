import { headBytes } from "../../runtime-min/infoset/decoding.js";
import { SchemaError } from "../diagnostics/diagnostics.js";
import { checkMarkup } from "./check-markup.js";
import type { XmlElement } from "./element.js";
import { resolveNamespaces } from "./resolve-namespaces.js";
import { readWrittenTree } from "./written-tree.js";
import { anyXmlDecoding } from "./xml-encodings.js";
import { XmlSource } from "./xml-source.js";

export const defaultMaxXmlDepth = 1000;

/** Decodes a document by its byte-order mark or declaration (XML 1.0, appendix F). */
export function decodeXml(bytes: Uint8Array, file: string): string {
  const { name, decode } = anyXmlDecoding(bytes.subarray(0, headBytes));
  const location = { file, line: 1, column: 1 };
  const refusal = (message: string) => new SchemaError([{ severity: "error", message, location }]);
  if (!decode) throw refusal(`the file's encoding ${name} is not known`);
  try {
    return decode(bytes, true);
  } catch {
    throw refusal(`the file cannot be read as ${name}; declare its encoding in <?xml ...?>`);
  }
}

/** Parses a document with namespaces and ranges. Throws a `SchemaError` if it is malformed. */
export function readXml(
  content: string | Uint8Array,
  file: string,
  maxDepth = defaultMaxXmlDepth,
): XmlElement {
  const source = new XmlSource(
    typeof content === "string" ? content : decodeXml(content, file),
    file,
  );
  const markup = checkMarkup(source, maxDepth);
  return resolveNamespaces(readWrittenTree(source.text, markup), source);
}
