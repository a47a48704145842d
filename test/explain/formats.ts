import { join } from "node:path";
import { annotation, folderWith, schema } from "../schema/schema-text.js";

const include =
  '<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>';

export const binary = 'representation="binary" lengthKind="implicit"';
export const delimited = 'lengthKind="delimited" textNumberPattern="0" encoding="UTF-8"';

export function element(name: string, type: string, attributes = "", statements = ""): string {
  const content = statements && annotation(statements);
  return `<xs:element name="${name}" type="xs:${type}" ${attributes}>${content}</xs:element>\n`;
}

export function bits(name: string, length: number, attributes = ""): string {
  const size = `dfdl:lengthKind="explicit" dfdl:lengthUnits="bits" dfdl:length="${length}"`;
  return element(name, "unsignedInt", `${size} dfdl:alignmentUnits="bits" ${attributes}`);
}

/** A byte that is valid up to `most`. */
export function faceted(name: string, most: number): string {
  const restriction = `<xs:restriction base="xs:byte"><xs:maxInclusive value="${most}"/></xs:restriction>`;
  return `<xs:element name="${name}"><xs:simpleType>${restriction}</xs:simpleType></xs:element>\n`;
}

export function sequence(members: string, attributes = ""): string {
  return `<xs:sequence ${attributes}>\n${members}</xs:sequence>`;
}

export function parent(name: string, content: string, attributes = ""): string {
  return `<xs:element name="${name}" ${attributes}><xs:complexType>${content}</xs:complexType></xs:element>\n`;
}

export const many = 'minOccurs="0" maxOccurs="unbounded"';

/** Writes a schema whose root, r, has this content. */
export function schemaFile(format: string, content: string, globals = ""): string {
  const defaults = annotation(`<dfdl:format ref="GeneralFormat" ${format}/>`);
  const text = schema(`${include}\n${defaults}\n${parent("r", content)}${globals}`);
  return join(folderWith({ "r.xsd": text }), "r.xsd");
}

/** Lines of a name, a number or a word, and a last number. */
export const table = sequence(
  parent(
    "row",
    sequence(
      element("name", "string") +
        `<xs:choice>\n${element("count", "int")}${element("word", "string", 'dfdl:initiator="#"')}</xs:choice>\n` +
        element("last", "int"),
      'dfdl:separator=","',
    ),
    many,
  ),
  'dfdl:separator="%NL;" dfdl:separatorPosition="postfix"',
);

export const hostileText = `</script><img src=x onerror="document.title='run'"><!--`;

/** Markup and terminal escapes in a schema's comment, in a message and in the data. */
export function hostileCase() {
  const escaped = hostileText.replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  const check = `<dfdl:assert test="{ . eq '' }" message="${escaped}"/>`;
  const comment = `<!-- ${hostileText.replace("<!--", "")} \u202e -->`;
  const members = comment + element("a", "string") + element("b", "string", "", check);
  const file = schemaFile(delimited, sequence(members, 'dfdl:separator="|"'));
  return { schema: file, data: Buffer.from(`${hostileText}|\u001b[2J\u202e`) };
}
