import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { annotation, complex, folderWith, schema, simpleType } from "../schema/schema-text.js";

/* Schemas and layouts that both dfdlc's own tests and the comparison with Daffodil use. */

export const general =
  '<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>';

/** Delimited UTF-8 text. `directives` are further includes and imports. */
export function textSchema(body: string, directives = "", namespace = ""): string {
  const format = `<dfdl:format ref="${namespace && "a:"}GeneralFormat" lengthKind="delimited" encoding="UTF-8"/>`;
  const attributes = `xmlns:fn="http://www.w3.org/2005/xpath-functions" ${namespace && `targetNamespace="${namespace}"`}`;
  return schema(general + directives + annotation(format) + body, attributes);
}

export function fields(members: string): string {
  return complex(`<xs:sequence dfdl:separator="|">${members}</xs:sequence>`);
}

const include = (location: string) => `<xs:include schemaLocation="${location}"/>`;
const user = (directive: string, type = "n") =>
  textSchema(`<xs:element name="r" type="${type}"/>`, directive);
const number = simpleType("n", "xs:int");

/** Each schema in src/main/resources/com/app has the root r, an integer whose type is elsewhere. */
export const layouts = {
  jar: user(include("/com/lib/a.xsd")),
  resources: user(include("/com/shared/n.xsd")),
  namespace: user('<xs:import namespace="urn:a"/>', "a:n"),
  namespaceFirst: user('<xs:import namespace="urn:a" schemaLocation="nowhere.xsd"/>', "a:n"),
  system: user(include("urn:example:n")),
  rewrite: user(include("urn:example:kept:n.xsd")),
};

export function project(): string {
  const catalog = (entries: string) =>
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
  const folder = folderWith({
    ...Object.fromEntries(
      Object.entries(layouts).map(([name, text]) => [
        `src/main/resources/com/app/${name}.xsd`,
        text,
      ]),
    ),
    "src/main/resources/com/shared/n.xsd": textSchema(number),
    "lib/notes.txt": "",
    "kept/n.xsd": textSchema(number),
    "kept/a.xsd": textSchema(number, "", "urn:a"),
    "catalog.xml": catalog(`<system systemId="urn:example:n" uri="kept/n.xsd"/>
      <rewriteSystem systemIdStartString="urn:example:kept:" rewritePrefix="kept/"/>
      <nextCatalog catalog="next.xml"/>`),
    "next.xml": catalog(`<group xml:base="kept/"><uri name="urn:a" uri="a.xsd"/></group>
      <nextCatalog catalog="none.xml"/>`),
  });
  const settings = `# Absolute, for Daffodil's sake\ncatalogs=${join(folder, "catalog.xml")}\n`;
  writeFileSync(join(folder, "src/main/resources/CatalogManager.properties"), settings);
  const jar = zipSync({
    "com/lib/a.xsd": [Buffer.from(textSchema("", include("b.xsd"))), { level: 0 }],
    "com/lib/b.xsd": Buffer.from(textSchema(number)),
    "com/lib/whole.xsd": Buffer.from(layouts.jar),
  });
  writeFileSync(join(folder, "lib/types.jar"), jar);
  return folder;
}

export const holder = textSchema(
  fields(`<xs:element name="x" type="xs:string" maxOccurs="unbounded"
    dfdlx:runtimeProperties="other=1 stringAsXml=true"/>`),
);

/** Values of x in `holder`. */
export const markups = [
  `<a b='1"&#10;&gt;'  xmlns:q="u"><!--c--><?p  d?><e></e><q:f /> &gt;&quot;&#65;&#13;]]&gt;<![CDATA[<]]>\r\n</a>`,
  '<?xml version="1.0" encoding="US-ASCII"?>\n<!--x-->\n<a/>\n<!--y-->\n',
  "<!DOCTYPE a><stringAsXml><stringAsXml/>\ue001&#xE001;é</stringAsXml>",
];

export const notMarkups = [
  "<a>",
  "<a></b>",
  "<a/><b/>",
  "text",
  "<p:a/>",
  "<a>&x;</a>",
  "<a b=1/>",
];

/** Each a has the value of an expression in n. */
export function counting(expression: string): string {
  return textSchema(
    fields(`<xs:element name="a" maxOccurs="3"><xs:complexType><xs:sequence>
      <xs:element name="v" type="xs:int"/>
      <xs:element name="n" type="xs:string" dfdl:inputValueCalc="{ xs:string(${expression}) }"/>
    </xs:sequence></xs:complexType></xs:element>`),
  );
}
