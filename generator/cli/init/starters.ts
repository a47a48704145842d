import { generalFormatPath } from "../../schema/built-in-formats.js";

/* What `dfdlc init` writes. docs/writing-schemas.md explains the parts. */

export interface Starter {
  /** The attributes of dfdl:format beside its ref. */
  readonly format: string;
  /** The root's sequence, and the types that it uses. */
  readonly content: string;
  readonly types: string;
  readonly sample: { readonly extension: string; readonly bytes: Uint8Array };
  /** What the sample's root element holds. */
  readonly infoset: string;
}

const binary: Starter = {
  format: `representation="binary" byteOrder="bigEndian" encoding="UTF-8"`,
  content: `<xs:sequence dfdl:initiator="DEMO">
        <!-- After the magic number DEMO comes a byte of two bit fields. -->
        <xs:element name="version" type="Nibble"/>
        <xs:element name="flags" type="Nibble"/>
        <!-- Unparsing computes the count, and parsing follows it. -->
        <xs:element name="count" type="xs:unsignedShort"
                    dfdl:outputValueCalc="{ xs:unsignedShort(fn:count(../record)) }"/>
        <xs:element name="record" type="Entry" minOccurs="0" maxOccurs="unbounded"
                    dfdl:occursCountKind="expression" dfdl:occursCount="{ ../count }"/>
      </xs:sequence>`,
  types: `<xs:complexType name="Entry">
    <xs:sequence>
      <xs:element name="id" type="xs:unsignedInt"/>
      <!-- A length, and then so many bytes of text. -->
      <xs:element name="size" type="xs:unsignedByte"
                  dfdl:outputValueCalc="{ xs:unsignedByte(dfdl:valueLength(../label, 'bytes')) }"/>
      <xs:element name="label" type="xs:string"
                  dfdl:lengthKind="explicit" dfdl:length="{ ../size }"/>
    </xs:sequence>
  </xs:complexType>

  <xs:simpleType name="Nibble" dfdl:lengthKind="explicit" dfdl:length="4"
                 dfdl:lengthUnits="bits" dfdl:alignmentUnits="bits">
    <xs:restriction base="xs:unsignedByte"/>
  </xs:simpleType>`,
  sample: {
    extension: "bin",
    bytes: new TextEncoder().encode("DEMO\x12\0\x02\0\0\0\x01\x05first\0\0\0\x02\x06second"),
  },
  infoset: `<version>1</version>
          <flags>2</flags>
          <count>2</count>
          <record><id>1</id><size>5</size><label>first</label></record>
          <record><id>2</id><size>6</size><label>second</label></record>`,
};

const text: Starter = {
  format: `representation="text" encoding="UTF-8" lengthKind="delimited"`,
  content: `<xs:sequence dfdl:separator="%NL;" dfdl:separatorPosition="postfix">
        <!-- Each record is followed by a line end of any kind. -->
        <xs:element name="record" type="Entry" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence>`,
  types: `<xs:complexType name="Entry">
    <xs:sequence dfdl:separator=",">
      <xs:element name="id" type="xs:unsignedInt" dfdl:textNumberPattern="0"/>
      <xs:element name="label" type="xs:string"/>
      <xs:element name="price" type="xs:decimal" dfdl:textNumberPattern="0.00"/>
      <xs:element name="day" type="xs:date"
                  dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="dd/MM/yyyy"/>
    </xs:sequence>
  </xs:complexType>`,
  sample: {
    extension: "txt",
    bytes: new TextEncoder().encode("1,first,12.50,29/02/2024\n2,second,0.99,01/03/2024\n"),
  },
  infoset: `<record><id>1</id><label>first</label><price>12.5</price><day>2024-02-29</day></record>
          <record><id>2</id><label>second</label><price>0.99</price><day>2024-03-01</day></record>`,
};

export const starters = { binary, text };

export function schemaOf(name: string, { format, content, types }: Starter): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
           xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
           xmlns:fn="http://www.w3.org/2005/xpath-functions">
  <!-- The general format is built in, and gives the DFDL properties their defaults. -->
  <xs:include schemaLocation="${generalFormatPath}"/>
  <xs:annotation>
    <xs:appinfo source="http://www.ogf.org/dfdl/">
      <dfdl:format ref="GeneralFormat" ${format}/>
    </xs:appinfo>
  </xs:annotation>

  <xs:element name="${name}">
    <xs:complexType>
      ${content}
    </xs:complexType>
  </xs:element>

  ${types}
</xs:schema>
`;
}

export function suiteOf(name: string, { sample, infoset }: Starter): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<tdml:testSuite xmlns:tdml="http://www.ibm.com/xmlns/dfdl/testData" suiteName="${name}">
  <!-- The sample must parse to this infoset, and the infoset must unparse to the sample. -->
  <tdml:parserTestCase name="sample" model="${name}.dfdl.xsd" root="${name}" roundTrip="onePass">
    <tdml:document>
      <tdml:documentPart type="file">${name}.${sample.extension}</tdml:documentPart>
    </tdml:document>
    <tdml:infoset>
      <tdml:dfdlInfoset>
        <${name}>
          ${infoset}
        </${name}>
      </tdml:dfdlInfoset>
    </tdml:infoset>
  </tdml:parserTestCase>
</tdml:testSuite>
`;
}
