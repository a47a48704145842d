import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { annotation, schema } from "../schema/schema-text.js";

/** A whole schema for big-endian binary data. */
export function binarySchema(body: string, definitions = ""): string {
  const format = `<dfdl:format ref="GeneralFormat" representation="binary" lengthKind="implicit"/>`;
  return schema(
    `<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
    ${annotation(format + definitions)}\n${body}`,
  );
}

export function byte(name: string, attributes = ""): string {
  return `<xs:element name="${name}" type="xs:unsignedByte" ${attributes}/>\n`;
}

/** The file that `includingSchema` includes as part.xsd. */
export function partSchema(...fields: string[]): string {
  const members = fields.map((name) => byte(name)).join("");
  return binarySchema(
    `<xs:complexType name="Part"><xs:sequence>${members}</xs:sequence></xs:complexType>`,
  );
}

export const includingSchema = binarySchema('<xs:element name="r" type="Part"/>').replace(
  "<xs:include",
  '<xs:include schemaLocation="part.xsd"/>$&',
);

/** The text of every file under a folder. */
export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}
