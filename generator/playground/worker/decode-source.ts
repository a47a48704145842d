import { isCopybook } from "../../copybook/options.js";
import { copybookLines } from "../../copybook/source/text.js";
import { decodeXml } from "../../xml/read-xml.js";
import { isXmlSchema, type DataFile, type ProjectFile } from "../project.js";

/** The text of a schema, a copybook or a plug-in, as the command would read it. */
export function decodeSource({ name, bytes }: DataFile): ProjectFile {
  if (isCopybook(name)) return { name, text: copybookLines(bytes).join("\n") };
  if (!isXmlSchema(name)) return { name, text: new TextDecoder().decode(bytes) };
  // It is downloaded in UTF-8, whatever it was in.
  const text = decodeXml(bytes, name).replace(/^(<\?xml[^>]*encoding\s*=\s*.)[\w.-]+/, "$1UTF-8");
  return { name, text };
}
