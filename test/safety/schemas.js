import { annotation, schema } from "../schema/schema-text.js";

const gzip = "urn:org.apache.daffodil.layers.gzip";

/** A whole schema, whose elements are delimited UTF-8 text unless they say otherwise. */
export function textSchema(body, definitions = "") {
  const format = `<dfdl:format ref="GeneralFormat" lengthKind="delimited" encoding="UTF-8" textNumberPattern="0"/>`;
  return schema(
    `<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
    <xs:import namespace="${gzip}" schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>
    ${annotation(format + definitions)}\n${body}`,
    `xmlns:gz="${gzip}" xmlns:fn="http://www.w3.org/2005/xpath-functions"`,
  );
}

export const element = (name, type, attributes = "") =>
  `<xs:element name="${name}" type="xs:${type}" ${attributes}/>`;

export const group = (name, content, attributes = "") =>
  `<xs:element name="${name}" ${attributes}><xs:complexType>${content}</xs:complexType></xs:element>`;

export const sequence = (...members) => `<xs:sequence>${members.join("")}</xs:sequence>`;
export const choice = (...branches) => `<xs:choice>${branches.join("")}</xs:choice>`;

/** A schema whose root `r` is a sequence of the members. */
export const recordOf = (...members) => textSchema(group("r", sequence(...members)));

export const binary = 'dfdl:representation="binary" dfdl:lengthKind="implicit"';
export const many = 'minOccurs="0" maxOccurs="unbounded"';
export const sized = (length) => `dfdl:lengthKind="explicit" dfdl:length="${length}"`;
export const counted = (count) =>
  `${many} dfdl:occursCountKind="expression" dfdl:occursCount="${count}"`;
export const zipped = (member) => `<xs:sequence dfdlx:layer="gz:gzip">${member}</xs:sequence>`;
